"""`site-builder export`: files that the clerk hands on."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path

import click

from site_builder.cli.hints import with_hint
from site_builder.cli.options import DATE, pdf_engine_option, project_option, usage_errors
from site_builder.language import _
from site_builder.model.problems import Problem


@click.group()
@click.option("--project", metavar="DIR", hidden=True)
def command(project: str | None) -> None:
    """Write a public notice, or the table for the comparison site."""


@click.command("notice")
@click.argument("tariff")
@click.argument("stand", metavar="DATE", type=DATE)
@click.option("--out", metavar="FILE", required=True, help="The file to write: .pdf or .docx.")
@pdf_engine_option
@project_option
def notice(tariff: str, stand: date, out: str, pdf_engine: str | None, folder: Path) -> None:
    """Write the public notice of a sheet, for the gazette or a letter."""
    from site_builder.services.notice import export_notice

    with usage_errors():
        warnings = export_notice(tariff, stand, Path(out), project=folder, pdf_engine=pdf_engine)
    _report(out, warnings)


@click.command("comparison")
@click.option("--on", type=DATE, required=True, help="The day, as 2024-10-01 or 01.10.2024.")
@click.option("--out", metavar="FILE", required=True, help="The file to write: .csv or .xlsx.")
@click.option(
    "--prefer", metavar="TARIFF", multiple=True, help="A tariff that is to stand for its network."
)
@project_option
def comparison(on: date, out: str, prefer: tuple[str, ...], folder: Path) -> None:
    """Write one row for each network, for the trade's comparison site."""
    from site_builder.services.comparison import export_comparison

    with usage_errors():
        table = export_comparison(on, Path(out), project=folder, prefer=prefer)
    _report(out, table.notes)


def _report(out: str, notes: Iterable[Problem]) -> None:
    for note in notes:
        click.echo(str(with_hint(note)), err=True)
    click.echo(_("Wrote {file}.", file=out))


command.add_command(notice)
command.add_command(comparison)
