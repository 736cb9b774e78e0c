"""How long a PDF is, and where its pages break."""

import io
import json
import os
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
import yaml
from pypdf import PdfReader

from site_builder.loading.project import load_project
from site_builder.publishing.catalogue import tariff_view
from site_builder.rendering.pdf import length, spacing
from site_builder.rendering.pdf.typst import renderer as typst_renderer
from site_builder.rendering.print_layout import continued
from site_builder.sheets.document import Paragraph
from tests.example.test_published_figures import missing_from
from tests.support import ROOT
from tests.support.calculator_reader import redo_worked_lines
from tests.support.pdf_layout import layout_faults
from tests.support.projects import write_project
from tests.support.sheets import ENGINES, page_texts, printed_sheets, render, text_of

REFERENCE = os.environ.get("SITE_BUILDER_REFERENCE")
SHOWN = yaml.safe_load((ROOT / "tests/example/published.yaml").read_text("utf-8"))["shown"]
MOST_PAGES = {
    "plus/2024-10-01": 3,
    "jan/2020-10-01": 2,
    "kandern/2024-07-01": 4,
    "allgemein/2024-01-01": 4,
}
# Each price's name, with the number of its symbols. Their values, such as 711,1, name the price.
PRICES = {"Alphapreis": 4, "Betapreis": 14, "Gammapreis": 7}


def clause(number, name, count):
    values = {f"S{number}x{n}": f"7{number}{n}.{number}" for n in range(count)}
    variants = {f"v{n}": {"name": f"{name[:4]}stufe{n}", "symbols": {"B": n}} for n in (1, 2, 3)}
    formula = f"B * ({' + '.join(values)})"
    keys = {"formula": formula, "symbols": values, "variants": variants}
    return {"name": name, "unit": "EUR/a", **keys}


def with_lines(sheet, count):
    """Return the sheet with more lines below its prices, which move all that follows."""
    prices, *others = sheet.sections
    lines = (Paragraph(f"Zeile {number}") for number in range(count))
    return replace(sheet, sections=(replace(prices, blocks=(*prices.blocks, *lines)), *others))


@pytest.fixture(scope="module")
def three_prices(tmp_path_factory):
    prices = {f"P{n}": clause(n, *price) for n, price in enumerate(PRICES.items(), 1)}
    tariff = {"name": "T", "from": "2025-01-01", "sheets": {"2025-01-01": {}}, "prices": prices}
    files = {"tariffs/t.yaml": json.dumps(tariff)}
    project = load_project(write_project(tmp_path_factory.mktemp("breaks"), files))
    return project.site, tariff_view(project, "t").published[0].sheet


@pytest.mark.parametrize("engine", ENGINES)
def test_wherever_pages_break_a_calculation_keeps_its_title(
    engine, three_prices, tmp_path, monkeypatch
):
    for module in (spacing, length):  # another spacing would dodge some breaks
        monkeypatch.setattr(module, "BEST_GAIN", 0)
    site, sheet = three_prices
    repeated = set()
    for lines in range(0, 48, 3):
        (path := tmp_path / "sheet.pdf").write_bytes(render(engine, site, with_lines(sheet, lines)))
        faults = layout_faults(path, ["Preise", "So werden die Preise berechnet"])
        assert [fault for fault in faults if "nearly empty" not in fault] == []
        pages = page_texts(path)
        for number, (name, count) in enumerate(PRICES.items(), 1):
            worked = rf"S{number}x\d|7{number}\d+,{number}\b|\bP{number} ="
            first, *later = [page for page in pages if re.search(worked, page)]
            assert re.search(rf"{name} gültig ab [^=]* P{number} =.* Zeichen Bedeutung", first), (
                lines
            )
            assert [page for page in pages if f"{name} (Fortsetzung)" in page] == later, lines
            repeated |= {name} if later else set()
            if count < 10:
                rows = re.findall(rf"S{number}x\d Fester Wert", first)
                assert len(rows) == count, lines
    assert repeated >= {"Alphapreis", "Betapreis"}


def test_a_continued_title_names_the_price_and_its_period():
    assert continued([]) == ""
    assert continued(["Quellen"]) == "Quellen (Fortsetzung)"
    assert continued(["Rechnung", "Arbeitspreis", "Mai"]) == "Arbeitspreis, Mai (Fortsetzung)"
    assert len(continued(["W" * 500])) < 90


@pytest.mark.parametrize(
    ("layouts", "chosen"),
    [
        ({"": (3, 0.5)}, ""),
        ({"": (3, 0.25), "tight": (2, 0.99)}, "tight"),
        ({"": (3, 0.25), "tight": (3, 0.22)}, ""),
        ({"": (3, 0.1), "tight": (3, 0.05), "loose": (3, 0.4)}, "loose"),
        ({"": (3, 0.1), "tight": (3, 0.05), "loose": (4, 0.3)}, ""),
    ],
)
def test_another_spacing_saves_a_page_or_fills_the_last(layouts, chosen):
    assert spacing.best_layout(lambda name: (name, *layouts[name])) == chosen


@pytest.mark.parametrize(
    ("layouts", "chosen"),
    [
        ({"tight": (2, 0.97)}, "tight"),
        # The guess is wrong: the normal spacing needs no more pages than the tight one.
        ({"tight": (2, 0.7), "": (2, 0.9)}, ""),
        ({"tight": (3, 0.4), "": (3, 0.6)}, ""),
        ({"tight": (3, 0.05), "": (3, 0.1), "loose": (3, 0.4)}, "loose"),
        ({"tight": (2, 0.8), "": (3, 0.1)}, "tight"),
    ],
)
def test_tight_spacing_can_go_first_and_no_spacing_is_tried_twice(layouts, chosen):
    tried = []

    def lay_out(name):
        tried.append(name)
        return name, *layouts[name]

    assert spacing.best_layout(lay_out, tight_first=True) == chosen
    assert tried == list(layouts)


def test_the_estimate_spares_the_example_a_second_layout(monkeypatch):
    tried = []

    def recording(lay_out, *options):
        tried.append(spacings := [])
        return spacing.best_layout(lambda name: spacings.append(name) or lay_out(name), *options)

    monkeypatch.setattr(typst_renderer, "best_layout", recording)
    site = load_project(ROOT).site
    for sheet, _html in printed_sheets(ROOT):
        render("typst", site, sheet)
    assert [""] in tried and ["tight"] in tried
    assert sum(len(spacings) > 1 for spacings in tried) <= len(tried) / 5


def printed(folder, formula, symbols):
    tariff = f"""
        name: T
        from: 2025-01-01
        sheets: {{2025-01-01: }}
        adjusts: [01-01]
        prices: {{AP: {{unit: ct/kWh, formula: "{formula}", symbols: {symbols}}}}}
    """
    index = "{{name: {}, source: {{publisher: Amt}}, values: {{2023: 100, 2024: 110}}}}"
    files = {f"indices/{name.lower()}.yaml": index.format(name) for name in ("Gas", "Holz")}
    return printed_sheets(write_project(folder, {"tariffs/t.yaml": tariff, **files}))[0][1]


def test_short_steps_run_on_and_can_still_be_redone(tmp_path):
    html = printed(tmp_path, "2 * (1 + 0.5 * A)", "{A: 3}")
    assert "AP = 2 × (1 + 0,5 × 3) = 2 × (1 + 1,5) = 2 × 2,5" in text_of(html)
    assert redo_worked_lines(html)[0][0] == 5


def test_an_index_and_its_source_are_named_once(tmp_path):
    now, base = "mean: previous year", "mean: 2023"
    symbols = (
        f"{{G: {{index: gas, {now}}}, G_0: {{index: gas, {base}}}, "
        f"H: {{index: holz, {now}}}, B: {{index: gas, {base}}}}}"
    )
    text = text_of(printed(tmp_path, "5 * G/G_0 + 5 * H/B", symbols))
    assert re.search(r"G Gas [^,]*2024 110 G0 Basiswert [^,]*2023 100", text)
    assert "B Gas, Basiswert" in text  # another index than that of the symbol above
    assert "Gas; Holz Amt" in text and text.count("Amt") == 1


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    if not REFERENCE:
        pytest.skip("SITE_BUILDER_REFERENCE names no folder")
    folder = tmp_path_factory.mktemp("reference")
    shutil.copytree(Path(REFERENCE) / "content", folder / "content", copy_function=shutil.copyfile)
    return load_project(folder)


def reference_sheet(project, name):
    tariff, stand = name.split("/")
    return next(e.sheet for e in tariff_view(project, tariff).published if str(e.stand) == stand)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", MOST_PAGES)
def test_the_reference_sheets_are_short_with_room_to_spare(engine, name, reference, tmp_path):
    sheet = reference_sheet(reference, name)
    (path := tmp_path / "sheet.pdf").write_bytes(render(engine, reference.site, sheet))
    pages = page_texts(path)
    assert len(pages) <= MOST_PAGES[name]
    assert missing_from(" ".join(pages), SHOWN[name]) == []
    assert layout_faults(path) == []
    longer = render(engine, reference.site, with_lines(replace(sheet, draft=True), 4))
    assert len(PdfReader(io.BytesIO(longer)).pages) <= MOST_PAGES[name]
    prices_only = render(engine, reference.site, replace(sheet, pdf_sections=("prices",)))
    assert len(PdfReader(io.BytesIO(prices_only)).pages) == 1
