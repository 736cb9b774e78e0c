"""`site-builder build`."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from datetime import date
from pathlib import Path
from typing import Any

import click

from site_builder.cli.options import DATE, pdf_engine_option, project_option
from site_builder.language import _, ngettext
from site_builder.model.problems import abridged, printable
from site_builder.publishing.options import BuildOptions, Progress
from site_builder.publishing.workers import available_cores
from site_builder.services.build import run_build


@click.command("build")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Where the site goes.  [default: public/ in the project; with --drafts, preview/]",
)
@click.option("--no-pdf", is_flag=True, help="Render no PDFs.")
@click.option("--drafts", is_flag=True, help="Include drafts and their review pages.")
@click.option("--today", type=DATE, help="The day that decides which sheet is current.")
@click.option("--jobs", type=click.IntRange(min=1), help="Processes to use.  [default: all cores]")
@pdf_engine_option
@project_option
def command(
    out: Path | None,
    no_pdf: bool,
    drafts: bool,
    today: date | None,
    jobs: int | None,
    pdf_engine: str | None,
    folder: Path,
) -> None:
    """Build the site with its pages and PDFs.

    The last site stays as it is until the new one is complete.
    """
    started = time.monotonic()
    options = BuildOptions(
        folder, out, today, not no_pdf, drafts, jobs or available_cores(), pdf_engine
    )
    with _progress_bars() as progress:
        report = run_build(options, progress)
    for warning in report["warnings"]:
        click.echo(warning, err=True)
    for note in report["notes"]:
        click.echo(note)
    sheets, tariffs = report["sheets"], report["tariffs"]
    pdfs, files = report["pdfs_rendered"], report["files_changed"]
    click.echo(
        _(
            "Built {sheets} of {tariffs} in {seconds:.1f} s ({pdfs} rendered, {files} changed): "
            "{page}",
            sheets=ngettext("{count} sheet", "{count} sheets", sheets),
            tariffs=ngettext("{count} tariff", "{count} tariffs", tariffs),
            seconds=time.monotonic() - started,
            pdfs=ngettext("{count} PDF", "{count} PDFs", pdfs),
            files=ngettext("{count} file", "{count} files", files),
            page=options.out_folder / "index.html",
        )
    )
    _print_outlook(report["next_build"], report["missing_sheets"])


def _print_outlook(next_build: str | None, missing: list[dict[str, Any]]) -> None:
    for gap in missing:
        if gap["urgent"]:
            click.echo(gap["message"], err=True)
    if next_build:
        click.echo(
            _(
                "Build and upload again on {day}, when a price or a status changes.",
                day=date.fromisoformat(next_build),
            )
        )
    if tariffs := [gap["tariff"] for gap in missing if gap["from"] == next_build]:
        names = printable(abridged(tariffs, 10))
        click.echo(_("From that day, a sheet is missing for: {tariffs}", tariffs=names))


@contextmanager
def _progress_bars() -> Iterator[Progress]:
    """Yield a callback that shows a bar for each stage, if the output is a terminal."""
    with ExitStack() as stack:
        bars: dict[str, Any] = {}

        def advance(stage: str, done: int, total: int) -> None:
            if not sys.stderr.isatty():
                return
            if stage not in bars:
                stack.close()
                bar: Any = click.progressbar(
                    length=total, label=stage.ljust(6), show_pos=True, file=sys.stderr
                )
                bars[stage] = stack.enter_context(bar)
            bars[stage].update(done - bars[stage].pos)

        yield advance
