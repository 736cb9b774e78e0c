"""`site-builder index status`: what is still needed for the next adjustment."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

import click

from site_builder.cli.options import DATE, json_option, project_option
from site_builder.cli.output import print_json
from site_builder.importing.status import Status
from site_builder.services.indices import index_status


@click.command()
@click.option(
    "--today", type=DATE, help="Look ahead from this day.  [default: the site's as_of, or today]"
)
@json_option
@project_option
def command(today: date | None, as_json: bool, folder: Path) -> None:
    """Show, for each tariff, what its next adjustment still needs."""
    day, statuses = index_status(today=today, project=folder)
    if as_json:
        print_json({"today": str(day), "tariffs": [_json(status) for status in statuses]})
        return
    for status in statuses:
        click.echo("\n".join(_lines(status)))
    if not statuses:
        click.echo(f"No tariff runs on or after {day}.")


def _json(status: Status) -> dict[str, object]:
    return {
        "tariff": status.tariff,
        "adjustment": status.adjustment and str(status.adjustment),
        "missing": [
            {"index": gap.index, "series": gap.series or None, "periods": [*map(str, gap.periods)]}
            for gap in status.missing
        ],
        "unvouched": [
            {
                "index": need.index,
                "series": need.series or None,
                "needed_until": str(need.needed_until),
                "known_until": need.known_until and str(need.known_until),
            }
            for need in status.unconfirmed
        ],
        "problems": list(map(str, status.problems)),
    }


def _lines(status: Status) -> Iterator[str]:
    def name(index: str, series: str) -> str:
        kind = "base" if index in status.rebased else "product"
        return f"{index} ({kind} {series})" if series else index

    when = f"next adjustment {status.adjustment}" if status.adjustment else "no adjustment ahead"
    yield f"{status.tariff}: {when}"
    for gap in status.missing:
        yield f"  missing      {name(gap.index, gap.series)}: {', '.join(map(str, gap.periods))}"
    for need in status.unconfirmed:
        known = f"known until {need.known_until}" if need.known_until else "no 'known_until'"
        yield (
            f"  not vouched  {name(need.index, need.series)}: needed for {need.needed_until}, "
            f"{known}"
        )
    for problem in status.problems:
        yield f"  problem      {problem}"
    if not (status.missing or status.unconfirmed or status.problems):
        yield "  nothing is missing"
