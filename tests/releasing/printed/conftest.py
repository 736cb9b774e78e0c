"""Prints sheets as a release does, with each PDF engine."""

import pytest

from site_builder.loading.project import load_project
from site_builder.releasing.attachment import attachment_bytes
from site_builder.rendering.sheet_pdf import SheetPrinter
from tests.support import ROOT
from tests.support.sheets import THEME


@pytest.fixture(scope="session", params=["weasyprint", "typst"])
def pdf_of(request):
    printer = SheetPrinter(THEME, load_project(ROOT).site, request.param)
    return lambda sheet: printer.pdf(printer.source(sheet, attachment_bytes(sheet)))
