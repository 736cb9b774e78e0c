"""`site-builder index fetch`: new values from the GENESIS web service."""

import os
from datetime import date
from pathlib import Path

import click

from site_builder.cli.index_apply import accept_revisions_option, apply, dry_run_option
from site_builder.cli.options import project_option
from site_builder.importing import genesis
from site_builder.importing.fetching import can_be_fetched, configured_url, fetch
from site_builder.importing.index_file import IndexFile, existing_file, index_paths
from site_builder.importing.plan import Request, plan_import
from site_builder.model.problems import ContentError, Location, Problem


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
    files, problems = _files(folder, ids)
    if not files and not problems:
        click.echo("No index names a GENESIS table and code under 'source'.")
        return
    for number, file in enumerate(files, 1):
        assert file.index
        service = genesis.Genesis(
            configured_url(folder),
            os.environ.get(genesis.TOKEN_VARIABLE, "").strip(),
            timeout,
            _progress,
        )
        _progress(f"[{number}/{len(files)}] {file.id}: asking for table {file.index.source.table}")
        try:
            offer, offers = fetch(service, file.index, date.today())
            plan = plan_import(file, offer, offers, Request(date.today()))
            apply(plan, folder, dry_run, accept_revisions)
        except ContentError as error:
            problems += error.problems
        except genesis.GenesisError as error:
            if error.status == genesis.NOTHING_NEWER:
                click.echo(f"GENESIS has nothing newer for {file.name}.")
                continue
            problems.append(Problem(file.index.location, error.message, error.cure))
            if error.affects_every_table and (left := files[number:]):
                _progress(f"Not asked for: {', '.join(other.id for other in left)}.")
                break
    if problems:
        raise ContentError(problems)


def _progress(message: str) -> None:
    click.echo(message, err=True)


def _files(folder: Path, ids: tuple[str, ...]) -> tuple[list[IndexFile], list[Problem]]:
    """One faulty index does not keep the others from being fetched."""
    files: list[IndexFile] = []
    problems: list[Problem] = []
    for index_id in dict.fromkeys(ids or index_paths(folder)):
        try:
            file = existing_file(folder, index_id)
            if file.index and can_be_fetched(file.index):
                files.append(file)
            elif ids:
                raise ContentError.at(
                    Location(file.name, 1),
                    "This index names no GENESIS table and code.",
                    "Add, for example, 'source: {table: 61111-0006, code: CC13-77}'.",
                )
        except ContentError as error:
            problems += error.problems
    return files, problems
