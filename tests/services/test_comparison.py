"""The table for the comparison site."""

import csv
from datetime import datetime

import openpyxl
import pytest

from tests.support.projects import SITE, edit, run, write_project

# By hand, with 19 % VAT: (27,000 × 0.10 + 15 × 54) × 1.19 ÷ 27,000 = 15.47 ct/kWh, and
# (288,000 × 0.10 + 160 × 54) × 1.19 ÷ 288,000 = 15.47 too, as all cases have 1,800 hours.
BASE = """
name: Basis
network:
  name: Nord
  state: Hessen
  town: "=Kassel"
  capacity_mw: 12.5
  chp_percent: 40
  fed_in_mwh: 2000
  delivered_mwh: 1750
  renewable_percent: 0
  primary_energy_factor: 0.70
  fuel_mix: {Erdgas: 100}
prices:
  AP: {unit: ct/kWh, formula: 10 + 0 * YEAR, adjusts: [01-01, 07-01]}
  GP: {unit: EUR/kW/a, net: 54.00}
sheets: {2025-01-01: , 2025-07-01: {draft: true}}
"""
# 20.00 × 1.19 = 23.80
OTHER = (
    "name: Öko\nnetwork: {%s}\nprices: {AP: {unit: ct/kWh, net: 20.00}}\nsheets: {2025-01-01: }\n"
)
HOUSE = "Einfamilienhaus in ct/kWh brutto"


@pytest.fixture
def folder(tmp_path):
    site = SITE + "base_url: https://example.org/\n"
    return write_project(tmp_path, {"site.yaml": site, "tariffs/basis.yaml": BASE})


def table(folder, *options, on="2025-02-01"):
    outcome = run(folder, "export", "comparison", "--on", on, "--out", folder / "t.csv", *options)
    assert outcome.status == 0, outcome.err
    lines = (folder / "t.csv").read_text("utf-8-sig").splitlines()
    return list(csv.DictReader(lines, delimiter=";")), outcome.err


def test_a_complete_row(folder):
    (row,), notes = table(folder)
    assert list(row.values()) == [
        *("Hessen", "'=Kassel", "Stadtwerke Musterstadt", "Nord", "https://example.org/basis/"),
        *("15,47", "15,47", "15,47", "01.01.2025", "halbjährlich", "12,5", "250", "12,5"),
        *("Erdgas 100 %", "0", "40", "0,70", "Basis", ""),
    ]
    assert notes == ""


def test_excel_has_numbers_dates_and_no_formula(folder):
    for name in ("a.xlsx", "b.xlsx"):
        run(folder, "export", "comparison", "--on", "01.02.2025", "--out", folder / name)
    assert (folder / "a.xlsx").read_bytes() == (folder / "b.xlsx").read_bytes()
    head, row = openpyxl.load_workbook(folder / "a.xlsx").active.rows
    cells = {title.value: cell for title, cell in zip(head, row, strict=True)}
    assert (cells[HOUSE].value, cells["Preisstand"].value) == (15.47, datetime(2025, 1, 1))
    assert (cells["Stadt"].value, cells["Stadt"].data_type) == ("=Kassel", "s")
    assert cells["Anteil erneuerbarer Energien in %"].value == 0


def test_a_draft_gives_no_prices(folder):
    (row,), notes = table(folder, on="2025-07-01")
    assert row[HOUSE] == row["Preisstand"] == ""
    assert "No sheet is in force on 2025-07-01" in notes


def test_a_tariff_with_only_drafts_has_no_row(folder):
    secret = (OTHER % "name: Geheim").replace("01: }", "01: {draft: true}}")
    rows, notes = table(write_project(folder, {"tariffs/neu.yaml": secret}))
    assert [row["Netz"] for row in rows] == ["Nord"]
    assert "neu.yaml:1: The tariff has no published sheet" in notes


def test_what_is_not_stated_is_named(folder):
    edit(folder / "content/tariffs/basis.yaml", "  chp_percent: 40\n", "")
    (row,), notes = table(folder)
    assert row["KWK-Anteil in %"] == ""
    assert "basis.yaml:1: Left empty: KWK-Anteil in %. Add under 'network': chp_percent." in notes


def test_tariffs_of_one_network_share_a_row(folder):
    write_project(folder, {"tariffs/oeko.yaml": OTHER % "name: NORD, capacity_mw: 12.50"})
    (row,), notes = table(folder)
    assert row[HOUSE] == "15,47" and "prices of 'Basis', not those of 'Öko'" in notes
    (row,), notes = table(folder, "--prefer", "oeko")
    assert (row[HOUSE], row["Bundesland"]) == ("23,80", "Hessen") and "differ" not in notes


def test_a_contradiction_is_named(folder):
    write_project(folder, {"tariffs/oeko.yaml": OTHER % "name: Nord, chp_percent: 55"})
    (row,), notes = table(folder)
    assert row["KWK-Anteil in %"] == "40" and "differ in chp_percent" in notes
