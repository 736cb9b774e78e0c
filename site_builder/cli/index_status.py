"""`site-builder index status`: what is still needed for the next adjustment."""

from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path

import click

from site_builder.cli.options import DATE, json_option, project_option
from site_builder.cli.output import print_json
from site_builder.importing.status import Status, status_of
from site_builder.loading.project import load_project
from site_builder.model.index import Index


@click.command()
@click.option(
    "--today", type=DATE, help="Look ahead from this day.  [default: the site's as_of, or today]"
)
@json_option
@project_option
def command(today: date | None, as_json: bool, folder: Path) -> None:
    """Show, for each tariff, what its next adjustment still needs."""
    project = load_project(folder)
    day = project.site.today(today)
    running = [tariff for tariff in project.tariffs.values() if (tariff.until or day) >= day]
    statuses = [status_of(tariff, project.indices, day) for tariff in running]
    if as_json:
        print_json({"today": str(day), "tariffs": [_json(status) for status in statuses]})
        return
    for status in statuses:
        click.echo("\n".join(_lines(status, project.indices)))
    if not statuses:
        click.echo(f"No tariff runs on or after {day}.")


def _json(status: Status) -> dict[str, object]:
    return {
        "tariff": status.tariff,
        "adjustment": status.adjustment and str(status.adjustment),
        "missing": [
            {"index": m.index, "series": m.series or None, "periods": list(map(str, m.periods))}
            for m in status.missing
        ],
        "unvouched": [
            {
                "index": each.index,
                "series": each.series or None,
                "needed_until": str(each.needed_until),
                "known_until": each.known_until and str(each.known_until),
            }
            for each in status.unvouched
        ],
        "problems": list(map(str, status.problems)),
    }


def _lines(status: Status, indices: Mapping[str, Index]) -> Iterator[str]:
    def name(index: str, series: str) -> str:
        kind = "base" if indices[index].bases else "product"
        return f"{index} ({kind} {series})" if series else index

    when = f"next adjustment {status.adjustment}" if status.adjustment else "no adjustment ahead"
    yield f"{status.tariff}: {when}"
    for gap in status.missing:
        yield f"  missing      {name(gap.index, gap.series)}: {', '.join(map(str, gap.periods))}"
    for each in status.unvouched:
        known = f"known until {each.known_until}" if each.known_until else "no 'known_until'"
        yield (
            f"  not vouched  {name(each.index, each.series)}: needed for {each.needed_until}, "
            f"{known}"
        )
    for problem in status.problems:
        yield f"  problem      {problem}"
    if not (status.missing or status.unvouched or status.problems):
        yield "  nothing is missing"
