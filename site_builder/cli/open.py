"""`site-builder open`."""

import signal
import webbrowser
from contextlib import suppress
from pathlib import Path
from threading import Thread

import click

from site_builder.cli.options import project_option
from site_builder.language import _


@click.command("open")
@click.argument("directory", metavar="[DIR]", required=False, type=click.Path(file_okay=False))
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    metavar="N",
    help="The port to listen on.  [default: a free one]",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@project_option
def command(directory: str | None, port: int, no_browser: bool, folder: Path) -> None:
    """Open the workbench in the browser.

    In an empty folder it offers to set up a project. Only this computer can reach it.
    """
    # Imported late, so that --help and a usage error need not wait for it.
    from site_builder.workbench.server import run

    def announce(address: str) -> None:
        click.echo(address)
        click.echo(_("The workbench runs until you close this window or press Ctrl-C."))
        if not no_browser:
            Thread(target=webbrowser.open, args=(address,)).start()  # some browsers block

    signal.signal(signal.SIGINT, signal.default_int_handler)  # a script's `&` would ignore it
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt):
            run(Path(directory or folder), port, announce)
    finally:
        signal.signal(signal.SIGTERM, before)
