"""`site-builder prices`."""

from datetime import date
from pathlib import Path

import click

from site_builder.cli.options import DATE, json_option, project_option
from site_builder.cli.output import print_json, print_table
from site_builder.language import N_, _
from site_builder.services.prices import prices


@click.command("prices")
@click.argument("tariff")
@click.option("--on", type=DATE, required=True, help="The day, as 2024-10-01 or 01.10.2024.")
@json_option
@project_option
def command(tariff: str, on: date, as_json: bool, folder: Path) -> None:
    """Show a tariff's prices on a day, net and gross."""
    result = prices(tariff, on, project=folder)
    if not result["prices"]:
        click.echo(
            _(
                "No price of {tariff} applies on {on}; see its 'from' and 'until'.",
                tariff=tariff,
                on=on,
            ),
            err=True,
        )
    if as_json:
        print_json(result)
    elif result["prices"]:
        headers = (
            N_("Price"),
            N_("Variant"),
            N_("Unit"),
            N_("Net"),
            N_("VAT %"),
            N_("Gross"),
            N_("Since"),
        )
        keys = ("id", "variant", "unit", "net", "vat_percent", "gross", "since")
        rows = ([row[key] or "" for key in keys] for row in result["prices"])
        print_table(headers, rows, right="Net,VAT %,Gross")
        if marked := dict.fromkeys(row["id"] for row in result["prices"] if row["provisional"]):
            click.echo(
                _("Computed from provisional index values: {marked}.", marked=", ".join(marked))
            )
