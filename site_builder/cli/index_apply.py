"""The last step of `index import` and `index fetch`: report the plan, and apply it."""

from pathlib import Path

import click

from site_builder.cli.index_report import effect_lines, plan_lines
from site_builder.importing.plan import Plan
from site_builder.language import _
from site_builder.model.problems import ContentError
from site_builder.services.indices import apply_import, import_effects

dry_run_option = click.option("--dry-run", is_flag=True, help="Report, but write nothing.")
accept_revisions_option = click.option(
    "--accept-revisions", is_flag=True, help="Replace stored values that the publisher has revised."
)


def report_and_apply(plan: Plan, folder: Path, dry_run: bool, accept_revisions: bool) -> None:
    name = plan.file.name
    click.echo("\n".join(plan_lines(plan)))
    if not plan.changes_file:
        click.echo(_("{name} is up to date.", name=name))
        return
    unaccepted = plan.revisions and not accept_revisions
    if dry_run or unaccepted:
        _print_effects(plan, folder)
    if dry_run:
        note = _("Dry run: {name} was not written.", name=name)
        if unaccepted:
            note += " " + _("The revised values will need --accept-revisions.")
        click.echo(note)
        return
    apply_import(plan, accept_revisions=accept_revisions)
    # After writing, as a tariff that names a new index cannot be loaded without its file.
    _print_effects(plan, folder)
    click.echo(
        _("Updated {name}.", name=name) if plan.file.index else _("Created {name}.", name=name)
    )


def _print_effects(plan: Plan, folder: Path) -> None:
    try:
        click.echo("\n".join(effect_lines(import_effects(plan, project=folder))))
    except ContentError as error:
        first = error.problems[0]
        click.echo(
            _(
                "The effect on prices could not be worked out. {location}: {message}",
                location=first.location,
                message=first.message,
            )
        )
