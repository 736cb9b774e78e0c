"""`site-builder init`."""

from datetime import date
from pathlib import Path

import click

from site_builder.language import _
from site_builder.services.starter import write_starter


@click.command("init")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path, file_okay=False))
def command(folder: Path) -> None:
    """Start a project in DIR, with one sample tariff. No file is overwritten."""
    for name in write_starter(folder, date.today()):
        click.echo(_("Wrote {folder}", folder=folder / name))
    click.echo(
        _(
            "\nNext, change to {folder}, run 'site-builder serve', and edit "
            "content/tariffs/beispiel.yaml.",
            folder=folder,
        )
    )
