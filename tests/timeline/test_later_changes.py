"""The end of a released sheet follows today's content."""

from datetime import date

import pytest

from site_builder.loading.project import load_project
from site_builder.pricing.figures import sheet_figures
from site_builder.pricing.pricer import Pricer
from site_builder.timeline.later_changes import follow_content
from site_builder.timeline.sheets import DatedSheet, Timeline
from tests.support.projects import write_project

STAND = date(2025, 2, 1)
FIXED = "AP: {unit: ct/kWh, net: 9.00}"
ANNOUNCED = "AP: {unit: ct/kWh, net: 9.00, changes: {2025-09-01: {net: 9.50}}}"
INDEXED = (
    "AP: {unit: ct/kWh, adjusts: [02-01, 08-01], formula: K * I/100,"
    " symbols: {K: 8, I: {index: i, at: -1}}}"
)
VALUES = "2025-01: 110, 2025-07: 120"
YEAR = "{until: 2026-01-31}"


def pricer(folder, prices=FIXED, keys="", sheet="", values=VALUES):
    files = {
        "tariffs/base.yaml": f"name: Netz\n{keys}\nprices: {{{prices}}}",
        "tariffs/t.yaml": f"extends: base\nsheets: {{{STAND}: {sheet}}}",
        "indices/i.yaml": f"values: {{{values}}}",
    }
    project = load_project(write_project(folder, files))
    return Pricer(project.tariffs["t"], project.indices)


def timeline(folder, released, today):
    then = pricer(folder, **released)
    frozen = sheet_figures(then, then.tariff.sheets[STAND])
    figures, lapse = follow_content(pricer(folder, **(released | today)), frozen, None)
    return Timeline(published=(DatedSheet(figures, lapse=lapse),))


def end(folder, released, today):
    line = timeline(folder, released, today)
    last, lapse = line.last_day(line.published[0]), line.cut_short_by(line.published[0])
    return last and last.isoformat(), lapse and lapse.cause


def changed(price, change):
    return {"prices": f"{price[:-1]}, changes: {{{change}}}}}"}


@pytest.mark.parametrize(
    ("released", "today", "cause"),
    [
        ({}, {"keys": "until: 2025-05-31"}, "tariff-ended"),
        ({}, changed(FIXED, "2025-06-01: {net: 9.01}"), "changes"),
        ({}, changed(FIXED, "2025-04-01: {name: Wärme}, 2025-06-01: {net: 8}"), "changes"),
        ({}, changed(FIXED, "2025-06-01: {billed: false}"), "changes"),
        ({}, changed(FIXED, "2025-06-01: {round: {gross: 1}}"), "changes"),
        ({}, changed(FIXED, "2025-06-01: {formula: 4 + 6, adjusts: [06-01]}"), "changes"),
        ({}, {"prices": FIXED + ", UP: {unit: ct/kWh, net: 1, from: 2025-06-01}"}, "begins"),
        ({}, {"prices": FIXED[:-1] + ", until: 2025-05-31}"}, "ends"),
        ({}, {"keys": "vat: {2020-01-01: 19, 2025-06-01: 21}"}, "vat"),
        ({"sheet": YEAR}, {"keys": "vat: {2020-01-01: 19, 2025-06-01: 21}"}, "vat"),
        ({"sheet": YEAR}, changed(FIXED, "2025-06-01: {net: 9.01}"), "changes"),
        ({"prices": INDEXED}, {"prices": INDEXED.replace("08-01", "06-01")}, "due"),
        ({"prices": INDEXED}, changed(INDEXED, "2025-06-01: {symbols: {K: 9}}"), "changes"),
        (
            {"prices": INDEXED},
            changed(INDEXED, "2025-06-01: {net: 7}") | {"values": "2020: 1"},
            "changes",
        ),
        ({"prices": ANNOUNCED}, {"prices": ANNOUNCED.replace("09-01", "06-01")}, "changes"),
    ],
)
def test_a_dated_change_ends_the_sheet(tmp_path, released, today, cause):
    assert end(tmp_path, released, today) == ("2025-05-31", cause)


@pytest.mark.parametrize("today", [ANNOUNCED.replace("9.50", "9.60"), FIXED])
def test_an_announced_price_that_does_not_come_ends_the_sheet(tmp_path, today):
    line = timeline(tmp_path, {"prices": ANNOUNCED}, {"prices": today})
    (sheet,) = line.published
    assert line.last_day(sheet) == date(2025, 8, 31)
    assert line.next_period(sheet, "AP", STAND) is None and len(line.valid_periods(sheet)) == 1


def test_an_announcement_for_after_the_sheets_end_is_dropped_too(tmp_path):
    both = f"{INDEXED}, {ANNOUNCED.replace('AP', 'UP')}"
    kept = timeline(tmp_path, {"prices": both}, {})
    assert kept.next_period(kept.published[0], "UP", STAND).first == date(2025, 9, 1)
    line = timeline(tmp_path, {"prices": both}, {"prices": both.replace("9.50", "9.60")})
    assert line.last_day(line.published[0]) == date(2025, 7, 31)
    assert line.next_period(line.published[0], "UP", STAND) is None


@pytest.mark.parametrize(
    ("released", "today", "last"),
    [
        ({}, {}, None),
        ({"prices": ANNOUNCED}, {}, None),
        (
            {
                "sheet": "{until: 2026-01-31, vat: 19}",
                "keys": "vat: {2020-01-01: 7, 2025-06-01: 16}",
            },
            {},
            "2026-01-31",
        ),
        ({}, changed(FIXED, "2025-06-01: {name: Wärmepreis, note: Neu}"), None),
        ({}, changed(FIXED, "2025-06-01: {net: 9.0}"), None),
        ({}, changed(FIXED, "2025-06-01: {formula: 4 + 5, adjusts: [06-01]}"), None),
        ({}, {"keys": "vat: {2020-01-01: 19, 2025-06-01: 19}"}, None),
        ({}, {"prices": FIXED.replace("9.00", "9.90")}, None),
        ({"prices": INDEXED}, {"values": "2025-01: 111"}, "2025-07-31"),
        ({"prices": INDEXED}, {"values": "2020: 1"}, "2025-07-31"),
        (
            {"prices": INDEXED},
            changed(INDEXED, "2025-06-01: {name: Neu}") | {"values": "2025-01: 111"},
            "2025-07-31",
        ),
        (
            {"prices": INDEXED},
            changed(INDEXED, "2025-06-01: {name: Neu}") | {"values": "2020: 1"},
            "2025-07-31",
        ),
        (
            {"prices": INDEXED, "sheet": YEAR},
            {"values": "2025-01: 111, 2025-07: 125"},
            "2026-01-31",
        ),
        ({"prices": INDEXED, "sheet": YEAR}, {"values": "2020: 1"}, "2026-01-31"),
    ],
)
def test_the_sheet_goes_on_if_nothing_changes_on_any_day(tmp_path, released, today, last):
    assert end(tmp_path, released, today) == (last, None)


def test_a_new_clause_on_a_listed_adjustment_day_ends_the_sheet(tmp_path):
    today = changed(INDEXED, "2025-08-01: {symbols: {K: 9}}")
    assert end(tmp_path, {"prices": INDEXED, "sheet": YEAR}, today) == ("2025-07-31", "changes")


@pytest.mark.parametrize(("keys", "last"), [("until: 2026-06-30", "2026-06-30"), ("", None)])
def test_the_sheet_goes_on_if_the_tariffs_end_is_put_off(tmp_path, keys, last):
    line = timeline(tmp_path, {"keys": "until: 2025-12-31"}, {"keys": keys})
    (sheet,) = line.published
    assert str(line.last_day(sheet)) == str(last) and line.current(date(2026, 3, 1)) is sheet
    assert [str(value.net) for value in sheet.figures.values_on(date(2026, 3, 1))] == ["9.00"]


def test_it_does_not_go_on_into_a_new_price(tmp_path):
    today = {"keys": ""} | changed(FIXED, "2026-01-01: {net: 10}")
    assert end(tmp_path, {"keys": "until: 2025-12-31"}, today) == ("2025-12-31", None)
