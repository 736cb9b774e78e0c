"""One more sheet in a running process, by both engines and LibreOffice.

Run it with `python -m benchmarks.typesetters`. It needs the `dev` extra, Pango and `soffice`.
"""

import shutil
import time
from collections.abc import Sequence
from io import BytesIO
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from pypdf import PdfReader

from benchmarks.corpus import ROOT, Run, report, sheets_with_html, timed, write_networks
from site_builder.loading.project import load_project
from site_builder.releasing.attachment import attachment_bytes
from site_builder.rendering.sheet_pdf import SheetPrinter
from site_builder.rendering.theme import Theme
from site_builder.sheets.document import Sheet

SHEETS_A_ROUND, ROUNDS = 7, 3


def per_sheet(printer: SheetPrinter, sheets: Sequence[Sheet]) -> tuple[Run, bytes]:
    """Return the mean time from a composed sheet to its finished PDF, and the last PDF."""
    wall, cpu = time.perf_counter(), time.process_time()
    for sheet in sheets:
        pdf = printer.pdf(printer.source(sheet, attachment_bytes(sheet)))
    count = len(sheets)
    return Run((time.perf_counter() - wall) / count, (time.process_time() - cpu) / count), pdf


class LibreOffice:
    """Converts Writer documents, which it makes from our HTML beforehand, to plain PDFs."""

    def __init__(self, pages: Sequence[str], folder: Path) -> None:
        self._folder = folder
        for number, html in enumerate(pages):
            (folder / f"{number}.html").write_text(html, "utf-8")
        shutil.copy(ROOT / "content/logo.svg", folder / "brand-logo.svg")
        self._run("--infilter=HTML (StarWriter)", "--convert-to", "odt", *folder.glob("*.html"))

    def per_sheet(self) -> tuple[Run, bytes]:
        """Return the time for all documents less that for one, so that the start drops out."""
        files = sorted(self._folder.glob("*.odt"))
        one, every = (self._run("--convert-to", "pdf", *some) for some in (files[:1], files))
        count = len(files) - 1
        run = Run((every.seconds - one.seconds) / count, (every.cpu - one.cpu) / count)
        return run, (self._folder / "0.pdf").read_bytes()

    def _run(self, *arguments: object) -> Run:
        profile = f"-env:UserInstallation={(self._folder / 'profile').as_uri()}"
        return timed("soffice", profile, "--headless", *arguments, folder=self._folder)


def compare(project: Path, sheets_and_html: Sequence[tuple[Sheet, str]]) -> None:
    """Time sheets of one date. None is set twice, as Typst would remember it."""
    (first, *sheets), pages = zip(*sheets_and_html, strict=True)
    (folder := project / str(first.stand)).mkdir()
    site, office = load_project(project).site, LibreOffice(pages, folder)
    printers = {name: SheetPrinter(Theme(project), site, name) for name in ("weasyprint", "typst")}
    results = {program: [] for program in (*printers, "LibreOffice")}
    for printer in printers.values():
        per_sheet(printer, [first])
    # The programs take turns, because the machine's speed drifts.
    for number in range(ROUNDS):
        for engine, printer in printers.items():
            results[engine].append(per_sheet(printer, sheets[number::ROUNDS]))
        results["LibreOffice"].append(office.per_sheet())
    seconds = {}
    for program, rounds in results.items():
        seconds[program] = median(run.seconds for run, _ in rounds)
        cpu, pdf = median(run.cpu for run, _ in rounds), rounds[-1][1]
        size = f"{len(PdfReader(BytesIO(pdf)).pages)} pages, {len(pdf) // 1000} kB"
        print(f"{program:<12}{seconds[program]:6.3f} s a sheet, {cpu:.3f} s of CPU, {size}")
    report(f"{first.stand}, Typst / LibreOffice", seconds["typst"], seconds["LibreOffice"], 1)


def main() -> None:
    with TemporaryDirectory() as name:
        project = write_networks(Path(name), 1 + SHEETS_A_ROUND * ROUNDS)
        sheets = sheets_with_html(project)
        # Both dates count: the later sheet is laid out a second time, which saves it a page.
        compare(project, sheets[0::2])
        compare(project, sheets[1::2])


if __name__ == "__main__":
    main()
