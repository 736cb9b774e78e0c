"""`site-builder explain`."""

from datetime import date
from pathlib import Path

import click

from site_builder.cli.options import DATE, project_option
from site_builder.formula.tokens import canonical_name
from site_builder.loading.project import load_project
from site_builder.model.problems import ContentError, quoted, suggestion
from site_builder.pricing.figures import PricePeriod
from site_builder.pricing.pricer import Pricer, applying
from site_builder.pricing.results import PriceValue
from site_builder.sheets import german, labels
from site_builder.sheets.arithmetic import gross_rows
from site_builder.sheets.calculation_section import derivations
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
    project = load_project(folder)
    found = project.tariff(tariff)
    price_id, _, variant = price.partition(".")
    if (stated := found.prices.get(canonical_name(price_id))) is None:
        message = f"The tariff has no price {quoted(price_id)}."
        raise ContentError.at(found.location, message, suggestion(price_id, found.prices))
    if not (variants := applying(stated, on)):
        message = f"{stated.id} does not apply on {on}."
        raise ContentError.at(stated.location, message, "See its 'from' and 'until'.")
    if not (wanted := [terms for terms in variants if variant in ("", terms.variant)]):
        cure = suggestion(variant, (terms.variant for terms in variants if terms.variant))
        raise ContentError.at(
            stated.location, f"{stated.id} has no variant {quoted(variant)}.", cure
        )
    values = Pricer(found, project.indices).values(wanted, on)
    click.secho(f"{values[0].name} ({stated.id}) of {found.name} on {on}", bold=True)
    for scope, blocks in derivations([PricePeriod(on, None, values)], with_periods=False):
        for block in [Paragraph(scope), *blocks] if scope else blocks:
            _print_block(block)
    for value in values:
        if value.calculation is None:
            _print_fixed(value, values)


def _print_fixed(value: PriceValue, variants: tuple[PriceValue, ...]) -> None:
    name, net = labels.full_name(value, variants), german.with_unit(value.net, value.unit)
    _print_block(Working(tuple(gross_rows(value)), f"{name}: fixed at {net} net"))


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
                click.echo(f"  {name:<10}{f'{value.text} {unit.text}':<22}{meaning.text}")
                for detail in meaning.details:
                    click.secho(f"{'':34}{detail}", dim=True)
