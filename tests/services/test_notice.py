"""The public notice. All expected figures are worked out by hand, beside the input."""

import io
import zipfile
from datetime import date
from pathlib import Path

import docx
import pytest
from pypdf import PdfReader

from site_builder.loading.project import load_project
from site_builder.services.notice import notice_file, prepare_notice
from tests.support import ROOT, stationery, verapdf
from tests.support.archives import withdraw
from tests.support.projects import SITE, run, write_project
from tests.support.releases import APRIL, FILES, GAS, OCTOBER, TARIFF, edit, release

TYPST = SITE + "pdf_engine: typst\nbase_url: https://example.org/preise/\n"


@pytest.fixture
def nord(tmp_path):
    write_project(tmp_path, {**FILES, "site.yaml": TYPST})
    edit(tmp_path, TARIFF, "    unit: EUR/MWh", "    unit: EUR/MWh\n    reference: Ziffer 7")
    return tmp_path


def fixed_prices(folder, prices, sheets="{2025-01-01: , 2025-07-01: }"):
    lines = "".join(f"  {line}\n" for line in prices)
    tariff = f"name: Netz Nord\nprices:\n{lines}sheets: {sheets}\n"
    return write_project(folder, {"site.yaml": TYPST, "tariffs/nord.yaml": tariff})


def export(folder, stand, name="notice.docx"):
    return run(folder, "export", "notice", "nord", stand, "--out", folder / name)


def plain(text):
    return " ".join(text.split())


def read(folder, stand):
    """Return the Word file's running text, and each row of its table of prices."""
    outcome = export(folder, stand)
    assert outcome.status == 0, outcome.err
    document = docx.Document(folder / "notice.docx")
    rows = [list(row.cells) for row in document.tables[0].rows]
    texts = [[plain(cell.text) for cell in dict.fromkeys(cells)] for cells in rows]
    return plain(" ".join(paragraph.text for paragraph in document.paragraphs)), texts


def test_a_change_by_the_clause(nord):
    edit(nord, TARIFF, " {draft: true}", "")
    text, rows = read(nord, OCTOBER)
    assert rows == [
        ["Preis", "bisher netto", "bisher brutto", "neu netto", "neu brutto"],
        ["Ab 1. Oktober 2024"],
        ["Arbeitspreis in ct/kWh", "11,500", "13,69", "13,000", "15,47"],
        ["dasselbe in €/MWh", "115,00", "136,85", "130,00", "154,70"],
        ["Unverändert bleiben"],
        ["Grundpreis in €/Jahr", "200,00", "238,00", "200,00", "238,00"],
    ]
    assert "(§ 24 Abs. 4 AVBFernwärmeV) berechnen wir: Arbeitspreis (Ziffer 7)." in text
    # Gas adds 10.00 and heat 5.00 of the 15.00 net.
    assert "Gaspreis (Brennstoff) +11,90" in text and "Wärmepreisindex +5,95" in text
    assert "Anteil der Brennstoffkosten an der Änderung: 66,7 %" in text
    # (27 × 130 + 200) × 1.19 and (27 × 115 + 200) × 1.19
    assert "4.414,90 € brutto statt 3.932,95 €. Das sind 481,95 € mehr (+12,3 %)." in text
    assert "https://example.org/preise/nord/2024-10-01/" in text
    assert "ENTWURF" not in text and "34,271" not in text


def test_a_first_sheet_claims_no_change(nord):
    text, rows = read(nord, APRIL)
    assert rows[0] == ["Preis", "netto", "brutto"]
    assert "statt" not in text and "3.932,95 € brutto." in text
    assert "There is no earlier sheet" in export(nord, APRIL).err


def test_a_draft_is_marked_and_a_later_broken_one_does_not_stop_it(nord):
    edit(nord, TARIFF, "{draft: true}", "{draft: true}\n  2025-04-01: {draft: true}")
    assert "ENTWURF: Öffentliche Bekanntmachung" in read(nord, OCTOBER)[0]
    assert docx.Document(nord / "notice.docx").sections[0].header.paragraphs[0].text == "ENTWURF"
    assert export(nord, "2025-04-01").status == 1


@pytest.mark.slow
def test_a_release_is_frozen_then_corrected_then_withdrawn(nord):
    edit(nord, TARIFF, " {draft: true}", "")
    release(nord, APRIL)
    release(nord, OCTOBER)
    before = read(nord, OCTOBER)
    edit(nord, GAS, "35.729", "45.729")
    assert read(nord, OCTOBER) == before
    release(nord, OCTOBER, "--correct", "Gaspreis falsch übertragen")
    text, rows = read(nord, OCTOBER)
    assert ["dasselbe in €/MWh", "115,00", "136,85", "140,00", "166,60"] in rows
    assert "Berichtigte Fassung: Gaspreis falsch übertragen" in text
    withdraw(nord, OCTOBER, tariff="nord")
    outcome = export(nord, OCTOBER, "late.docx")
    assert outcome.status == 1 and "is withdrawn" in outcome.err
    assert not (nord / "late.docx").exists()


def test_prices_that_begin_and_end(tmp_path):
    prices = [
        "AP: {name: Arbeitspreis, unit: ct/kWh, net: 10.00}",
        "B: {name: Bonus, unit: EUR/a, net: -50.00, until: 2025-06-30}",
        "Z: {name: Zuschlag, unit: '%', net: 10, of: AP, from: 2025-07-01}",
    ]
    text, rows = read(fixed_prices(tmp_path, prices), "2025-07-01")
    assert ["Bonus in €/Jahr entfällt · wird abgezogen", "−50,00", "−59,50", "–", "–"] in rows
    assert any(row[0] == "Zuschlag in % neu · Aufschlag auf „Arbeitspreis“" for row in rows)
    # 2970 × 1.19 and 2650 × 1.19
    assert "3.534,30 € brutto statt 3.153,50 €" in text
    assert "Gesamtpreis je kWh: +1,19 ct/kWh brutto. Ursache: Zuschlag (neu)." in text
    assert "§ 24" not in text


def test_a_change_of_vat_within_listed_periods(tmp_path):
    prices = ["AP: {name: Arbeitspreis, unit: ct/kWh, net: 10.00}"]
    fixed_prices(tmp_path, prices, "{2024-01-01: {until: 2024-12-31}}")
    text, rows = read(tmp_path, "2024-01-01")
    assert rows[-2:] == [
        ["Ab 1. April 2024"],
        ["Arbeitspreis in ct/kWh", "10,00", "10,70", "10,00", "11,90"],
    ]
    assert "Ab dem 1. April 2024 beträgt die Umsatzsteuer 19 % statt 7 %." in text
    # 45 % of the year's heat falls before April: 1215 × 1.07 + 1485 × 1.19
    assert "3.067,20 €" in text


def test_no_total_that_lacks_a_price(tmp_path):
    prices = [
        "AP: {name: Arbeitspreis, unit: ct/kWh, net: 10.00}",
        "GP: {name: Grundpreis, unit: EUR/m2/a, net: 3.00}",
    ]
    text, _ = read(fixed_prices(tmp_path, prices), "2025-07-01")
    assert "nennen wir nicht" in text and "€ brutto" not in text


def test_a_provisional_price_is_marked_on_both_sides(nord):
    edit(nord, "content/indices/heat.yaml", "111.0", "{value: 111.0, provisional: true}")
    assert "Arbeitspreis in ct/kWh vorläufig" in [row[0] for row in read(nord, APRIL)[1]]
    names = [row[0] for row in read(nord, OCTOBER)[1]]
    assert "Arbeitspreis in ct/kWh bisheriger Preis vorläufig" in names


def test_the_word_file_is_german_a4_and_repeatable(nord):
    export(nord, APRIL, "one.docx")
    export(nord, APRIL, "two.DOCX")
    assert (nord / "one.docx").read_bytes() == (nord / "two.DOCX").read_bytes()
    with zipfile.ZipFile(nord / "one.docx") as package:
        assert {entry.date_time[0] for entry in package.infolist()} == {1980}
    document = docx.Document(nord / "one.docx")
    page = document.sections[0]
    assert (round(page.page_width.mm), round(page.page_height.mm)) == (210, 297)
    assert document.styles.element.xpath("w:docDefaults//w:lang/@w:val") == ["de-DE"]
    assert document.tables[0].rows[0]._tr.xpath("w:trPr/w:tblHeader")
    assert {"Title", "Heading 1"} <= {paragraph.style.name for paragraph in document.paragraphs}


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("notice.doc", 2, "with .pdf or .docx"),
        ("content/releases/nord/2024-04-01/v1/sheet.pdf", 1, "content/ folder"),
        ("x/../static/notice.pdf", 1, "static/ folder"),
        ("public/notice.pdf", 1, "public/ folder"),
    ],
)
def test_refused_files(nord, name, status, words):
    outcome = export(nord, APRIL, name)
    assert outcome.status == status and words in outcome.err
    assert [path.name for path in nord.iterdir()] == ["content"]


def test_an_unknown_date_lists_the_sheets(nord):
    assert "2024-04-01, 2024-10-01" in export(nord, "2024-05-01").err


def test_a_file_that_is_held_open_is_named_and_kept(nord, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    (nord / "notice.docx").write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", refuse)
    outcome = export(nord, APRIL)
    assert outcome.status == 1 and "notice.docx" in outcome.err and "close it" in outcome.err
    assert (nord / "notice.docx").read_bytes() == b"old"
    assert sorted(path.name for path in nord.iterdir()) == ["content", "notice.docx"]


@pytest.mark.slow
def test_forty_variants_run_on_and_lose_nothing(tmp_path):
    variants = ", ".join(f"v{n}: {{name: Typ {n}, net: {100 + n}.00}}" for n in range(40))
    prices = [
        "AP: {name: Arbeitspreis, unit: ct/kWh, net: 10.00}",
        f"VP: {{name: Messpreis, unit: EUR/a, variants: {{{variants}}}}}",
    ]
    assert export(fixed_prices(tmp_path, prices), "2025-07-01", "notice.pdf").status == 0
    text = plain(" ".join(p.extract_text() for p in PdfReader(tmp_path / "notice.pdf").pages))
    assert all(f"Typ {n} in €/Jahr {100 + n},00" in text for n in range(40))
    assert "example.org" in text


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["typst", "weasyprint"])
def test_every_sheet_of_the_example_takes_one_page(engine):
    project = load_project(ROOT)
    for tariff in project.tariffs.values():
        for stand in tariff.sheets:
            notice = prepare_notice(project, tariff.id, stand)
            pdf, warnings = notice_file(project, notice, ".pdf", engine)
            reader = PdfReader(io.BytesIO(pdf))
            assert (len(reader.pages), warnings) == (1, []), (tariff.id, stand)
            assert not reader.attachments


@pytest.mark.slow
def test_both_engines_meet_the_standards_on_a_letterhead(nord):
    site = TYPST + "letterhead: paper.svg\n"
    write_project(nord, {"site.yaml": site, "paper.svg": stationery.svg()})
    project = load_project(nord)
    notice = prepare_notice(project, "nord", date(2024, 10, 1))
    pdfs = {name: notice_file(project, notice, ".pdf", name)[0] for name in ("typst", "weasyprint")}
    for pdf in pdfs.values():
        assert "/Stationery" in PdfReader(io.BytesIO(pdf)).pages[0]["/Resources"]["/XObject"]
    assert verapdf.violations(pdfs) == {}
