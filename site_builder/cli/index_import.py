"""`site-builder index import`: a downloaded file into an index file."""

from datetime import date
from pathlib import Path

import click

from site_builder.cli.index_apply import accept_revisions_option, apply, dry_run_option
from site_builder.cli.options import DATE, Typed, project_option
from site_builder.importing.choice import choose
from site_builder.importing.index_file import file_to_import_into
from site_builder.importing.plan import Request, plan_import
from site_builder.importing.reading.download import read_download
from site_builder.model.amounts import Amount
from site_builder.model.index import Source
from site_builder.model.notation import read_number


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
def command(
    download: Path,
    into: str,
    series: str | None,
    product: str | None,
    retrieved: date | None,
    rebase_from: date | None,
    factor: Amount | None,
    dry_run: bool,
    accept_revisions: bool,
    folder: Path,
) -> None:
    """Read values from a Destatis or Bundesbank download, or from your own CSV or workbook."""
    if factor and (not rebase_from or factor.value <= 0):
        raise click.UsageError("--factor is a number above 0, and needs --rebase-from DATE.")
    file = file_to_import_into(folder, into)
    offers = read_download(download)
    offer = choose(offers, series, file.index.source if file.index else Source(), str(download))
    request = Request(date.today(), retrieved, product or "", rebase_from, factor)
    apply(plan_import(file, offer, offers, request), folder, dry_run, accept_revisions)
