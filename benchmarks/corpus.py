"""Writes a project with many tariffs, and times commands on it."""

import compileall
import os
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from site_builder.loading.project import load_project
from site_builder.publishing.catalogue import tariff_view
from site_builder.rendering.sheet_pdf import SheetPrinter
from site_builder.rendering.theme import Theme
from site_builder.sheets.document import Sheet

ROOT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu: float  # seconds, of all its processes
    peak_mb: float = 0  # of its largest process


def timed(*command: object, folder: Path = ROOT) -> Run:
    started = time.perf_counter()
    process = subprocess.Popen([*map(str, command)], cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    cpu = usage.ru_utime + usage.ru_stime
    return Run(time.perf_counter() - started, cpu, usage.ru_maxrss / 1024)


def build(project: Path, *options: object, cold: bool = False) -> Run:
    for name in ("public", ".site-builder") if cold else ():
        shutil.rmtree(project / name, ignore_errors=True)
    # As pip does when it installs. Where Python may not write bytecode, each run would compile.
    compileall.compile_dir(ROOT / "site_builder", quiet=1)
    return timed(sys.executable, "-m", "site_builder", "build", "--project", project, *options)


def report(what: str, value: float, of: float, target: float, unit: str = "s") -> None:
    verdict = "met" if value / of <= target else "MISSED"
    print(
        f"{what:<44}{value:8.3f} {unit:<3}/{of:8.3f} = {value / of:6.3f}  <= {target}: {verdict}",
        flush=True,
    )


def write_networks(folder: Path, count: int) -> Path:
    """Write `count` copies of the example's `plus`, with distinct prices and two sheets each."""
    shutil.copytree(ROOT / "content", folder / "content", ignore=lambda *_: ["tariffs"])
    (folder / "content/tariffs").mkdir()
    model = (ROOT / "content/tariffs/plus.yaml").read_text("utf-8").partition("\nsheets:")[0]
    for number in range(count):
        text = model.replace("Fernwärme Plus", f"Netz {number}")
        text = text.replace("134.11", f"{100 + number}.11")
        text += "\nsheets:\n  2024-04-01:\n  2024-10-01:\n"
        (folder / f"content/tariffs/netz-{number}.yaml").write_text(text, "utf-8")
    return folder


def sheets_with_html(folder: Path) -> list[tuple[Sheet, str]]:
    """Return each sheet with the HTML that its PDF is made from."""
    project = load_project(folder)
    printer = SheetPrinter(Theme(folder), project.site)
    views = filter(None, (tariff_view(project, name) for name in project.tariffs))
    sheets = [edition.sheet for view in views for edition in view.published]
    return [(sheet, printer.html(sheet)) for sheet in sheets]
