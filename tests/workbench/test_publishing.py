"""The overview's next step, and building the site."""

import time
from datetime import date
from io import BytesIO
from zipfile import ZipFile

import pytest

from tests.support.projects import SITE, edit, run, write_project
from tests.support.workbench import client_for, form_values

TODAY = date(2024, 12, 10)
TARIFF = """
name: Nord
from: 2024-01-01
vat: 19
prices: {AP: {unit: EUR/MWh, formula: 80 * G / 100, adjusts: [01-01]}}
symbols: {G: {index: gas, mean: -3..-2}}
sheets:
  2024-01-01:
"""
GAS = "name: Erdgas\nvalues:\n  2023-10: 100\n  2023-11: 110\n  2024-10: 120\n"
NOVEMBER = "  2024-11: 130\n"


@pytest.fixture
def folder(tmp_path):
    site = f"{SITE}pdf_engine: typst\n"
    files = {"site.yaml": site, "tariffs/nord.yaml": TARIFF, "indices/gas.yaml": GAS}
    return write_project(tmp_path, files)


@pytest.fixture
def client(folder):
    return client_for(folder, TODAY)


def words(tag):
    return " ".join(tag.get_text(" ").split())


def card(client, name="Nord"):
    (found,) = (card for card in client.page("/").select(".standing") if card.h2.text == name)
    assert len(found.select(".button")) == 1
    return found


def build(client):
    client.post("/veroeffentlichen/")
    while client.get("/veroeffentlichen/fortschritt").json["running"]:
        time.sleep(0.05)
    return words(client.page("/veroeffentlichen/").main)


def test_the_button_follows_the_routine(client, folder):
    text = words(card(client))
    assert "Stand 01.01.2024 bis 31.12.2024" in text and "01.01.2025 in 22 Tagen" in text
    assert text.endswith("Erdgas: 11/24 Indexwerte eintragen")
    write_project(folder, {"indices/gas.yaml": GAS + NOVEMBER})
    assert form_values(card(client).form) == {"tariff": "nord", "stand": "2025-01-01"}
    write_project(folder, {"tariffs/nord.yaml": f"{TARIFF}  2025-01-01: {{draft: true}}\n"})
    assert card(client).select_one(".button")["href"] == "/preisblaetter/nord/2025-01-01/"
    assert run(folder, "release", "nord", "2025-01-01", "--unsigned", "--yes").status == 0
    text = words(card(client))
    assert "Angekündigt Stand 01.01.2025" in text and text.endswith("Veröffentlichen")


def test_a_change_between_adjustments_needs_no_later_values(folder):
    edit(folder / "content/tariffs/nord.yaml", "vat: 19\n", "")  # the legal rate rose in April
    text = words(card(client_for(folder, date(2024, 3, 2))))
    assert "01.04.2024 in 30 Tagen" in text and text.endswith("Entwurf anlegen")


def test_a_draft_that_lacks_values_hides_no_published_sheet(client, folder):
    write_project(folder, {"tariffs/nord.yaml": f"{TARIFF}  2025-01-01: {{draft: true}}\n"})
    text = words(card(client))
    assert "Stand 01.01.2024" in text and text.endswith("Indexwerte eintragen")


def test_building_gives_a_zip_and_says_what_changed(client, folder):
    assert "noch nicht erstellt" in words(client.page("/").main)
    result = build(client)
    assert "Am 01.01.2025 muss sie neu erstellt" in result and "01.01.2024 neu" in result
    site = ZipFile(BytesIO(client.get("/veroeffentlichen/website.zip").data))
    assert "84,00" in site.read("nord/2024-01-01/index.html").decode()  # 80 × 105 / 100
    assert site.read("nord/preisblatt.pdf").startswith(b"%PDF")
    assert "alles gleich geblieben" in build(client)

    assert "Seit dem 01.01.2025" in words(client_for(folder, date(2025, 1, 1)).page("/").main)
    edit(folder / "content/indices/gas.yaml", "110", "112")
    assert "nicht mehr aktuell" in words(client.page("/").main)
    assert client.get("/veroeffentlichen/website.zip").status_code == 422
    assert "01.01.2024 geändert" in build(client)
    (folder / "public/index.html").unlink()
    assert "außerhalb der Werkbank" in words(client.page("/").main)
    assert client.get("/veroeffentlichen/website.zip").status_code == 422


def test_days_without_a_sheet_are_named_after_a_build(folder):
    result = build(client_for(folder, date(2025, 2, 1)))
    assert "kein gültiges Preisblatt: Nord: ab 1. Januar 2025" in result


def test_a_withdrawn_sheet_is_up_for_review_again(client, folder):
    assert run(folder, "release", "nord", "2024-01-01", "--unsigned", "--yes").status == 0
    assert "freigegeben ohne Signatur" in words(card(client))
    assert run(folder, "withdraw", "nord", "2024-01-01", "--reason", "Irrtum", "--yes").status == 0
    assert card(client).select_one(".button")["href"] == "/preisblaetter/nord/2024-01-01/"


def test_half_finished_files_are_left_out_and_named(client, folder):
    unfinished = {
        "tariffs/sued.yaml": "name: Süd\nsheets: {2025-01-01: {draft: true}}\n",
        "tariffs/ost.yaml": "name: [",
        "indices/holz.yaml": "values: viel\n",
    }
    write_project(folder, unfinished)
    assert words(card(client, "Süd")).endswith("Tarif bearbeiten")
    result = build(client)
    assert "Website ist aktuell" in result
    assert "Tarif „ost“ Tarif „Süd“ Index „holz“" in result
    assert run(folder, "build", "--today", TODAY).status == 1  # also after that cached build


@pytest.mark.parametrize(
    "files",
    [
        {"tariffs/nord.yaml": f"{TARIFF}vatt: 7\n"},
        {"tariffs/nord.yaml": f"{TARIFF}name: ["},
        {"tariffs/nord.yaml": TARIFF.replace("sheets", "sheet")},
        {"tariffs/nord.yaml": "name: Nord\n", "releases/nord/register.txt": ""},
        {"tariffs/nord.yaml": "name: Nord\n", "../public/nord/index.html": ""},
        {"indices/gas.yaml": "values: viel\n"},
        {"indices/holz.yaml": "withhold_quotes: true\nvalues: viel\n"},
        {"pages/impressum.md": "\x01"},
        {"site.yaml": "publisher: {}\n"},
    ],
)
def test_nothing_that_customers_would_miss_is_left_out(client, folder, files):
    write_project(folder, files)
    assert "So lässt sich die Website nicht erstellen" in build(client)
    assert not (folder / "public/index.html").exists()
