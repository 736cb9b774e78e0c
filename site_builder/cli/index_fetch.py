"""`site-builder index fetch`: new values from the GENESIS web service."""

import os
from functools import partial
from pathlib import Path

import click

from site_builder.cli.index_apply import accept_revisions_option, dry_run_option, report_and_apply
from site_builder.cli.options import project_option
from site_builder.importing.genesis import TOKEN_VARIABLE
from site_builder.language import _
from site_builder.model.problems import ContentError, Problem
from site_builder.services.indices import plan_fetches


@click.command()
@click.argument("ids", nargs=-1, metavar="[ID]...")
@click.option(
    "--timeout",
    type=click.FloatRange(0, 3600, min_open=True),
    default=300,
    metavar="SECONDS",
    help="How long to wait for one reply.  [default: 300]",
)
@dry_run_option
@accept_revisions_option
@project_option
def command(
    ids: tuple[str, ...], timeout: float, dry_run: bool, accept_revisions: bool, folder: Path
) -> None:
    """Fetch each index that names a GENESIS table and code, or only those given.

    The token is read from SITE_BUILDER_GENESIS_TOKEN.
    """
    token, progress = os.environ.get(TOKEN_VARIABLE, "").strip(), partial(click.echo, err=True)
    problems: list[Problem] = []
    fetched = None
    for fetched in plan_fetches(
        ids, token=token, timeout=timeout, progress=progress, project=folder
    ):
        problems += fetched.problems
        if fetched.plan:
            try:
                report_and_apply(fetched.plan, folder, dry_run, accept_revisions)
            except ContentError as error:
                problems += error.problems
        elif not fetched.problems:
            click.echo(_("GENESIS has nothing newer for {fetched}.", fetched=fetched.name))
    if problems:
        raise ContentError(problems)
    if fetched is None:
        click.echo(_("No index names a GENESIS table and code under 'source'."))
