from datetime import date, timedelta

import pytest

from tests.checks.sample import MONTHS, SOURCE, names, only


def quotes(*days_by_month):
    months = zip((10, 11, 12), days_by_month, strict=True)
    return MONTHS, "".join(f"  2024-{m}-{day:02}: 150.0\n" for m, days in months for day in days)


def other_index(body):
    return {
        "indices/other.yaml": f"name: X\nunit: EUR/MWh\nsource: {{url: 'https://y.example'}}\n{body}\n"
    }


def yearly(*values):
    entries = (f"  {2019 + n}: {value}" for n, value in enumerate(values))
    return other_index("\n".join(["values:", *entries]))


@pytest.mark.parametrize(
    ("source", "cure"),
    [
        ("publisher: Amt", "Add 'url' under 'source'"),
        ("publisher: Destatis, table: 61241-0004", "/datenbank/online/table/61241-0004"),
    ],
)
def test_source_without_link(tmp_path, source, cure):
    found = only("source-without-link", tmp_path, (SOURCE, f"source: {{{source}}}\n"))
    assert found["index"] == "gas" and cure in found["cure"]


def test_missing_source(tmp_path):
    found = only("missing-source", tmp_path, (SOURCE, ""))
    assert (found["index"], found["legal_basis"]) == ("gas", "AVBFernwärmeV § 1a(1)")


@pytest.mark.parametrize(
    ("stated", "sound"),
    [("150", True), ("150.2", True), ("150.17", True), ("150.20", False), ("150.1", False)],
)
def test_stated_mean_is_compared_at_its_own_places(tmp_path, stated, sound):
    # (149.0 + 150.0 + 151.5) / 3 = 150.1666...
    edit = ("2024-12: 151.0", f"2024-12: 151.5\n  2024-Q4: {stated}")
    assert names(tmp_path, edit) == ([] if sound else ["stated-mean-mismatch"])


def test_stated_mean_without_all_its_months(tmp_path):
    assert names(tmp_path, (MONTHS, f"{MONTHS}  2024: 99.0\n")) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [("10: 149.0", "10: 14.9"), ("11: 150.0", "11: 1500"), ("12: 151.0", "12: 15.1")],
)
def test_a_slipped_point_is_told_once_at_its_line(tmp_path, old, new):
    assert only("value-jump", tmp_path, (old, new))["text"] == f"2024-{new}"


@pytest.mark.parametrize("values", [(13.5, 9.5, 46.9, 125.7, 41.3), (5.70, 0, 0.59, 1.45, 0)])
def test_gas_prices_and_levies_may_move_a_lot(tmp_path, values):
    assert names(tmp_path, files=yearly(*values)) == []


def test_a_level_of_0_is_pointed_out_even_if_no_sheet_reads_it(tmp_path):
    found = only("value-jump", tmp_path, (MONTHS, f"{MONTHS}  2025-01: 0\n"))
    assert (found["text"], found["severity"]) == ("2025-01: 0", "warning")


def test_futures_are_compared_with_each_other(tmp_path):
    body = "products:\n" + "".join(
        f"  {name}: {{values: {{{year}: {value}}}}}\n"
        for name, year, value in [("A", 2021, 47.5), ("B", 2022, 984.8), ("C", 2023, 51.5)]
    )
    assert only("value-jump", tmp_path, files=other_index(body))["text"].startswith("B:")


def test_provisional_value_counts_once_a_sheet_reads_it(tmp_path):
    marked = "{value: 151.0, provisional: true}"
    found = only("provisional-value", tmp_path, ("151.0", marked))
    assert found["text"].startswith("2024-12") and found["sheet"] == "2025-01-01"
    assert names(tmp_path, (MONTHS, f"{MONTHS}  2025-01: {marked}\n")) == []


def test_month_with_few_quotes(tmp_path):
    full = range(1, 31)
    found = only("few-quotes", tmp_path, quotes(full, [4, 18], full))
    assert "only 2 quotes for 2024-11" in found["message"]
    assert names(tmp_path, quotes([1, 2], [4, 5], [2, 3])) == ["few-quotes"] * 3


def weekdays(*left_out):
    """Quote October to December 2024, except within the pairs of first and last MMDD."""
    days = (date(2024, 10, 1) + timedelta(n) for n in range(92))
    kept = [
        day
        for day in days
        if day.weekday() < 5 and not any(a <= day.month * 100 + day.day <= b for a, b in left_out)
    ]
    return quotes(*([day.day for day in kept if day.month == month] for month in (10, 11, 12)))


@pytest.mark.parametrize(
    ("left_out", "hole"),
    [
        ((1001, 1007), "2024-10-01 to 2024-10-07"),
        ((1111, 1115), "2024-11-09 to 2024-11-17"),
        ((1028, 1105), "2024-10-26 to 2024-11-05"),
        ((1217, 1231), "2024-12-17 to 2024-12-31"),
    ],
)
def test_a_hole_at_the_start_in_the_middle_or_at_the_end(tmp_path, left_out, hole):
    assert f"no quote from {hole}" in only("few-quotes", tmp_path, weekdays(left_out))["message"]


def test_weekends_holidays_and_christmas_are_no_hole(tmp_path):
    assert names(tmp_path, weekdays((1003, 1004), (1031, 1105), (1221, 1231))) == []


def test_weekly_quotes_that_stop_early(tmp_path):
    weekly = quotes([2, 9, 16, 23, 30], [6, 13, 20, 27], [2, 5, 9])
    assert "2024-12-10 to 2024-12-31" in only("few-quotes", tmp_path, weekly)["message"]


@pytest.mark.parametrize(
    "days",
    [
        (range(1, 32), range(1, 30), range(1, 21)),
        ([15], [15], [16]),
        ([2, 9, 16, 23, 30], [6, 13, 20, 27], [4, 11, 18]),
    ],
)
def test_daily_monthly_or_weekly_quotes_are_enough(tmp_path, days):
    assert names(tmp_path, quotes(*days)) == []


@pytest.mark.parametrize("reading", ["at: 0", "mean: -1..0"])
def test_last_entry_without_known_until(tmp_path, reading):
    edits = [("known_until: 2025-12-31\n", ""), ("at: 0", reading)]
    assert only("open-ended-value", tmp_path, *edits)["text"] == "2025-01-01: 120.0"
    assert names(tmp_path, *edits, (": 120.0\n", ": 120.0\n  2025-07-01: 121.0\n")) == []
