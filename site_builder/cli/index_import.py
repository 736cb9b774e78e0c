"""`site-builder index import`."""

from pathlib import Path
from typing import Any

import click

from site_builder.cli.index_apply import accept_revisions_option, dry_run_option, report_and_apply
from site_builder.cli.options import DATE, Typed, project_option, usage_errors
from site_builder.model.notation import read_number
from site_builder.services.indices import plan_import


@click.command()
@click.argument("download", metavar="FILE", type=click.Path(path_type=Path))
@click.option("--into", required=True, metavar="ID", help="The index: content/indices/ID.yaml.")
@click.option("--series", metavar="CODE_OR_LABEL", help="Which series, if the file has several.")
@click.option("--product", metavar="NAME", help="The future that the values belong to.")
@click.option(
    "--retrieved", type=DATE, help="The day of the download.  [default: the file's own, or today]"
)
@click.option("--rebase-from", type=DATE, help="Add the file's base year, in force from this day.")
@click.option(
    "--factor",
    type=Typed("number", read_number),
    help="With --rebase-from: old value × factor = new value.",
)
@dry_run_option
@accept_revisions_option
@project_option
@usage_errors()
def command(dry_run: bool, accept_revisions: bool, folder: Path, **settings: Any) -> None:
    """Read values from a Destatis or Bundesbank download, or from your own CSV or workbook."""
    report_and_apply(plan_import(project=folder, **settings), folder, dry_run, accept_revisions)
