"""`site-builder open`."""

import os
import signal
import sys
import webbrowser
from contextlib import suppress
from pathlib import Path
from threading import Thread
from urllib.parse import urlsplit

import click

from site_builder.cli.options import project_option
from site_builder.language import _

# What a launcher runs. -P keeps Python from importing files of the current folder.
START_COMMAND = (sys.executable, "-P", "-m", "site_builder", "open")


@click.command("open")
@click.argument("directory", metavar="[DIR]", required=False, type=click.Path(file_okay=False))
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help="The port to listen on.  [default: a free one]",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@project_option
def command(directory: str | None, port: int | None, no_browser: bool, folder: Path) -> None:
    """Open the workbench in the browser.

    In an empty folder it offers to set up a project. Only this computer can reach it.
    """
    # Imported late, so that --help and a usage error need not wait for it.
    from site_builder.workbench.instance import Instance
    from site_builder.workbench.server import run

    def show(address: str, remark: str) -> None:
        click.echo(f"{address}\n{remark}")
        if not no_browser:
            Thread(target=webbrowser.open, args=(address,)).start()  # some browsers block

    def announce(address: str) -> None:
        instance.publish(address)
        show(address, _("The workbench runs until you close this window or press Ctrl-C."))

    project = Path(directory or folder)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a script's `&` would ignore it
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt), Instance(project, _private_folder()) as instance:
            other = instance.other_address
            if other and port in (None, urlsplit(other).port):
                show(other, _("The workbench for this folder is already running."))
            else:
                run(project, port, announce, START_COMMAND)
    finally:
        signal.signal(signal.SIGTERM, before)


def _private_folder() -> Path:
    runtime = os.environ.get("XDG_RUNTIME_DIR")
    own = Path(runtime, "site-builder") if runtime else click.get_app_dir("site-builder", False)
    return Path(own, "running")
