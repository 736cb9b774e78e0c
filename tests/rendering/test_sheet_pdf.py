"""Sheets that strain the page."""

import gc
import json
from collections import Counter

import pytest

from site_builder.loading.project import load_project
from site_builder.publishing.catalogue import tariff_view
from site_builder.releasing.attachment import attachment_bytes
from site_builder.rendering.sheet_pdf import SheetPrinter
from site_builder.sheets import german
from tests.support import ROOT
from tests.support.pdf_layout import body_words, layout_faults
from tests.support.projects import run, write_project
from tests.support.sheets import ENGINES, THEME, pdf_text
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


@pytest.fixture(params=ENGINES)
def built(request, tmp_path):
    def build(tariff):
        project = write_project(tmp_path, {"tariffs/t.yaml": tariff})
        options = ("--jobs", "1", "--today", "2025-01-01", "--pdf-engine", request.param)
        outcome = run(project, "build", *options)
        assert (outcome.status, outcome.err) == (0, "")
        return tmp_path / "public/t/2025-01-01/t-2025-01-01.pdf"

    return build


def tariff(**keys):
    fixed = {"GP": {"unit": "EUR/a", "net": "1"}}
    return json.dumps(
        {"name": "T", "from": "2025-01-01", "sheets": {"2025-01-01": {}}, "prices": fixed} | keys
    )


def words(prefix, count):
    return [f"{prefix}{number}x" for number in range(count)]


def assert_on_the_paper(pdf, expected):
    """Assert that each word stands inside the margins, at a place of its own."""
    assert layout_faults(pdf) == []
    found = {
        (number, round(left), round(top)): text
        for number, page in enumerate(body_words(pdf))
        for left, top, _, bottom, text in page
        if bottom < 283
    }
    assert set(expected) - set(found.values()) == set()


def test_twelve_periods_ten_terms_and_forty_variants_wrap_inside_the_page(built, caplog):
    pdf = built(LARGE)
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


def test_forty_terms_and_forty_variants_lose_nothing(built):
    names, variants = words("Index", 40), words("Zähler", 40)
    symbols = {name: f"1{n:02}.7" for n, name in enumerate(names)} | {"B": "97.3"}
    formula = f"10 * ({' + '.join(f'0.025 * {name}/B' for name in names)})"
    meters = {
        f"v{n}": {"name": name, "symbols": {"P": f"7{n:02}.13"}} for n, name in enumerate(variants)
    }
    prices = {
        "AP": {"unit": "ct/kWh", "formula": formula, "symbols": symbols},
        "MP": {"unit": "EUR/a", "formula": "P * 2", "variants": meters},
    }
    pdf = built(tariff(prices=prices))
    assert_on_the_paper(pdf, [*variants, *(f"1.4{2 * n:02},26" for n in range(40))])
    # Each stands in the table of symbols and in a formula.
    counts = Counter(word[4] for page in body_words(pdf) for word in page)
    assert [
        word for word in (*names, *(f"1{n:02},7" for n in range(40))) if counts[word] != 2
    ] == []


def test_notes_longer_than_a_page_lose_nothing(built):
    in_row, in_heading, in_note, in_table = (words(prefix, 75) for prefix in "abcd")
    variants = {"v": {"name": "klein", "net": "2"}, "w": {"name": "groß", "net": "3"}}
    prices = {
        "AP": {"unit": "EUR/MWh", "net": "1", "description": "\n\n".join(in_row)},
        "MP": {"unit": "EUR/a", "variants": variants, "description": "\n\n".join(in_heading)},
    }
    row = " ".join(f"{word} {'breit ' * 9}" for word in in_table)
    note = "\n".join(f"- {word}" for word in in_note)
    pdf = built(tariff(prices=prices, note=note, clause=f"|A|B|\n|-|-|\n|{row}|x|"))
    assert {"netto", "brutto", "0,12"} < {word[4] for word in body_words(pdf)[0]}
    assert_on_the_paper(pdf, [*in_row, *in_heading, *in_note, *in_table])


def test_twelve_columns_and_an_endless_word_lose_nothing(built):
    cells = [f"{month}4,5" for month in range(10, 22)]
    table = "\n".join(f"|{'|'.join(row)}|" for row in (german.MONTHS, "-" * 12, cells))
    pdf = built(tariff(clause=f"{table}\n\n{'W' * 150} {'M' * 500}"))
    assert_on_the_paper(pdf, cells)
    letters = "".join(word[4] for page in body_words(pdf) for word in page)
    assert "W" * 150 + "M" * 500 in letters


@pytest.mark.parametrize("prices", [16, 17, 18, 20])
def test_no_length_ends_on_a_nearly_empty_page(built, prices):
    lines = "".join(f"  P{n}: {{unit: EUR/a, net: 1}}\n" for n in range(prices))
    tariff = f"name: T\nfrom: 2025-01-01\nsheets: {{2025-01-01: }}\nprices:\n{lines}"
    assert layout_faults(built(tariff)) == []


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
