"""prices.json and prices.csv, of a sheet and of a tariff."""

import csv
import json
from datetime import date

import pytest

import site_builder
from tests.support.projects import SITE, run, write_project

TARIFF = """
name: "=1+1"
from: 2025-01-01
prices:
  AP:
    name: 'Wärme; "Süd"'
    unit: EUR/MWh
    also: ct/kWh
    adjusts: [01-01, 07-01]
    formula: 2 * G
    symbols: {G: {index: gas, mean: -1}}
  R: {name: "-Rabatt", unit: EUR/a, net: -1200.50}
  MP:
    name: "@Zähler"
    unit: EUR/a
    variants: {a: {name: "+klein", net: 50.00}}
    changes: {2025-07-01: {variants: {a: {net: 60.00}}}}
sheets:
  2025-01-01:
  2025-07-01:
  2026-01-01: {draft: true}
"""
GAS = """
unit: EUR/MWh
values:
  2024-12-02: 47.31
  2024-12-03: 52.69
  2025-06-02: 58.77
  2025-06-03: 61.23
  2025-12-01: 444.00
"""


def built(folder, today, tariff=TARIFF, **options):
    site = SITE + "withhold_quotes: true\n"
    write_project(folder, {"site.yaml": site, "tariffs/t.yaml": tariff, "indices/gas.yaml": GAS})
    out = folder / "out"
    site_builder.build(
        project=folder, out=out, pdf=False, today=date.fromisoformat(today), **options
    )
    return out / "t"


def data(folder):
    return json.loads((folder / "prices.json").read_bytes())


def table(folder):
    lines = (folder / "prices.csv").read_text(encoding="utf-8-sig").splitlines()
    return list(csv.reader(lines, delimiter=";"))


def spans(sheet, price):
    rows = (row for row in sheet["periods"] if row["id"] == price and row["unit"] != "ct/kWh")
    return [(row["from"], row["until"], row["net"]) for row in rows]


def test_a_sheets_json_is_that_of_the_prices_command_with_its_periods(tmp_path):
    sheet = data(built(tmp_path, "2025-08-01") / "2025-01-01")
    printed = run(tmp_path, "prices", "t", "--on", "2025-01-01", "--json").json
    assert {key: sheet[key] for key in printed} == printed
    assert (sheet["name"], sheet["valid_until"], sheet["version"]) == ("=1+1", "2025-06-30", 1)
    assert spans(sheet, "R") == [("2025-01-01", "2025-06-30", "-1200.50")]
    assert spans(sheet, "MP") == [
        ("2025-01-01", "2025-06-30", "50.00"),
        ("2025-07-01", None, "60.00"),
    ]


def test_a_yearly_sheet_keeps_its_own_vat_and_the_tariff_has_todays_period(tmp_path):
    yearly = TARIFF.partition("sheets:")[0] + "sheets: {2025-01-01: {until: 2025-12-31, vat: 7}}"
    folder = built(tmp_path, "2025-08-01", yearly)
    assert data(folder / "2025-01-01")["prices"][0]["gross"] == "107.00"
    assert data(folder)["prices"][0]["gross"] == "128.40"


@pytest.mark.parametrize(
    ("today", "current", "net", "statuses", "words"),
    [
        ("2024-12-31", None, [], ["announced", "announced"], {"angekündigt"}),
        (
            "2025-06-30",
            "2025-01-01",
            ["100.00"],
            ["announced", "current"],
            {"angekündigt", "aktuell"},
        ),
        ("2025-07-01", "2025-07-01", ["120.00"], ["current", "earlier"], {"aktuell", "abgelaufen"}),
        ("2026-01-01", None, [], ["earlier", "earlier"], {"abgelaufen"}),
    ],
)
def test_the_tariffs_files_say_what_is_current(tmp_path, today, current, net, statuses, words):
    folder = built(tmp_path, today)
    tariff = data(folder)
    assert (tariff["on"], tariff["current_sheet"]) == (today, current)
    assert [row["net"] for row in tariff["prices"][:1]] == net
    assert [sheet["status"] for sheet in tariff["sheets"]] == statuses
    assert {row[-1] for row in table(folder)[1:]} == words


def test_the_history_has_each_day_once(tmp_path):
    sheets = data(built(tmp_path, "2025-08-01"))["sheets"]
    assert [spans(sheet, "MP") for sheet in sheets] == [
        [("2025-07-01", "2025-12-31", "60.00")],
        [("2025-01-01", "2025-06-30", "50.00")],
    ]


def test_csv_suits_excel_and_keeps_names_as_text(tmp_path):
    raw = (built(tmp_path, "2025-08-01") / "2025-07-01/prices.csv").read_bytes()
    lead = "'=1+1;01.07.2025;1;01.07.2025;31.12.2025"
    assert raw.decode().split("\r\n") == [
        "\ufeffTarif;Preisblatt vom;Fassung;Gültig ab;Gültig bis;Kennung;Preis;Variante;Einheit;"
        "Netto;USt. in %;Brutto",
        f'{lead};AP;"Wärme; ""Süd""";;€/MWh;120,00;19;142,80',
        f'{lead};AP;"Wärme; ""Süd""";;ct/kWh;12,000;19;14,28',
        f"{lead};R;'-Rabatt;;€/Jahr;-1200,50;19;-1428,60",
        f"{lead};MP.a;'@Zähler;'+klein;€/Jahr;60,00;19;71,40",
        "",
    ]


def test_neither_a_draft_nor_a_withheld_quote_gets_out(tmp_path):
    folder = built(tmp_path, "2026-02-01", drafts=True)
    names = ["prices.json", "prices.csv", "embed.html", "fragment.html", "feed.xml", "../feed.xml"]
    names += [
        f"{day}/prices.{kind}" for day in ("2025-01-01", "2025-07-01") for kind in ("json", "csv")
    ]
    assert data(folder / "2026-01-01")["prices"][0]["net"] == "888.00"
    for name in names:
        text = (folder / name).read_text(encoding="utf-8").replace(",", ".")
        assert not [x for x in ("888.00", "88.80", "47.31", "52.69", "58.77", "61.23") if x in text]
