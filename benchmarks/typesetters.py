"""One more sheet in a running process, by both engines and LibreOffice.

Run it with `python -m benchmarks.typesetters`. It needs the `dev` extra, Pango and `soffice`.
"""

import json
import shutil
import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.corpus import ROOT, report, sheets_with_html, timed, write_networks
from site_builder.loading.project import load_project
from site_builder.releasing.attachment import attachment_bytes
from site_builder.rendering.sheet_pdf import SheetPrinter
from site_builder.rendering.theme import Theme
from site_builder.sheets.document import Sheet

COPIES, ROUNDS = 10, 11
_STANDARDS = {
    "SelectPdfVersion": {"type": "long", "value": "3"},
    "PDFUACompliance": {"type": "boolean", "value": "true"},
    "UseTaggedPDF": {"type": "boolean", "value": "true"},
}
# What LibreOffice writes. Only the first is the kind of PDF that our engines make.
FORMATS = {"PDF/A and UA": f"pdf:writer_pdf_Export:{json.dumps(_STANDARDS)}", "plain": "pdf"}


def per_sheet(printer: SheetPrinter, sheets: Sequence[Sheet]) -> float:
    """Return the mean time from a composed sheet to its finished PDF.

    The renderer lets Typst remember one sheet, so a round gains nothing from the round before.
    """
    started = time.perf_counter()
    for sheet in sheets:
        printer.pdf(printer.source(sheet, attachment_bytes(sheet)))
    return (time.perf_counter() - started) / len(sheets)


class LibreOffice:
    """Converts Writer documents, which it makes from our HTML beforehand, to PDFs."""

    def __init__(self, pages: Sequence[str], folder: Path) -> None:
        self._folder = folder
        for number, html in enumerate(pages):
            (folder / f"{number}.html").write_text(html, "utf-8")
        shutil.copy(ROOT / "content/logo.svg", folder / "brand-logo.svg")
        self._run("--infilter=HTML (StarWriter)", "--convert-to", "odt", *folder.glob("*.html"))

    def per_sheet(self, pdf_format: str) -> float:
        """Return the mean time for one document, without LibreOffice's start."""
        files = sorted(self._folder.glob("*.odt"))
        first = self._run("--convert-to", pdf_format, files[0])
        every = self._run("--convert-to", pdf_format, files[0], *files, *files)
        return (every - first) / (2 * len(files))

    def _run(self, *arguments: object) -> float:
        profile = f"-env:UserInstallation={(self._folder / 'profile').as_uri()}"
        return timed("soffice", profile, "--headless", *arguments, folder=self._folder).seconds


def compare(name: str, project: Path, sheets_and_html: Sequence[tuple[Sheet, str]]) -> None:
    sheets, pages = zip(*sheets_and_html, strict=True)
    site = load_project(project).site
    weasyprint, typst = (
        partial(per_sheet, SheetPrinter(Theme(project), site, engine), sheets)
        for engine in ("weasyprint", "typst")
    )
    with TemporaryDirectory() as folder:
        office = LibreOffice(pages, Path(folder))
        # The programs take turns, because the machine's speed drifts. The first round warms up.
        _first, *rounds = [
            (typst(), *map(office.per_sheet, FORMATS.values())) for _ in range(1 + ROUNDS)
        ]
    ours, *theirs = map(median, zip(*rounds, strict=True))
    weasyprint()
    print(f"{name}, WeasyPrint: {weasyprint():.3f} s")
    for kind, seconds in zip(FORMATS, theirs, strict=True):
        report(f"  Typst / LibreOffice, {kind}", ours, seconds, 1)


def main() -> None:
    with TemporaryDirectory() as name:
        project = write_networks(Path(name), COPIES)
        sheets = sheets_with_html(project)
        compare("plus of 2024-04-01", project, sheets[0::2])
        compare("plus of 2024-10-01", project, sheets[1::2])
    compare("the example's sheets", ROOT, sheets_with_html(ROOT))


if __name__ == "__main__":
    main()
