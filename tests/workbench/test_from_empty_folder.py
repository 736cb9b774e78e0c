"""From an empty folder to a signed sheet of the tariff "plus", touching nothing but the browser."""

from datetime import date
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from site_builder.loading.project import load_project
from tests.support import ROOT, routine_steps, tariff_steps
from tests.support.projects import run
from tests.support.routine_steps import click
from tests.support.tariff_steps import enter
from tests.support.workbench import browser_page

# The figures of the published sheet of 1 October 2024, net and gross.
PUBLISHED = [
    ("105.84", "125.95"),
    ("10.584", "12.59"),
    ("56.69", "67.46"),
    ("3.55", "4.22"),
    ("0.355", "0.42"),
    ("30.68", "36.51"),
    ("110.44", "131.42"),
    ("147.25", "175.23"),
    ("177.93", "211.74"),
    ("214.74", "255.54"),
    # The meters from 1 January 2025.
    ("82.84", "98.58"),
    ("220.88", "262.85"),
    ("382.85", "455.59"),
    ("462.62", "550.52"),
    ("558.32", "664.40"),
]
SHEET = "/2024-10-01/fernwaerme-plus-2024-10-01.pdf"
COST = {"Steht für": "andere Kosten"}
WAGES = {"E": {"Bezeichnung": "Stundenentgelt (TV-V)", **COST}, "I": COST}
WAGES["E_0"] = {"Bezeichnung": "Basisentgelt (TV-V)"}
# For each price: the steps that state its clause, its other fields, and those of its symbols.
CLAUSES = {
    "AP": (
        tariff_steps.type_plus_energy_price,
        {"Stelle im Vertrag": "Ziffer 1"},
        {
            "AP_0": {"Bezeichnung": "Basisarbeitspreis", "Einheit": "€/MWh"},
            "CO2": {"Gedruckt als": "CO₂", **COST},
            "CO2_0": {"Gedruckt als": "CO₂,₀"},
            **WAGES,
        },
    ),
    "GP": (
        tariff_steps.type_plus_capacity_price,
        {"Stelle im Vertrag": "Ziffer 2"},
        {"GP_0": {"Bezeichnung": "Basisgrundpreis", "Einheit": "€/kW/Jahr"}, **WAGES},
    ),
    "UP": (
        tariff_steps.type_plus_levy_price,
        {"Stelle im Vertrag": "Ziffer 3", "Zweite Einheit": "ct/kWh"},
        {
            "UF": {"Bezeichnung": "Umwandlungsfaktor von Gas in Wärme"},
            "GF": {"Bezeichnung": "Gestattungsentgelt", "Einheit": "€/MWh"},
        },
    ),
}


def set_up(page):
    enter(page, {"Name des Unternehmens": "Wärme Süd"})
    click(page, "button", "Projekt einrichten")
    click(page, "link", "Einstellungen")
    enter(page, {"PDF-Satz": "Typst"})
    click(page, "button", "Speichern")


def state_tariff(page, example):
    """State the tariff, with the running texts of the example's."""
    tariff_steps.new_tariff(page, "Fernwärme Plus", "01.04.2024")
    descriptions = {terms.price: terms.description for terms in example.all_terms()}
    for price, (type_clause, fields, symbols) in CLAUSES.items():
        type_clause(page)
        enter(page, {**fields, "Wofür der Preis gezahlt wird": descriptions[price]})
        for name, entries in symbols.items():
            tariff_steps.state_symbol(page, name, entries)
        tariff_steps.save(page)
    tariff_steps.add_plus_meters(page)
    data = {
        "Orte": "Innenstadt, Bahnhofsviertel, Weststadt",
        "Einleitung": example.description,
        "Wortlaut der Preisänderungsklausel": example.clause,
        "Überschrift": "Anlage PI",
        "Aufbau": "Anlage zum Vertrag",
        "Jahr der Kennzahlen": "2023",
        "Netzverluste in MWh": "41300",
        "Primärenergiefaktor": "0,27",
        "Erneuerbar in %": "58",
    }
    tariff_steps.state_tariff_data(page, data)


def download_sheet(page, downloads):
    """Build the site, and return the sheet's PDF out of the ZIP."""
    click(page, "button", "Website erstellen")
    with page.expect_download(timeout=180_000) as site:
        page.get_by_role("link", name="Website als ZIP herunterladen").click(timeout=180_000)
    with ZipFile(site.value.path()) as archive:
        (name,) = (name for name in archive.namelist() if name.endswith(SHEET))
        return archive.extract(name, downloads)


@pytest.mark.slow
def test_plus_is_stated_released_and_published(browser, tmp_path):
    folder = tmp_path / "Wärme Süd"
    folder.mkdir()
    example = load_project(ROOT).tariffs["plus"]
    with browser_page(browser, folder, date(2024, 9, 20)) as page:
        set_up(page)
        routine_steps.enter_plus_indices(page)
        state_tariff(page, example)
        key, certificate = routine_steps.download_test_key(page, tmp_path)
        routine_steps.create_draft(page, "Fernwärme Plus", "01.10.2024")
        for figure in ("105,84", "125,95"):
            expect(page.locator("#preise")).to_contain_text(figure)
        routine_steps.release_with_key(page, key)
        pdf = download_sheet(page, tmp_path)

    report = run(folder, "verify", pdf, "--trust", certificate, "--json").json
    assert report["ok"]
    assert [(price["net"], price["gross"]) for price in report["prices"]] == PUBLISHED
    (stated,) = load_project(folder).tariffs.values()
    for key in ("title", "layout", "places", "description", "start"):
        assert getattr(stated, key) == getattr(example, key)
    assert stated.clause.strip() == example.clause.strip()
    # April reads the base 2015 of the capital goods, and October the base 2021.
    april = run(folder, "prices", stated.id, "--on", "2024-04-01", "--json").json["prices"]
    assert [price["net"] for price in april[:3]] == ["111.90", "11.190", "56.32"]
