"""Runs the workbench on a port that only this computer can reach."""

import os
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from threading import Event, Thread

from cheroot.wsgi import Server

from site_builder.language import _
from site_builder.model.problems import NOWHERE, ContentError
from site_builder.workbench.access import LOOPBACK, Access


def run(
    folder: Path, port: int | None, announce: Callable[[str], None], start_command: Sequence[str]
) -> None:
    """Serve until interrupted. `announce` is called with the address that lets a browser in."""
    with running(folder, port, announce=announce, start_command=start_command):
        while not Event().wait(0.5):  # on Windows, Ctrl-C does not end an endless wait
            pass


@contextmanager
def running(
    folder: Path,
    port: int | None = 0,
    today: date | None = None,
    announce: Callable[[str], None] = lambda address: None,
    start_command: Sequence[str] = (),
) -> Iterator[Access]:
    """Serve in a thread of its own while the block runs. With port 0 or None, any port will do."""
    server = _listen([_usual_port(folder), 0] if port is None else [port])
    try:
        access = Access(int(server.bind_addr[1]))
        announce(access.start_address)
        # Imported late: the browser starts meanwhile, and its request waits in the queue.
        from site_builder.services.workspace import Workspace
        from site_builder.workbench.app import create_app

        server.wsgi_app = create_app(Workspace(folder, today), access, start_command)
        Thread(target=server.serve, daemon=True).start()
        yield access
    finally:
        server.stop()


def _usual_port(folder: Path) -> int:
    """Give a project the same port each time, so that a tab can still save after a restart."""
    return 20_000 + zlib.crc32(os.fsencode(folder.resolve())) % 10_000


def _listen(ports: Sequence[int]) -> Server:
    for port in ports:
        server = Server((LOOPBACK, port), None, request_queue_size=64, shutdown_timeout=2)
        server.expiration_interval = 0.1  # also how long stopping takes
        with suppress(OSError):
            server.prepare()
            return server
    message = _("Port {port} cannot be used. Perhaps another program has it.", port=ports[0])
    raise ContentError.at(NOWHERE, message, _("Choose another port."), needs="port")
