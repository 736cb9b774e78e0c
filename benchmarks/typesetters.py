"""One sheet, by us, LibreOffice and Typst: python -m benchmarks.typesetters

Needs the `dev` and `benchmark` extras and `soffice`.
Each time is that of one more sheet in a running process.
"""

import shutil
import time
from collections.abc import Callable
from io import BytesIO
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import typst
from pypdf import PdfReader

from benchmarks.corpus import ROOT, sheets_with_html, timed, write_networks
from benchmarks.typst_twin import typst_source
from site_builder.loading.project import load_project
from site_builder.releasing.attachment import attachment_bytes
from site_builder.rendering.sheet_pdf import SheetPrinter
from site_builder.rendering.theme import Theme

COUNT = 11


def warm_seconds(render: Callable[[int], bytes]) -> tuple[float, bytes]:
    seconds = []
    for number in range(COUNT):
        started = time.perf_counter()
        pdf = render(number)
        seconds.append(time.perf_counter() - started)
    return median(seconds[1:]), pdf


def libreoffice_seconds(html: list[str], folder: Path) -> tuple[float, bytes]:
    """From Writer documents, which are made from our HTML beforehand."""
    office = ("soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless")
    for number, text in enumerate(html):
        (folder / f"{number}.html").write_text(text, "utf-8")
    shutil.copy(ROOT / "content/logo.svg", folder / "brand-logo.svg")
    as_writer = ("--infilter=HTML (StarWriter)", "--convert-to", "odt")
    timed(*office, *as_writer, *folder.glob("*.html"), folder=folder)
    files = sorted(folder.glob("*.odt"))
    one, every = (
        timed(*office, "--convert-to", "pdf", *some, folder=folder) for some in (files[:1], files)
    )
    return (every.seconds - one.seconds) / (COUNT - 1), (folder / "0.pdf").read_bytes()


def main() -> None:
    with TemporaryDirectory() as name:
        folder = write_networks(Path(name), COUNT)
        sheets, html = zip(*sheets_with_html(folder)[1::2], strict=True)
        printer = SheetPrinter(Theme(folder), load_project(folder).site)
        compiler = typst.Compiler(font_paths=[ROOT / "static/fonts"], ignore_system_fonts=True)
        results = {
            "site-builder": warm_seconds(
                lambda n: printer.pdf(printer.source(sheets[n], attachment_bytes(sheets[n])))
            ),
            "LibreOffice": libreoffice_seconds(list(html), folder),
            "Typst": warm_seconds(lambda n: compiler.compile(typst_source(sheets[n]).encode())),
        }
    for program, (seconds, pdf) in results.items():
        print(f"{program:<14}{seconds:6.2f} s a sheet, {len(PdfReader(BytesIO(pdf)).pages)} pages")


if __name__ == "__main__":
    main()
