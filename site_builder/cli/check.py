"""`site-builder check`."""

from datetime import date
from pathlib import Path

import click

from site_builder.cli.hints import with_hint
from site_builder.cli.options import DATE, json_option, project_option
from site_builder.cli.output import print_json
from site_builder.language import _, ngettext
from site_builder.services.check import findings_in, report


@click.command("check")
@click.option("--strict", is_flag=True, help="Fail on warnings too, unless they are waived.")
@click.option(
    "--today",
    type=DATE,
    help="Look for changes without a sheet up to this day.  [default: the site's as_of, or today]",
)
@json_option
@project_option
def command(strict: bool, today: date | None, as_json: bool, folder: Path) -> None:
    """Look for slips and gaps in tariffs, indices and sheets."""
    findings = findings_in(folder, today)
    result = report(findings)
    if as_json:
        print_json(result)
    else:
        for finding in findings:
            click.echo(str(with_hint(finding)), err=True)
        click.echo(_summary(result["errors"], result["warnings"], result["waived"]), err=True)
    if result["errors"] or (strict and result["warnings"]):
        raise SystemExit(1)


def _summary(errors: int, warnings: int, waived: int) -> str:
    counts = [
        ngettext("{count} error", "{count} errors", errors),
        ngettext("{count} warning", "{count} warnings", warnings),
    ]
    if waived:
        counts.append(ngettext("{count} waived", "{count} waived", waived))
    return _(
        "{counts}. This is a search for known faults, not a legal review.", counts=", ".join(counts)
    )
