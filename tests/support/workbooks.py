"""The workbooks of a project, and LibreOffice Calc to compute them anew."""

import io
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from openpyxl import load_workbook

from site_builder.loading.project import load_project
from site_builder.publishing.catalogue import tariff_view
from site_builder.rendering import addresses
from site_builder.rendering.site.workbooks import workbook_files
from tests.support import require


def workbooks(folder):
    """Return the figures and the workbook of each published sheet."""
    project, found = load_project(folder), []
    for view in filter(None, (tariff_view(project, name) for name in project.tariffs)):
        files = workbook_files(view)
        found += [
            (e.figures, files[addresses.workbook(view.id, e.stand)]()) for e in view.published
        ]
    return found


def opened(data, formulas=False):
    return load_workbook(io.BytesIO(data), data_only=not formulas)


def table(book, name):
    return [list(row) for row in book[name].iter_rows(values_only=True)]


def texts(book):
    cells = (cell for sheet in book for row in sheet.iter_rows(values_only=True) for cell in row)
    return "\n".join(str(cell) for cell in cells if cell is not None)


def rewritten(data, pattern, replacement):
    """Replace a pattern in the XML of every worksheet."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            part = old.read(name)
            is_worksheet = name.startswith("xl/worksheets/")
            new.writestr(name, re.sub(pattern, replacement, part) if is_worksheet else part)
    return result.getvalue()


def with_input(data, sheet_name, old, new):
    """Type `new` into the one input cell that holds `old`."""
    book, result = opened(data, formulas=True), io.BytesIO()
    (cell,) = (
        c for c in book[sheet_name]["B" if sheet_name == "Indexwerte" else "D"] if c.value == old
    )
    cell.value = new
    book.save(result)
    return result.getvalue()


def recalculated(files, folder):
    """Have Calc compute these workbooks, by name. With their results stripped, it has to."""
    soffice = shutil.which("soffice")
    calc = soffice and Path(soffice).resolve().with_name("libsclo.so")
    require(calc and (sys.platform != "linux" or calc.exists()), "LibreOffice Calc")
    paths = {name: folder / f"{number}.xlsx" for number, name in enumerate(files)}
    for name, path in paths.items():
        path.write_bytes(rewritten(files[name], rb"</f><v>[^<]*</v>", b"</f>"))
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    options = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([soffice, profile, *options, *paths.values()], check=True, capture_output=True)
    return {name: opened((folder / "out" / path.name).read_bytes()) for name, path in paths.items()}
