"""Adjustments that apply later than they were due, or never."""

from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from site_builder.model.schedule import QUARTERLY, Postponement, Schedule
from tests.support.projects import run, write_project

INDEX = (
    "values: {2024-12: 100, 2025-03: 110, 2025-04: 500, 2025-06: 121, 2025-09: 150, 2025-12: 160}"
)
TARIFF = """\
from: 2025-01-01
adjusts: quarterly
postponed: {%s}
symbols: {I: {index: i, mean: -1}}
prices:
  AP: {unit: ct/kWh, %s}
"""
PLAIN = "formula: I/10"
CHAINED = "net: 10.00, changes: {2025-04-01: {formula: previous(AP) * I/previous(I)}}"
RISING = "net: 10.00, changes: {2025-04-01: {formula: previous(AP) + 1}}"


def history(tariff, label="AP"):
    """Map each day of 2025 on which the net price is new to that price."""
    pricer, found = tariff.pricer(), {}
    for day in (date(2025, 1, 1) + timedelta(n) for n in range(365)):
        (value,) = [value for value in pricer.prices_on(day) if value.label == label]
        assert found.setdefault(f"{value.since:%m-%d}", str(value.net)) == str(value.net)
    return found


@pytest.mark.parametrize("price", [PLAIN, CHAINED])
@pytest.mark.parametrize(
    ("postponed", "expected"),
    [
        ("2025-04-01: 2025-05-15", {"05-15": "11.00", "07-01": "12.10", "10-01": "15.00"}),
        ("2025-04-01: never", {"07-01": "12.10", "10-01": "15.00"}),
        ("2025-07-01: never", {"04-01": "11.00", "10-01": "15.00"}),
        ("2025-04-01: 2025-08-01, 2025-07-01: never", {"08-01": "11.00", "10-01": "15.00"}),
        (
            "2025-04-01: 2025-07-15, 2025-07-01: 2025-08-01",
            {"07-15": "11.00", "08-01": "12.10", "10-01": "15.00"},
        ),
    ],
)
def test_the_windows_stay_those_of_the_original_day(trial, price, postponed, expected):
    assert history(trial(TARIFF % (postponed, price), i=INDEX)) == {"01-01": "10.00", **expected}


def test_a_waived_fixed_rise_is_not_made_up_for(trial):
    found = history(trial(TARIFF % ("2025-07-01: never", RISING), i=INDEX))
    assert found == {"01-01": "10.00", "04-01": "11.00", "10-01": "12.00"}


def test_a_chain_starts_from_a_price_that_was_set_in_between(trial):
    price = (
        "net: 10.00, changes: {2025-05-01: {net: 20.00}, 2025-06-01: {formula: previous(AP) + 1}}"
    )
    assert trial(TARIFF % ("2025-04-01: 2025-06-01", price), i=INDEX).nets("2025-06-01") == {
        "AP": "21.00"
    }


def test_year_product_and_base_are_those_of_the_original_day(trial):
    tariff = trial(
        """
        adjusts: [10-01]
        postponed: {2024-10-01: 2025-02-01}
        prices:
          Y: {unit: EUR, formula: YEAR + B, symbols: {B: {by_year: {2024: 0.5}}}}
          F: {unit: EUR, formula: F, symbols: {F: {index: future, product: "Q{q}-{yy}", mean: -1}}}
          R: {unit: EUR, formula: I, symbols: {I: {index: rebased, mean: -1}}}
        """,
        future="products: {Q4-24: {values: {2024-09: 33}}}",
        rebased="bases: {2015: {values: {2024-09: 130}}, "
        "2021: {from: 2025-01-01, values: {2024-09: 115}}}",
    )
    assert tariff.nets("2025-02-01") == {"Y": "2024.50", "F": "33.00", "R": "130.00"}


LEVY = "formula: I/10 + U, symbols: {U: {index: levy, at: 0, adjusts: [04-01]%s}}"
LEVIES = "valid_from: {2024-01-01: 1, 2025-04-01: 3}"


@pytest.mark.parametrize(
    ("of_tariff", "of_symbol", "expected"),
    [
        ("2025-04-01: 2025-06-01", "", {"06-01": "14.00"}),
        ("2025-04-01: 2025-06-01", ", postponed: {}", {"04-01": "13.00", "06-01": "14.00"}),
        ("", ", postponed: {2025-04-01: 2025-05-01}", {"04-01": "12.00", "05-01": "14.00"}),
    ],
)
def test_a_symbol_with_its_own_days(trial, of_tariff, of_symbol, expected):
    found = history(trial(TARIFF % (of_tariff, LEVY % of_symbol), i=INDEX, levy=LEVIES))
    assert found == {"01-01": "11.00", **expected, "07-01": "15.10", "10-01": "18.00"}


def test_a_tariffs_entry_reaches_only_prices_that_are_due_then_and_do_not_opt_out(trial):
    others = (
        "  Y: {unit: EUR, formula: I, adjusts: [01-01]}\n"
        "  V: {unit: EUR, formula: I, variants: {late: , prompt: {postponed: {}}}}\n"
    )
    assert trial(TARIFF % ("2025-04-01: never", PLAIN) + others, i=INDEX).nets("2025-04-01") == {
        "AP": "10.00",
        "Y": "100.00",
        "V.late": "100.00",
        "V.prompt": "110.00",
    }


@pytest.mark.parametrize("price", [PLAIN, CHAINED])
def test_a_sheet_holds_until_the_adjustment_is_applied(trial, price):
    tariff = trial(TARIFF % ("2025-04-01: 2025-05-15", price) + "sheets: {2025-01-01: }", i=INDEX)
    assert tariff.figures().until == date(2025, 5, 14)


def test_index_status_asks_for_the_original_window_by_the_new_day(trial):
    tariff = trial(TARIFF % ("2026-04-01: 2026-06-01", PLAIN), i=INDEX)
    printed = run(tariff.folder, "index", "status", "--today", "2026-04-10").out
    assert "2026-06-01" in printed and "2026-03" in printed


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(st.none() | st.integers(0, 85), min_size=8, max_size=8), st.integers(0, 900))
def test_a_schedule_agrees_with_a_plain_list_of_its_days(delays, offset):
    due = [date(year, month, 1) for year in (2024, 2025) for month in (1, 4, 7, 10)]
    applied = {d: n if n is None else d + timedelta(n) for d, n in zip(due, delays, strict=True)}
    entries = tuple(Postponement(d, new) for d, new in applied.items() if new != d)
    schedule, day = Schedule(QUARTERLY.days, entries), date(2024, 1, 1) + timedelta(offset)
    applied |= {d: d for d in (date(2023, 10, 1), *(date(2026, m, 1) for m in (1, 4, 7)))}
    assert schedule.latest(day) == max(d for d, new in applied.items() if new and new <= day)
    assert schedule.next_after(day) == min(new for new in applied.values() if new and new > day)


def test_days_that_come_later_do_not_object_to_an_old_postponement(trial):
    later = CHAINED.replace("}}", "}, 2026-01-01: {adjusts: monthly}}")
    assert trial(TARIFF % ("2025-04-01: 2025-06-01", later), i=INDEX).nets("2025-06-01") == {
        "AP": "11.00"
    }


@pytest.mark.parametrize(
    ("own", "printed"),
    [
        ("postponed: {2025-07-01: never}", "10.00"),
        ("postponed: {}", "12.10"),
        ("prices: {AP: {net: 9.00}}", "9.00"),
        ("adjusts: [01-01]", "state 'postponed: {}' there"),
    ],
)
def test_a_tariff_that_extends_another(trial, tmp_path, own, printed):
    write_project(tmp_path, {"tariffs/base.yaml": TARIFF % ("2025-04-01: never", PLAIN)})
    outcome = run(
        trial(f"extends: base\n{own}", i=INDEX).folder, "prices", "t", "--on", "2025-07-01"
    )
    assert printed in outcome.out + outcome.err
