"""`site-builder index status`: what is still needed for the next adjustment."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

import click

from site_builder.cli.options import DATE, json_option, project_option
from site_builder.cli.output import print_json
from site_builder.importing.status import Status
from site_builder.language import _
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
        click.echo(_("No tariff runs on or after {day}.", day=day))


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
        if not series:
            return index
        return (
            _("{index} (base {series})", index=index, series=series)
            if index in status.rebased
            else _("{index} (product {series})", index=index, series=series)
        )

    when = (
        _("next adjustment {adjustment}", adjustment=status.adjustment)
        if status.adjustment
        else _("no adjustment ahead")
    )
    yield f"{status.tariff}: {when}"
    for gap in status.missing:
        yield _(
            "  missing      {index}: {periods}",
            index=name(gap.index, gap.series),
            periods=", ".join(map(str, gap.periods)),
        )
    for need in status.unconfirmed:
        known = (
            _("known until {known_until}", known_until=need.known_until)
            if need.known_until
            else _("no 'known_until'")
        )
        yield (
            _(
                "  not vouched  {index}: needed for {needed_until}, {known}",
                index=name(need.index, need.series),
                needed_until=need.needed_until,
                known=known,
            )
        )
    for problem in status.problems:
        yield _("  problem      {problem}", problem=problem)
    if not (status.missing or status.unconfirmed or status.problems):
        yield _("  nothing is missing")
