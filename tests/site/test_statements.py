"""Marks and notes that must stand wherever a figure does."""

import json

import pytest

from site_builder.releasing.attachment import attachment_bytes
from tests.support.projects import run, write_project
from tests.support.sheets import printed_sheets, text_of
from tests.support.site import built, parsed, rows, words

LICENCE = "https://www.govdata.de/dl-de/by-2-0"
DATA_SET = "https://genesis.destatis.de/datenbank/online/table/61241-0004"
INDEX = """
name: Gasindex
base: 2021
source: {publisher: Statistisches Bundesamt, table: 61241-0004}
values:
  2024-11: 100.0
  2024-12: 100.0
  2025-05: 105.0
  2025-06: {value: 106.6, provisional: true}
"""
# In July 10.58 + 0.3549 = 10.9349, and × 1.19 = 13.01; the gross parts are 12.59 and 0.4223.
TARIFF = """
name: Nord
network:
  fed_in_mwh: 7000
  delivered_mwh: 6150
  co2_g_per_kwh: 143
  fuel_mix: {"Holz <b>": 70, Erdgas: 30}
prices:
  AP:
    name: Arbeitspreis
    unit: ct/kWh
    adjusts: [01-01, 07-01]
    formula: 10 * G/100
    symbols: {G: {index: gas, mean: -2..-1, role: fuel}}
  U: {name: Umlage, unit: ct/kWh, net: 0.3549, round: {gross: 4}}
  GP:
    name: Grundpreis
    unit: EUR/kW/a
    banding: zones
    variants:
      a: {name: bis 10 kW, up_to: 10 kW, net: 50.00}
      b: {name: bis 50 kW, up_to: 50 kW, net: 40.00}
      c: {net: 30.00}
sheets: {2025-01-01: , 2025-07-01: }
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    files = {"tariffs/t.yaml": TARIFF, "indices/gas.yaml": INDEX}
    return write_project(tmp_path_factory.mktemp("statements"), files)


@pytest.fixture(scope="module")
def site(project):
    return built(project, "--today", "2025-07-01")


def marked(element):
    return [row[0].split()[0] for row in rows(element) if "vorläufig" in row[0].lower()]


@pytest.mark.parametrize(
    ("page", "table"), [("t", ".board"), ("t/2025-07-01", "#preise"), ("t/embed.html", "table")]
)
def test_tables_mark_a_provisional_price_and_its_total_and_explain_the_total(site, page, table):
    document = parsed(site / page)
    assert sorted(marked(document.select_one(table))) == ["Arbeitspreis", "Gesamtpreis"]
    assert "Ein vorläufiger Preis beruht" in words(document)
    assert "weicht er von der Summe der einzeln gerundeten Bruttopreise ab" in words(document)


def test_start_page_history_and_feed_mark_it(site):
    prices = parsed(site).select(".card.tariff dt")
    assert ["vorläufig" in words(price) for price in prices] == [True, False]
    history = parsed(site / "t/verlauf").select_one("table.history")
    assert marked(history) == ["01.07.2025"]
    assert "Arbeitspreis: 12,59\u00a0ct/kWh (vorläufig) statt 11,90" in (
        site / "t/feed.xml"
    ).read_text("utf-8")


def test_data_files_and_the_command_mark_it(site, project):
    prices = json.loads((site / "t/prices.json").read_text("utf-8"))["prices"]
    assert [row["id"] for row in prices if row["provisional"]] == ["AP"]
    for file in ("t/prices.csv", "t/2025-07-01/prices.csv"):
        head, first, second, *_ = (site / file).read_text("utf-8-sig").splitlines()
        assert [line.split(";")[-1] for line in (head, first, second)] == [
            "Hinweis",
            "vorläufig",
            "",
        ]
    assert "provisional index values: AP." in run(project, "prices", "t", "--on", "2025-07-01").out


def test_a_final_price_is_not_marked(site):
    assert "vorläufig" not in words(parsed(site / "t/2025-01-01"))
    assert "Hinweis" not in (site / "t/2025-01-01/prices.csv").read_text("utf-8")


def test_a_total_that_adds_up_needs_no_note(tmp_path):
    tariff = TARIFF.replace("net: 0.3549, round: {gross: 4}", "net: 1.00")
    write_project(tmp_path, {"tariffs/t.yaml": tariff, "indices/gas.yaml": INDEX})
    assert not any("einzeln gerundet" in html for _, html in printed_sheets(tmp_path))


@pytest.mark.parametrize("page", ["indizes", "indizes/gas", "t/2025-07-01"])
def test_pages_with_values_of_destatis_carry_its_licence_once(site, page):
    document = parsed(site / page)
    links = [link["href"] for link in document.select("a[href]")]
    assert links.count(LICENCE) == 1 and DATA_SET in links
    assert "Datenlizenz Deutschland – Namensnennung – Version 2.0" in words(document)
    assert "eigene Berechnung" in words(document)


def test_the_pdf_its_attachment_and_the_data_carry_the_licence(site, project):
    sheet, html = printed_sheets(project)[-1]
    assert LICENCE in text_of(html) and DATA_SET in text_of(html)
    for data in (attachment_bytes(sheet), (site / "t/2025-07-01/prices.json").read_bytes()):
        (note,) = json.loads(data)["licences"]
        assert (note["licence_url"], note["data_set"]) == (LICENCE, DATA_SET)


def test_other_publishers_get_no_such_note(tmp_path):
    index = INDEX.replace("Statistisches Bundesamt", "Statistisches Landesamt")
    write_project(tmp_path, {"tariffs/t.yaml": TARIFF, "indices/gas.yaml": index})
    assert not any("Datenlizenz" in html for _, html in printed_sheets(tmp_path))


@pytest.mark.parametrize("page", ["t", "t/2025-07-01"])
def test_losses_come_with_what_they_are_a_share_of(site, page):
    text = words(parsed(site / page).select_one("#netz"))
    assert all(fact in text for fact in ("850", "7.000", "6.150", "12,1 %", "143", "Holz <b> 70 %"))


@pytest.mark.parametrize("page", ["t", "t/2025-07-01", "t/embed.html"])
def test_a_band_is_not_repeated_after_a_name_that_states_it(site, page):
    text = words(parsed(site / page))
    assert "bis 50 kW über 10 kW " in text
    assert "bis 10 kW bis 10 kW" not in text and "über 10 kW bis 50 kW" not in text


def test_the_embedded_table_of_a_later_day_has_its_own_notes(project, tmp_path):
    page = parsed(built(project, "--today", "2025-06-01", out=tmp_path / "site") / "t/embed.html")
    tables = page.select("table")
    assert len(tables) > 1
    for table in tables:
        note = table.find_next_sibling("p").decode()
        assert ("vorläufiger Preis" in note) == ("vorläufig" in table.decode())
