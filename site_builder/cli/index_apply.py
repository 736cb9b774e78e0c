"""The last step of `index import` and `index fetch`: report the plan, and write it if allowed."""

from collections.abc import Iterable
from pathlib import Path

import click

from site_builder.importing.effects import describe_effects
from site_builder.importing.plan import Plan
from site_builder.importing.report import describe
from site_builder.model.problems import ContentError, Location

dry_run_option = click.option("--dry-run", is_flag=True, help="Report, but write nothing.")
accept_revisions_option = click.option(
    "--accept-revisions", is_flag=True, help="Replace stored values that the publisher has revised."
)


def _print(lines: Iterable[str]) -> None:
    click.echo("\n".join(lines))


def apply(plan: Plan, folder: Path, dry_run: bool, accept_revisions: bool) -> None:
    file = plan.file
    _print(describe(plan))
    if not plan.changes_file:
        click.echo(f"{file.name} is up to date.")
        return
    unaccepted = plan.revisions and not accept_revisions
    if not (dry_run or unaccepted):
        file.replace(plan.text)
    # After writing, as tariffs that name a new index cannot be loaded without it.
    _print(describe_effects(folder, plan))
    if dry_run:
        hint = " The revised values will need --accept-revisions." if unaccepted else ""
        click.echo(f"Dry run: {file.name} was not written.{hint}")
    elif unaccepted:
        old, new = next(pair for changes in plan.update.changes for pair in changes.revised)
        more = f", and {plan.revisions - 1} more" if plan.revisions > 1 else ""
        raise ContentError.at(
            old.location if old.location.file else Location(file.name),
            f"The download revises {old.period} from {old.amount} to {new.amount}{more}, "
            "so nothing was written.",
            "Check that it is the right series, then repeat with --accept-revisions.",
        )
    else:
        click.echo(f"{'Updated' if plan.before else 'Created'} {file.name}.")
