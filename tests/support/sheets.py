"""Sheets of small projects, as HTML and as text."""

import re
import shutil
import subprocess

from bs4 import BeautifulSoup

from site_builder.loading.project import load_project
from site_builder.publishing.catalogue import tariff_view
from site_builder.releasing.attachment import attachment_bytes
from site_builder.rendering.sheet_pdf import SheetPrinter
from site_builder.rendering.theme import Theme
from tests.support import ROOT, require

# Shared, as compiling the templates costs more than a sheet does.
THEME = Theme(ROOT)
ENGINES = ("weasyprint", "typst")


def printed_sheets(folder):
    """Return each sheet of the project, with the HTML that its PDF is made from."""
    project = load_project(folder)
    printer = SheetPrinter(THEME, project.site)
    views = (
        tariff_view(project, name) for name, tariff in project.tariffs.items() if tariff.sheets
    )
    return [(e.sheet, printer.html(e.sheet)) for view in views for e in view.published]


def render(engine, site, sheet):
    printer = SheetPrinter(THEME, site, engine)
    return printer.pdf(printer.source(sheet, attachment_bytes(sheet)))


def page_texts(path):
    """Return the text of each page, line by line from the top, with single spaces."""
    return [" ".join(page.split()) for page in pdf_text(path, "-layout").split("\f")[:-1]]


def text_of(html):
    spaced = re.sub(r"</(td|th|div|p)>", r" \g<0>", html)
    return " ".join(BeautifulSoup(spaced, "html.parser").get_text().split())


def pdf_text(path, *options):
    require(shutil.which("pdftotext"), "Poppler")
    command = ["pdftotext", "-enc", "UTF-8", *options, str(path), "-"]
    return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
