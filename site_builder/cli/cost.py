"""`site-builder cost`."""

from datetime import date
from fractions import Fraction
from pathlib import Path
from typing import Any

import click

from site_builder.cli.hints import with_hint
from site_builder.cli.options import DATE, Typed, json_option, project_option
from site_builder.cli.output import print_json, print_table
from site_builder.formula.tokens import canonical_name
from site_builder.language import N_, _
from site_builder.loading.values import read_count
from site_builder.model.units import MEASURES
from site_builder.pricing.billing.selection import Usage
from site_builder.services.cost import customer_cost
from site_builder.services.cost_report import cost_json, cost_notes

_QUANTITY = Typed("number", lambda text: read_count(text).value)


@click.command("cost")
@click.argument("tariff")
@click.option("--on", type=DATE, help="One year at this day's prices.")
@click.option("--sheet", type=DATE, help="One year at this sheet's figures and VAT.")
@click.option("--from", "first", type=DATE, help="The first day of a period.")
@click.option("--until", "last", type=DATE, help="The last day of the period.")
@click.option(
    "--kwh", "energy", type=_QUANTITY, required=True, help="Heat used in the year or period."
)
@click.option("--kw", "load", type=_QUANTITY, help="The contracted load.")
@click.option("--flow", type=_QUANTITY, help="The contracted flow in l/h.")
@click.option("--m3", "volume", type=_QUANTITY, help="Cubic metres, for a price in EUR/m3.")
@click.option("--m2", "area", type=_QUANTITY, help="The floor area, for a price per m².")
@click.option("--dwellings", type=_QUANTITY, help="The number of dwellings.")
@click.option(
    "--choose",
    multiple=True,
    metavar="PRICE[=VARIANT]",
    help="A meter or other variant, or an optional price. May be repeated.",
)
@json_option
@project_option
def command(
    tariff: str,
    on: date | None,
    sheet: date | None,
    first: date | None,
    last: date | None,
    choose: tuple[str, ...],
    as_json: bool,
    folder: Path,
    **quantities: Fraction | None,
) -> None:
    """Itemise what a customer pays for a year or a period."""
    period = (first, last) if first and last else None
    if [on, sheet, period].count(None) != 2 or bool(first) != bool(last):
        raise click.UsageError(_("Give one of --on, --sheet, or --from together with --until."))
    if period and period[0] > period[1]:
        raise click.UsageError(_("--until lies before --from."))
    pairs = (choice.partition("=") for choice in choose)
    choices = {
        canonical_name(price.strip()): variant.strip() or None for price, _, variant in pairs
    }
    if len(choices) < len(choose):
        raise click.UsageError(_("--choose names one price twice."))
    stated = {
        measure: number for measure in MEASURES if (number := quantities[measure]) is not None
    }
    cost = customer_cost(folder, tariff, Usage(stated, choices), on, sheet, period)
    for note in cost_notes(cost):
        click.echo(with_hint(note), err=True)
    if as_json:
        print_json(cost_json(cost))
    else:
        _print_bill(cost_json(cost))


def _print_bill(result: dict[str, Any]) -> None:
    rows = [
        {
            N_("Item"): line["name"],
            N_("Period"): _("{first} to {last}", first=line["from"], last=line["until"])
            if line["from"]
            else "",
            N_("Quantity"): _extent(line),
            N_("Price"): _price(line),
            "EUR": line["net"],
        }
        for line in result["lines"]
    ]
    totals = {
        _("VAT {percent} %", percent=percent): amount
        for percent, amount in result["vat_by_rate"].items()
    }
    totals = {_("Net"): result["net"], **totals, _("Gross"): result["gross"]}
    rows += [{"Item": label, "EUR": amount} for label, amount in totals.items()]
    headers = [name for name in rows[0] if name != "Period" or rows[0][name]]
    cells = ([row.get(name, "") for name in headers] for row in rows)
    print_table(headers, cells, right="Quantity,Price,EUR")
    if result["gross_ct_per_kwh"]:
        click.echo(
            _(
                "Gross mixed price: {gross_ct_per_kwh} ct/kWh",
                gross_ct_per_kwh=result["gross_ct_per_kwh"],
            )
        )


def _price(line: dict[str, str]) -> str:
    if line["agreed_gross"]:
        return _(
            "{agreed_gross} {unit} gross", agreed_gross=line["agreed_gross"], unit=line["unit"]
        )
    return f"{line['price']} {line['unit']}"


def _extent(line: dict[str, str]) -> str:
    parts = [f"{line['quantity']} {line['quantity_unit']}"] if line["quantity"] else []
    if line["share_of_year"] not in ("1", None) and line["quantity_unit"] not in ("kWh", "m3"):
        parts.append(_("{share_of_year} years", share_of_year=line["share_of_year"]))
    if line["scaled_percent"]:
        parts.append(f"{line['scaled_percent']} %")
    return " x ".join(parts)
