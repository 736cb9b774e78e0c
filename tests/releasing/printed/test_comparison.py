"""The built-in price tables: every true sheet passes, and every misprint in them is caught."""

import io
import re
from contextlib import contextmanager
from dataclasses import replace
from itertools import combinations

import pytest
from pypdf import PdfWriter

from site_builder.releasing.attachment import attached_calculation
from site_builder.releasing.printed import comparison, tags
from site_builder.releasing.printed.comparison import compare_printed_prices, compare_tags
from site_builder.releasing.printed.tags import read_tags
from tests.support import ROOT
from tests.support.cookbook import recipes
from tests.support.projects import write_project
from tests.support.sheets import printed_sheets

ARCHIVED = sorted((ROOT / "tests/fixtures/archive-1").rglob("sheet.pdf"))
# Names that begin alike or are alike, a remark that runs on, and variants named like prices.
CONFUSING = """
    name: Preise netto und brutto
    from: 2024-01-01
    layout: {layout}
    note: |
      | Preis | netto | brutto | Einheit |
      |---|---|---|---|
      | Arbeitspreis | 8,01 | 9,53 | ct/kWh |

      Grundpreis im Vorjahr: 90,00 netto, 107,10 brutto
    prices:
      AP: {{name: Arbeitspreis, unit: EUR/MWh, net: 100.00, description: Warmwasser und Heizung}}
      WW: {{name: Arbeitspreis Warmwasser, unit: ct/kWh, net: 12.00, billed: false}}
      CO2: {{name: CO₂-Preis, unit: ct/kWh, net: 0.50, changes: {{2024-07-01: {{net: 0.70}}}}}}
      GP: {{name: Grundpreis, unit: EUR/a, net: 400.00}}
      LP: {{name: Grundpreis, description: für die Leistung, unit: EUR/kW/a, net: 1234.50}}
      MP:
        name: Messpreis
        unit: EUR/a
        changes: {{2024-07-01: {{variants: {{II: {{net: 21.00}}}}}}}}
        variants:
          I: {{net: 11.00}}
          II: {{net: 20.00}}
          a: {{name: DN 2, note: 5 m³/h, net: 30.00}}
          b: {{name: DN 25, net: 40.00}}
          c: {{name: "2,5", net: 50.00}}
          d: {{name: Mahnung, net: 60.00}}
      M: {{name: Mahnung, unit: EUR, net: 2.50, vat: none}}
      R: {{name: Wiederinbetriebsetzungskostenpauschalennachlass, unit: EUR, net: -5.00}}
    sheets:
      2024-01-01: {sheet}
"""


def no_limit():
    pass


def figure_cells(document):
    """The cells with a figure in the tables of the section "Preise", row by row."""
    rows, inside = [], False

    def visit(tag):
        nonlocal inside
        if tag.role == "H2":
            inside = tag.text == "Preise"
        elif tag.role == "TR" and inside:
            cells = [cell for cell in tag.children if cell.role == "TD"]
            rows.append([cell for cell in cells if re.match(r"[−+]?\d", cell.text)])
        else:
            for child in tag.children:
                visit(child)

    visit(document)
    return [row for row in rows if row and row[0].text != "8,01"]  # that one is in a note


@contextmanager
def misprinted(texts):
    true_texts = {cell: cell.text for cell in texts}
    for cell, text in texts.items():
        cell.text = text
    yield
    for cell, text in true_texts.items():
        cell.text = text


def misprints(rows):
    for row in rows:
        for cell in row:
            yield {cell: re.sub(r"\d(?=\D*$)", lambda m: str((int(m[0]) + 3) % 10), cell.text)}
        if len(row) > 1 and row[0].text != row[1].text:
            yield {row[0]: row[1].text, row[1]: row[0].text}
    for one, other in combinations(rows[:9], 2):
        pairs = list(zip(one, other, strict=False))
        if any(a.text != b.text for a, b in pairs):
            yield {a: b.text for a, b in pairs} | {b: a.text for a, b in pairs}


def check_thoroughly(pdf):
    figures = attached_calculation(pdf).figures
    result = compare_printed_prices(pdf, figures)
    assert result.problems == []
    prices = {
        (value.label, period.first) for period in figures.stretches for value in period.values
    }
    assert result.agrees == dict.fromkeys(prices, True)

    document = read_tags(pdf, no_limit)
    rows = figure_cells(document)
    assert len(rows) >= len({label for label, _ in prices})
    for texts in misprints(rows):
        with misprinted(texts):
            assert compare_tags(document, figures, no_limit).problems, list(texts.values())


@pytest.mark.parametrize("file", ARCHIVED, ids=lambda file: "-".join(file.parts[-3:-1]))
def test_a_sheet_from_the_first_archive(file):
    check_thoroughly(file.read_bytes())


def only_prices(sheet):
    return replace(sheet, sections=sheet.sections[:1])


def test_the_sheets_of_the_example(pdf_of):
    for sheet, _ in printed_sheets(ROOT):
        check_thoroughly(pdf_of(only_prices(sheet)))


@pytest.mark.parametrize("recipe", recipes())
def test_the_sheets_of_the_cookbook(pdf_of, tmp_path, recipe):
    for sheet, _ in printed_sheets(write_project(tmp_path, recipes()[recipe])):
        check_thoroughly(pdf_of(only_prices(sheet)))


@pytest.mark.parametrize(
    ("layout", "sheet"), [("annex", ""), ("sheet", ""), ("annual", "{until: 2024-12-31}")]
)
def test_confusing_names(pdf_of, tmp_path, layout, sheet):
    write_project(tmp_path, {"tariffs/wirr.yaml": CONFUSING.format(layout=layout, sheet=sheet)})
    [(sheet, _)] = printed_sheets(tmp_path)
    check_thoroughly(pdf_of(sheet))


@pytest.mark.parametrize(
    ("printed", "is_right"), [("464,06", True), ("464,07", True), ("464,08", False)]
)
def test_a_years_sum_may_be_rounded_as_older_sheets_did(pdf_of, tmp_path, printed, is_right):
    # 99,45 × 1,07 = 106,4115 and 300,55 × 1,19 = 357,6545: 464,06 if each is rounded, else 464,07.
    tariff = """
        name: Jahr
        from: 2024-01-01
        prices: {GP: {name: Grundpreis, unit: EUR/a, net: 400.00}}
        sheets: {2024-01-01: {until: 2024-12-31}}
    """
    [(sheet, _)] = printed_sheets(write_project(tmp_path, {"tariffs/jahr.yaml": tariff}))
    document = read_tags(pdf_of(sheet), no_limit)
    with misprinted({figure_cells(document)[-1][-1]: printed}):
        assert (compare_tags(document, sheet.figures, no_limit).problems == []) is is_right


def test_pages_that_cannot_be_read_do_not_pass(monkeypatch):
    pdf = ARCHIVED[0].read_bytes()
    figures = attached_calculation(pdf).figures
    writer = PdfWriter()
    writer.add_blank_page(595, 842)
    writer.write(untagged := io.BytesIO())
    assert "cannot be read" in compare_printed_prices(untagged.getvalue(), figures).problems[0]
    monkeypatch.setattr(comparison, "MAX_SECONDS", -1)
    assert "takes too long" in compare_printed_prices(pdf, figures).problems[0]


def test_a_page_that_expands_without_bound_is_not_read(monkeypatch):
    pdf = ARCHIVED[0].read_bytes()
    figures = attached_calculation(pdf).figures
    monkeypatch.setattr(tags, "_MAX_PAGE_BYTES", 1000)
    assert "cannot be read" in compare_printed_prices(pdf, figures).problems[0]
