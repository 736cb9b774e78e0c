"""The three standard cases, as they stand on a tariff's page."""

from datetime import date

from bs4 import BeautifulSoup

import site_builder
from tests.support.projects import write_project

WORK = "  AP: {name: Arbeitspreis, unit: ct/kWh, net: 10.00}\n"


def page_of(folder, prices, sheet="", more=""):
    tariff = f"name: Nord\nprices:\n{prices}sheets:\n  2025-01-01: {sheet}\n{more}"
    write_project(folder, {"tariffs/nord.yaml": tariff})
    site_builder.build(project=folder, pdf=False, today=date(2025, 2, 1))
    html = (folder / "public/nord/index.html").read_text(encoding="utf-8")
    return BeautifulSoup(html, "html.parser")


def words(element):
    return " ".join(element.get_text().split())


def figures(page):
    return [[words(dd) for dd in case.select("dd")] for case in page.select(".standard-cases li")]


def test_each_case_has_mixed_price_year_and_month_with_the_smallest_meter(tmp_path):
    prices = """\
  GP: {unit: EUR/kW/a, net: 40.00}
  MP:
    name: Messpreis
    unit: EUR/a
    variants: {b: {name: groß, net: 300}, a: {name: klein, net: 100}}
  X: {unit: EUR/a, net: 999.00, billed: optional}
"""
    page = page_of(tmp_path, WORK + prices)
    assert figures(page) == [
        ["14,99 ct/kWh", "4.046,00 €", "337,17 €"],  # (2 700 + 600 + 100) × 1,19
        ["14,59 ct/kWh", "42.007,00 €", "3.500,58 €"],  # (28 800 + 6 400 + 100) × 1,19
        ["14,56 ct/kWh", "157.199,00 €", "13.099,92 €"],  # (108 000 + 24 000 + 100) × 1,19
    ]
    assert "angenommen: Messpreis, klein." in words(page)


def test_a_yearly_sheet_is_priced_period_by_period(tmp_path):
    prices = "  AP: {unit: ct/kWh, net: 10.00, changes: {2025-04-01: {net: 20.00}}}\n"
    page = page_of(tmp_path, prices, "{until: 2025-12-31}")
    assert figures(page)[0][1] == "4.980,15 €"  # 27 000 × (45 % × 0,10 + 55 % × 0,20) × 1,19
    assert "mit den Preisen jedes Zeitraums" in words(page)


def test_a_case_beyond_the_last_band_says_so(tmp_path):
    prices = """\
  GP:
    name: Grundpreis
    unit: EUR/kW/a
    banding: whole
    variants: {a: {up_to: 15 kW, net: 40.00}, b: {up_to: 160 kW, net: 30.00}}
"""
    page = page_of(tmp_path, WORK + prices)
    assert [case[1:2] for case in figures(page)] == [["3.927,00 €"], ["39.984,00 €"], []]
    assert "letzten Stufe von „Grundpreis“" in words(page.select(".standard-cases li")[2])


def test_a_case_that_needs_another_quantity_names_it(tmp_path):
    page = page_of(tmp_path, WORK + "  GP: {unit: EUR/(l/h)/a, net: 2.00}\n")
    assert figures(page) == [[], [], []]
    assert all("durchfluss in l/h" in words(case) for case in page.select(".standard-cases li"))
    assert [field["data-measure"] for field in page.select("#rechner [data-measure]")] == [
        "energy",
        "flow",
    ]


def test_a_sheet_of_fees_has_neither_cases_nor_calculator(tmp_path):
    page = page_of(tmp_path, "  M: {name: Mahnung, unit: EUR, net: 2.50}\n")
    assert not page.select(".standard-cases, #kostenrechner")
    assert "kein Jahresbetrag" in words(page)


METERS = """\
  MP:
    name: Messpreis
    unit: EUR/a
    variants: {a: {name: klein, net: 100}, b: {name: mittel, net: 200}, c: {name: groß, net: 900}}
  FP: {unit: EUR/m2/a, net: 2}
  S: {name: Station, unit: EUR/a, net: 1000, billed: optional}
"""
NAMED = """\
standard_cases:
  Einfamilienhaus: {m2: 150}
  Gewerbe: {m2: 5000, choose: {MP: c, S: yes}}
"""


def test_a_tariff_names_the_choices_and_quantities_of_each_case(tmp_path):
    page = page_of(tmp_path, WORK + METERS, more=NAMED)
    # (2 700 + 100 + 300) × 1,19 and (108 000 + 900 + 10 000 + 1 000) × 1,19
    assert [case[1:2] for case in figures(page)] == [["3.689,00 €"], [], ["142.681,00 €"]]
    house, flats, business = map(words, page.select(".standard-cases li"))
    assert "150 m²" in house and "Angenommen: Messpreis, klein" in house
    assert "Fläche in m²" in flats
    assert "Angenommen: Messpreis, groß; Station" in business


def test_no_total_is_shown_that_lacks_a_price(tmp_path):
    prices = WORK + "  U: {name: Umlage, unit: ct/kWh, net: 1}\n"
    page = page_of(tmp_path, prices + "  GP: {name: Grundpreis, unit: Euro je l/h, net: 2}\n")
    assert not page.select(".standard-cases, #kostenrechner")
    assert "weil darin „Grundpreis“ fehlen würde" in words(page)
    assert "Gesamtpreis" in words(page) and "nur wenn" not in words(page)
    page = page_of(tmp_path, prices + "  X: {unit: Rp./kWh, net: 2}\n")
    assert "Gesamtpreis" not in words(page)


def test_only_the_cases_that_reach_a_left_out_zone_lose_their_total(tmp_path):
    zones = "{a: {up_to: 15 kW, unit: EUR/a, net: 300}, b: {unit: €/kW, net: 30}}"
    page = page_of(tmp_path, WORK + f"  GP: {{name: GP, banding: zones, variants: {zones}}}\n")
    assert [case[1:2] for case in figures(page)] == [["3.570,00 €"], [], []]
    assert "„GP“ fehlen würde" in words(page.select(".standard-cases li")[1])


def test_one_off_fees_are_not_offered(tmp_path):
    prices = """\
  M: {name: Mahnung, unit: EUR, net: 2.50}
  B: {name: Baukostenzuschuss, unit: EUR/kW, net: 90, billed: optional}
  O: {name: Ökoaufschlag, unit: ct/kWh, net: 1, billed: optional}
"""
    page = page_of(tmp_path, WORK + prices)
    assert [control["data-price"] for control in page.select("#rechner [data-price]")] == ["O"]
    assert [field["data-measure"] for field in page.select("#rechner [data-measure]")] == ["energy"]
