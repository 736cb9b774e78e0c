"""Sheets that strain the page."""

import gc

import pytest

from site_builder.loading.project import load_project
from site_builder.publishing.catalogue import tariff_view
from site_builder.releasing.attachment import attachment_bytes
from site_builder.rendering.sheet_pdf import SheetPrinter
from tests.support import ROOT
from tests.support.pdf_layout import layout_faults
from tests.support.projects import run, write_project
from tests.support.sheets import THEME, pdf_text
from tests.support.verapdf import violations

NAME = 'Wärme <Nord> & "Süd" {{ 7*7 }}'
TERMS = " + ".join(f"0.1 * Brennstoffindex{n}/Brennstoffindex{n}_0" for n in range(10))
SYMBOLS = ", ".join(
    f"Brennstoffindex{n}: 1{n}3.4567891234, Brennstoffindex{n}_0: 9{n}.7" for n in range(10)
)
VARIANTS = ", ".join(
    f"v{n}: {{name: Zähler {n}, symbols: {{P: {n}234567.89}}}}" for n in range(1, 41)
)
MONTHS = ", ".join(f"2025-{m:02}-01: {{net: {m}23456.78}}" for m in range(2, 13))
LARGE = f"""
name: '{NAME} Donaudampfschifffahrtsgesellschaftsfernwärmeversorgungsgebiet'
note: "15. Januar 2026: AP0*0,5*G [hier](javascript:alert(1)) <b>roh</b>"
layout: annual
sheets: {{2025-01-01: {{until: 2025-12-31}}}}
prices:
  AP: {{name: '=1+1', unit: ct/kWh, formula: 10 * ({TERMS}), symbols: {{{SYMBOLS}}}}}
  MP: {{unit: EUR/month, formula: P * (0.3 + 0.7 * 11/7), variants: {{{VARIANTS}}}}}
  GP: {{unit: EUR/a, net: 100, changes: {{{MONTHS}}}}}
  X: {{unit: Euro je angefangenem Trassenmeter Hausanschlussleitung, net: 140}}
"""


def built(folder, tariff):
    outcome = run(write_project(folder, {"tariffs/t.yaml": tariff}), "build", "--jobs", "1")
    assert (outcome.status, outcome.err) == (0, "")
    return folder / "public/t/2025-01-01/t-2025-01-01.pdf"


def test_twelve_periods_ten_terms_and_forty_variants_wrap_inside_the_page(tmp_path, caplog):
    pdf = built(tmp_path, LARGE)
    assert caplog.records == []
    assert layout_faults(pdf) == []
    text = " ".join(pdf_text(pdf).split())
    for typed in (
        NAME,
        "=1+1",
        "15. Januar 2026: AP0*0,5*G hier <b>roh</b>",
        "Zähler 40",
        "Dezember 2025",
    ):
        assert typed in text
    assert "183,4567891234 " in text and "Brennstoffindex8 " in text
    assert violations({"large": pdf.read_bytes()}) == {}


@pytest.mark.parametrize("prices", [16, 17, 18, 20])
def test_no_length_ends_on_a_nearly_empty_page(tmp_path, prices):
    lines = "".join(f"  P{n}: {{unit: EUR/a, net: 1}}\n" for n in range(prices))
    tariff = f"name: T\nfrom: 2025-01-01\nsheets: {{2025-01-01: }}\nprices:\n{lines}"
    assert layout_faults(built(tmp_path, tariff)) == []


def test_no_layout_outlives_its_pdf():
    """Pictures are kept between renders, and an SVG would hold its whole document."""
    project = load_project(ROOT)
    printer = SheetPrinter(THEME, project.site)
    sheet = tariff_view(project, "jan").published[0].sheet
    source = printer.source(sheet, attachment_bytes(sheet))

    def layouts():
        gc.collect()
        return sum(type(each).__name__ == "LayoutContext" for each in gc.get_objects())

    before = layouts()
    printer.pdf(source)
    assert layouts() <= before
