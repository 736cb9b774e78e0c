"""Build times with WeasyPrint, as ratios: python -m benchmarks.build_times [--tariffs N]

Needs the `dev` and `benchmark` extras, Linux, and a quarter of an hour on two idle cores.
"""

import argparse
import shutil
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.corpus import ROOT, Run, build, report, sheets_with_html, timed, write_networks
from benchmarks.markdown_twin import write_mkdocs_project


def bare_loop(project: Path, folder: Path) -> Run:
    shutil.copytree(project / "public/static", folder)
    shutil.copytree(ROOT / "static", folder, dirs_exist_ok=True)
    styles = folder / "base.css"  # use the same font files as our PDFs
    styles.write_text(styles.read_text("utf-8").replace(".woff2", ".ttf"), "utf-8")
    for number, (_, html) in enumerate(sheets_with_html(project)):
        (folder / f"{number}.html").write_text(html, "utf-8")
    return timed(sys.executable, ROOT / "benchmarks/bare_weasyprint.py", folder)


def one_tariff_changed(project: Path, number: int) -> Run:
    file = project / f"content/tariffs/netz-{number}.yaml"
    file.write_text(file.read_text("utf-8").replace("42.91", "43.91"), "utf-8")
    return build(project, "--jobs", 2)


def compare_with_mkdocs(project: Path, twin: Path) -> None:
    """Time both programs alternately, because short runs vary with the machine's load."""
    pages, ours, theirs = write_mkdocs_project(project / "public", twin), [], []
    for _ in range(7):
        ours.append(build(project, "--no-pdf", "--jobs", 2, cold=True).seconds)
        theirs.append(timed(sys.executable, "-m", "mkdocs", "build", "-q", folder=twin).seconds)
    report(f"--no-pdf / MkDocs, {pages} pages", median(ours), median(theirs), 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tariffs", type=int, default=40)
    parser.add_argument("--no-tenfold", action="store_true", help="leave out the longest run")
    options = parser.parse_args()
    with TemporaryDirectory() as name:
        scratch = Path(name)
        project = write_networks(scratch / "project", options.tariffs)
        serial = build(project, "--jobs", 1, cold=True).seconds
        cold = build(project, "--jobs", 2, cold=True).seconds
        report("cold on two cores / --jobs 1", cold, serial, 0.62)
        report(
            "cold on two cores / bare WeasyPrint loop",
            cold,
            bare_loop(project, scratch / "bare").seconds,
            0.65,
        )
        report(
            "nothing changed / cold", median(build(project).seconds for _ in range(3)), cold, 0.03
        )
        changed = median(one_tariff_changed(project, number).seconds for number in range(3))
        report("one tariff changed / cold", changed, cold, 0.2)

        compare_with_mkdocs(project, scratch / "mkdocs")

        if not options.no_tenfold:
            tenfold = build(write_networks(scratch / "tenfold", 10 * options.tariffs), "--jobs", 2)
            report("ten times the size / cold", tenfold.seconds, cold, 11)
            report("its largest process / 300 MB", tenfold.peak_mb, 300, 1, "MB")


if __name__ == "__main__":
    main()
