"""`site-builder explain`."""

from datetime import date
from pathlib import Path

import click

from site_builder.cli.options import DATE, project_option
from site_builder.services.explain import explain
from site_builder.sheets.document import Block, Paragraph, Table, Working
from site_builder.sheets.linear import typed, typed_row


@click.command("explain")
@click.argument("tariff")
@click.argument("price")
@click.option("--on", type=DATE, required=True, help="The day, as 2024-10-01 or 01.10.2024.")
@project_option
def command(tariff: str, price: str, on: date, folder: Path) -> None:
    """Show how a price comes about, in the lines that its sheet prints.

    PRICE is an id such as AP, or VP.dn20 for one variant.
    """
    explanation = explain(tariff, price, on, project=folder)
    click.secho(explanation.title, bold=True)
    for block in explanation.blocks:
        _print_block(block)


def _print_block(block: Block) -> None:
    click.echo()
    match block:
        case Paragraph(text):
            click.echo(f"  {text}")
        case Working(rows, caption):
            click.secho(caption, bold=True)
            for row in rows:
                note = click.style(f"   [{row.label}]", dim=True) if row.label else ""
                click.echo(f"  {typed_row(row)}{note}")
        case Table():
            for head, meaning, value, unit in (r.cells for g in block.groups for r in g.rows):
                name = typed([head.symbol] if head.symbol else [])
                # Without brackets, the base of an index would read as part of its value.
                beside = f"({unit.text})" if "=" in unit.text else unit.text
                click.echo(f"  {name:<10}{f'{value.text} {beside}':<21} {meaning.text}")
                for detail in meaning.details:
                    click.secho(f"{'':34}{detail}", dim=True)
