"""The example's PDFs from both engines: format, bookmarks, fonts, tags and archival profiles."""

import json

import pytest
from pypdf import PdfReader

from tests.support.pdf_layout import layout_faults
from tests.support.pdf_tags import cell_headers, read_tags
from tests.support.sheets import pdf_text
from tests.support.verapdf import violations


@pytest.fixture
def pdfs(site_of_each_engine):
    found = sorted(site_of_each_engine.glob("*/*/*.pdf"))
    assert len(found) >= 5
    return found


@pytest.fixture
def plus(site_of_each_engine):
    return site_of_each_engine / "plus/2024-10-01/plus-2024-10-01.pdf"


def test_each_is_pdf_a_and_pdf_ua(pdfs):
    assert violations({path.stem: path.read_bytes() for path in pdfs}) == {}


def test_nothing_is_cut_off_stranded_or_nearly_empty(pdfs):
    for path in pdfs:
        headings = [tag.text for tag in read_tags(path.read_bytes()).all("H2", "H3", "H4")]
        assert layout_faults(path, [*headings, "Rechnung", "Formel"]) == [], path.name


def test_every_page_is_a4_with_stand_and_number(plus):
    reader, texts = PdfReader(plus), pdf_text(plus).split("\f")[:-1]
    for number, (page, text) in enumerate(zip(reader.pages, texts, strict=True), 1):
        assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
        assert f"Seite {number} von {len(texts)}" in text
        assert "Stand" in text and "1. Oktober 2024" in text
    assert "Am Heizwerk 1 · 01234 Musterstadt" in texts[0]
    assert "125,95" in texts[0] and "664,40" in texts[0]


def test_bookmarks_and_embedded_fonts(plus):
    reader = PdfReader(plus)
    assert "Ziffer 2: Grundpreis" in str(reader.outline)
    fonts = reader.pages[0]["/Resources"]["/Font"].values()
    assert fonts and all("/FontFile2" in f["/DescendantFonts"][0]["/FontDescriptor"] for f in fonts)


def test_each_price_cell_has_its_true_headers(plus):
    headers = dict(cell_headers(read_tags(plus.read_bytes()).all("Table")[0]))
    assert "netto" in headers["105,84"] and "brutto" not in headers["105,84"]
    assert "brutto" in headers["125,95"]
    assert any(name.startswith("Arbeitspreis") for name in headers["125,95"])
    meters = dict(cell_headers(read_tags(plus.read_bytes()).all("Table")[1]))
    assert {"bis 31.12.2024", "brutto"} < set(meters["36,51"])
    assert {"ab 01.01.2025", "netto"} < set(meters["82,84"])


def test_each_formula_is_spoken(plus):
    spoken = [tag.alt for tag in read_tags(plus.read_bytes()).all("Formula")]
    assert "UP gleich Klammer auf GS plus RB Klammer zu geteilt durch UF plus GF" in spoken
    assert "GP gleich 56,692692 gerundet 56,69 Euro je Kilowatt je Jahr" in spoken


def test_it_carries_its_calculation(plus):
    (data,) = PdfReader(plus).attachments["preisberechnung.json"]
    value = json.loads(data)["figures"]["stretches"][1]["values"][0]
    assert value["calculation"]["formula"] == "GP_0 * (0.50 * E/E_0 + 0.50 * I/I_0)"
    assert value["rows"] == [{"unit": "EUR/kW/a", "net": "56.69", "gross": "67.46"}]


@pytest.mark.parametrize("site_of_each_engine", ["typst"], indirect=True)
def test_the_engines_print_the_same_text_and_tags(pdfs, example_site):
    def contents(path):
        tags = read_tags(path.read_bytes())
        return (
            "".join(tags.text.split()),
            [(tag.role, "".join(tag.text.split())) for tag in tags.all("H1", "H2", "H3", "H4")],
            [tag.alt for tag in tags.all("Formula", "Figure")],
            ["".join(str(cell).split()) for cell in cell_headers(tags)],
            dict(PdfReader(path).attachments),
        )

    for path in pdfs:
        assert contents(path) == contents(example_site.joinpath(*path.parts[-3:])), path.name
