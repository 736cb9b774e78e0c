from datetime import date

import pytest

from tests.checks.sample import (
    MONTHS,
    NETWORK,
    SHEET,
    SITE_AS_OF,
    names,
    only,
    price,
    sheet,
    tariff_key,
)

NEW_LEVY = price("UP: {unit: ct/kWh, from: 2025-04-01, net: 0.30}")


def fixed_tariff(prices, sheets):
    text = f"name: Nord\n{NETWORK}prices: {{{prices}}}\nsheets: {{{sheets}}}\n"
    return {"tariffs/nord.yaml": text}


def test_expected_gross_price(tmp_path):
    def expecting(gross):
        expect = f"2024-10-01: {{expect: {{AP: {{gross: '{gross}'}}}}}}"
        return fixed_tariff("AP: {unit: EUR/MWh, also: ct/kWh, net: 105.84}", expect)

    found = only("expect-mismatch", tmp_path, files=expecting("125,94"))
    assert found["severity"] == "error" and "is 125.95" in found["message"]
    assert names(tmp_path, files=expecting("125,95")) == []


@pytest.mark.parametrize(("keys", "word"), [("", "sheet"), ("draft: true", "draft")])
def test_sheet_that_cannot_be_computed(tmp_path, keys, word):
    found = only("sheet-not-computable", tmp_path, ("  2024-11: 150.0\n", ""), sheet(keys))
    assert found["severity"] == "error" and "2024-11" in found["message"]
    assert found["message"].startswith(f"The {word} of 2025-01-01")


def test_one_vat_rate_for_a_year_that_had_two(tmp_path):
    prices = "AP: {unit: ct/kWh, net: 10}, GP: {unit: EUR/a, net: 100}"
    files = fixed_tariff(prices, "2024-01-01: {until: 2024-12-31, vat: 19}")
    found = only("vat-not-statutory", tmp_path, files=files)
    assert "19 % VAT is applied on 2024-01-01, when the statutory rate is 7 %" in found["message"]
    assert names(tmp_path, files=fixed_tariff(prices, "2024-01-01: {until: 2024-12-31}")) == []


@pytest.mark.parametrize(
    ("keys", "sound"),
    [
        ("unit: ct/kWh, vat: 7", False),
        ("unit: ct/kWh, vat: standard", False),
        ("unit: ct/kWh, vat: none", False),
        ("unit: ct/kWh, vat: {2022-10-01: 7, 2024-04-01: 19}", True),
        ("unit: EUR/a, vat: standard", True),
        ("unit: EUR, vat: none", True),
        ("unit: EUR, vat: 19", True),
        ("unit: EUR, vat: 16", False),
    ],
)
def test_vat_of_a_price(tmp_path, keys, sound):
    files = fixed_tariff(f"P: {{net: 10, {keys}}}", "2024-01-01: {until: 2024-12-31}")
    assert names(tmp_path, files=files) == ([] if sound else ["vat-not-statutory"])


def test_shares_of_a_leap_year(tmp_path):
    def yearly(rule, until="2024-12-31"):
        keys = f"pro_rata: {rule}, vat: standard, changes: {{2024-10-01: {{net: 410}}}}"
        sheets = f"2024-01-01: {{until: {until}}}"
        return fixed_tariff(f"GP: {{unit: EUR/a, net: 400, {keys}}}", sheets)

    found = only("pro-rata-not-one-year", tmp_path, files=yearly("days/365"))
    assert "274/365 + 92/365, which is more than one year" in found["message"]
    for files in (yearly("days"), yearly("months"), yearly("days/365", "2024-11-30")):
        assert names(tmp_path, files=files) == []


def test_change_after_the_last_sheet_counts_from_its_day(tmp_path):
    assert names(tmp_path, NEW_LEVY, today=date(2025, 3, 31)) == []
    found = only("uncovered-change", tmp_path, NEW_LEVY, today=date(2025, 4, 1))
    assert "2025-04-01, when UP begins" in found["message"]


@pytest.mark.parametrize(("as_of", "count"), [("2025-03-31", 0), ("2025-04-01", 1)])
def test_today_defaults_to_the_sites_day(tmp_path, as_of, count):
    files = {"site.yaml": SITE_AS_OF + as_of}
    assert len(names(tmp_path, NEW_LEVY, files=files, today=None)) == count


def test_change_between_sheets(tmp_path):
    early = date(2025, 1, 1)
    only("uncovered-change", tmp_path, NEW_LEVY, (SHEET, f"{SHEET}  2025-05-01:\n"), today=early)
    assert names(tmp_path, NEW_LEVY, (SHEET, f"{SHEET}  2025-04-01:\n")) == []
    assert names(tmp_path, NEW_LEVY, sheet("until: 2025-12-31")) == []


def test_a_draft_covers_nothing(tmp_path):
    draft = (SHEET, f"{SHEET}  2025-04-01: {{draft: true}}\n")
    assert "still a draft" in only("uncovered-change", tmp_path, NEW_LEVY, draft)["cure"]


def test_a_sheet_shows_the_next_change_of_a_fixed_price_only(tmp_path):
    def changes(stated):
        return "net: 365.00", f"net: 365.00\n    changes: {{{stated}}}"

    assert names(tmp_path, changes("2025-03-01: {net: 370}")) == []
    twice = changes("2025-03-01: {net: 370}, 2025-05-01: {net: 380}")
    assert "2025-05-01, when GP changes" in only("uncovered-change", tmp_path, twice)["message"]


def test_adjustment_that_is_due(tmp_path):
    later = date(2026, 1, 1)
    assert "AP is due" in only("uncovered-change", tmp_path, today=later)["message"]
    assert names(tmp_path, tariff_key("until: 2025-12-31"), today=later) == []
    same_values = [(MONTHS, f"{MONTHS}  2025-Q4: 150.0\n"), ("until: 2025-12", "until: 2026-12")]
    assert names(tmp_path, *same_values, today=later) == []


def test_vat_change_without_a_sheet(tmp_path):
    files = fixed_tariff("AP: {unit: ct/kWh, net: 10}", "2024-01-01: {}")
    found = only("uncovered-change", tmp_path, files=files)
    assert "2024-04-01, when the VAT rate changes" in found["message"]
