"""The HTTP side of the preview, reachable from this computer only."""

import errno
import gc
import os
import re
import sys
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer
from threading import Thread
from typing import Any

from site_builder.language import _
from site_builder.loading.files import site_file
from site_builder.model.problems import NOWHERE, ContentError
from site_builder.model.reasons import reason_of
from site_builder.preview.live_site import LiveSite, Report
from site_builder.preview.responses import VERSIONS, Response, respond
from site_builder.preview.watching import changes

LOOPBACK = "127.0.0.1"
# Any other host name could be a foreign web page that tries to read the drafts.
_LOCAL_HOST = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:\d+)?", re.IGNORECASE)
_HEARTBEAT_SECONDS = 10


def serve(
    folder: Path,
    port: int,
    today: date | None,
    announce: Callable[[str, Sequence[str]], None],
    report: Report,
    pdf_engine: str | None = None,
) -> None:
    """Serve the preview until interrupted. `announce` is called with its URL and any notes."""
    site_file(folder)
    site = LiveSite(folder, today, report, pdf_engine)
    with _open_server(port, site) as server:
        saves = changes(folder)
        site.refresh(next(saves))
        gc.freeze()  # Collecting a large project's objects would pause requests.
        Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        try:
            announce(
                f"http://{LOOPBACK}:{server.server_address[1]}/", site.snapshot.pdfs.choice.notes
            )
            for changed in saves:
                site.refresh(changed)
        finally:
            server.shutdown()


def _open_server(port: int, site: LiveSite) -> "_Server":
    try:
        return _Server((LOOPBACK, port), partial(_Handler, site))
    except OSError as error:
        taken = error.errno == errno.EADDRINUSE
        raise ContentError.at(
            NOWHERE,
            _("Port {port} is already in use, perhaps by another preview.", port=port)
            if taken
            else _("Port {port} cannot be used: {error}.", port=port, error=reason_of(error)),
            _("Choose another port."),
            needs="port",
        ) from None


class _Server(ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 64
    allow_reuse_address = os.name == "posix"  # on Windows it would let two share a port

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # a tab was closed or reloaded
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def __init__(self, site: LiveSite, *arguments: Any) -> None:
        self._site = site
        super().__init__(*arguments)

    def do_GET(self) -> None:
        address = self.path.partition("?")[0]
        if not _LOCAL_HOST.fullmatch(self.headers.get("Host", "")):
            text = _("The preview answers only as localhost or {loopback}.\n", loopback=LOOPBACK)
            self._send(Response(HTTPStatus.FORBIDDEN, text.encode(), "text/plain"))
        elif address == VERSIONS and self.command == "GET":
            self._stream_versions()
        else:
            self._send(respond(self._site, address))

    def do_HEAD(self) -> None:
        self.do_GET()

    def _send_headers(self, status: HTTPStatus, headers: dict[str, str]) -> None:
        self.send_response(status)
        always = {"Cache-Control": "no-store", "X-Content-Type-Options": "nosniff"}
        for name, value in (always | headers).items():
            self.send_header(name, value)
        self.end_headers()

    def _send(self, response: Response) -> None:
        headers = {"Content-Type": response.content_type, "Content-Length": str(len(response.body))}
        if response.location:
            headers["Location"] = response.location
        self._send_headers(response.status, headers)
        if self.command != "HEAD":
            self.wfile.write(response.body)

    def _stream_versions(self) -> None:
        """Send the version as server-sent events, repeating it to detect a closed tab."""
        self._send_headers(
            HTTPStatus.OK, {"Content-Type": "text/event-stream", "Connection": "close"}
        )
        version = ""
        while True:
            version = self._site.wait_for_version(version, _HEARTBEAT_SECONDS)
            self.wfile.write(f"retry: 500\ndata: {version}\n\n".encode())

    def log_message(self, *_: Any) -> None:
        """Log no requests, so that problems stand out in the terminal."""
