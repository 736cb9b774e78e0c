"""Both PDF engines in a cold build and in the preview, and Typst's memory at ten times the size.

Run it with `python -m benchmarks.engines`. It needs the `dev` extra, Pango, and Linux.
"""

import argparse
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.corpus import build, report, write_networks
from tests.support.preview import previewing

ENGINES = ("weasyprint", "typst")
PDF = "netz-0/2024-10-01/netz-0-2024-10-01.pdf"


def seconds_for_first_pdf(project: Path, engine: str) -> float:
    """Time a new preview's first request for a PDF, which includes starting the engine."""
    with previewing(project, "--pdf-engine", engine) as preview:
        started = time.perf_counter()
        assert preview.get(PDF).body.startswith(b"%PDF")
        return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tariffs", type=int, default=40, help="each has two sheets")
    parser.add_argument("--no-tenfold", action="store_true", help="leave out the longest run")
    options = parser.parse_args()
    with TemporaryDirectory() as name:
        project = write_networks(Path(name, "project"), options.tariffs)
        cold, first = {}, {}
        for engine in ENGINES:
            run = cold[engine] = build(project, "--jobs", 2, "--pdf-engine", engine, cold=True)
            first[engine] = median(seconds_for_first_pdf(project, engine) for _ in range(3))
            print(
                f"{engine:<12}{2 * options.tariffs} sheets in {run.seconds:.1f} s "
                f"({run.cpu:.1f} s of CPU, {run.peak_mb:.0f} MB); "
                f"first PDF in the preview in {first[engine]:.2f} s",
                flush=True,
            )
        typst = cold["typst"]
        report("cold build, Typst / WeasyPrint", typst.seconds, cold["weasyprint"].seconds, 0.333)
        report("first PDF in the preview, Typst / 1 s", first["typst"], 1, 1)
        if not options.no_tenfold:
            large = write_networks(Path(name, "tenfold"), 10 * options.tariffs)
            tenfold = build(large, "--jobs", 2, "--pdf-engine", "typst")
            report("ten times the size / cold", tenfold.seconds, typst.seconds, 11)
            report("its largest process / that of cold", tenfold.peak_mb, typst.peak_mb, 1.25, "MB")


if __name__ == "__main__":
    main()
