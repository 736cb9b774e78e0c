"""`site-builder serve`."""

import signal
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

import click

from site_builder.cli.hints import with_hint
from site_builder.cli.options import DATE, pdf_engine_option, project_option
from site_builder.language import _
from site_builder.model.problems import Problem


@click.command("serve")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    metavar="N",
    help="0 picks a free one.  [default: 8000]",
)
@click.option("--today", type=DATE, help="The day that decides which sheet is current.")
@pdf_engine_option
@project_option
def command(port: int, today: date | None, pdf_engine: str | None, folder: Path) -> None:
    """Preview the site with its drafts, updated at every save.

    Only this computer can reach the preview, and no file is written.
    """
    # Imported late, so that --help and a usage error need not wait for it.
    from site_builder.preview.server import serve

    signal.signal(signal.SIGINT, signal.default_int_handler)  # a script's `&` would ignore it
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with suppress(KeyboardInterrupt):
            serve(folder, port, today, _announce, _report, pdf_engine)
    finally:
        signal.signal(signal.SIGTERM, before)


def _announce(address: str, notes: Sequence[str]) -> None:
    click.echo(_("Preview with drafts at {address} (Ctrl-C stops it)", address=address))
    for note in notes:
        click.echo(note)


def _report(news: Problem | str) -> None:
    text = news if isinstance(news, str) else str(with_hint(news))
    click.echo("".join(c if c.isprintable() or c == "\n" else "?" for c in text), err=True)
