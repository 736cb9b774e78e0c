"""A price with `gross` keeps it when VAT changes. Heat went from 7 % to 19 % on 2024-04-01."""

from datetime import date

import pytest

from site_builder.pricing.causes import price_change

# 30.00 ÷ 1.07 = 28.0374, and 30.00 ÷ 1.19 = 25.2101
FLAT = "from: 2023-01-01\nprices:\n  GP: {unit: EUR/month, gross: 30.00%s}\n"


def rows(value):
    return [(str(row.net), str(row.gross)) for row in value.rows]


def periods(figures):
    return [(p.price, str(p.first), str(p.values[0].net)) for p in figures.stretches]


def test_the_net_price_follows_the_rate_and_is_new_on_that_day(trial):
    before, after = (trial(FLAT % "").values(day)["GP"] for day in ("2024-03-31", "2024-04-01"))
    assert (rows(before), before.since) == ([("28.04", "30.00")], date(2023, 1, 1))
    assert (rows(after), after.since) == ([("25.21", "30.00")], date(2024, 4, 1))


def test_a_rate_that_a_change_states_moves_the_net_price_too(trial):
    tariff = trial(FLAT % ", vat: 19, changes: {2024-07-01: {vat: 7}, 2024-09-01: {name: Neu}}")
    value = tariff.values("2024-12-01")["GP"]
    assert (rows(value), value.since) == ([("28.04", "30.00")], date(2024, 7, 1))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("unit: EUR/month, gross: 30.00, vat: none", [("30.00", "30.00")]),
        ("unit: EUR/month, gross: 30.00, round: {net: 4}", [("25.2101", "30.00")]),
        ("unit: EUR/month, gross: -5.00", [("-4.20", "-5.00")]),
        ("unit: ct/kWh, gross: 0.357", [("0.300", "0.357")]),
        (
            "unit: EUR/MWh, gross: 149.99, also: ct/kWh",
            [("126.04", "149.99"), ("12.604", "14.999")],
        ),
        ("unit: EUR/a, gross: 100.00, also: EUR/month", [("84.03", "100.00"), ("7.0025", "8.33")]),
        (
            "unit: EUR/month, gross: 20.00, also: {unit: EUR/a, round: {net_from: exact}}",
            [("16.81", "20.00"), ("201.68", "240.00")],
        ),
    ],
)
def test_rows(trial, keys, expected):
    assert rows(trial(f"prices: {{P: {{{keys}}}}}").values("2025-01-01")["P"]) == expected


def test_net_gross_and_formula_replace_one_another(trial):
    tariff = trial("""
        vat: 19
        prices:
          GP:
            unit: EUR/a
            gross: 119.00
            variants: {a: , b: {net: 50.00}}
            changes: {2024-01-01: {formula: 2 * 60}, 2025-01-01: {gross: 238.00}}
    """)
    assert [tariff.nets(f"{year}-01-01") for year in (2023, 2024, 2025)] == [
        {"GP.a": net, "GP.b": "50.00"} for net in ("100.00", "120.00", "200.00")
    ]
    assert [v.agreed_gross for v in tariff.values("2025-01-01").values()] == [True, False]


HALF = "  H: {unit: EUR/month, formula: GP * 2}\n"


def test_a_sheet_announces_the_new_net_price_and_ends_where_another_price_follows_it(trial):
    figures = trial(FLAT % "" + HALF + "sheets: {2024-01-01: }").figures()
    assert periods(figures) == [
        ("GP", "2024-01-01", "28.04"),
        ("GP", "2024-04-01", "25.21"),
        ("H", "2024-01-01", "56.08"),
    ]
    assert figures.until == date(2024, 3, 31)


@pytest.mark.parametrize("until", ["", ", until: 2024-12-31"])
def test_a_sheets_own_rate_decides_every_net_price_on_it(trial, until):
    figures = trial(FLAT % "" + HALF + f"sheets: {{2024-01-01: {{vat: 19{until}}}}}").figures()
    assert periods(figures) == [("GP", "2024-01-01", "25.21"), ("H", "2024-01-01", "50.42")]


def test_a_chain_starts_from_the_net_price_at_the_rate_of_its_day(trial):
    chain = ", adjusts: [01-01], changes: {2024-01-01: {formula: previous(GP) * 2}}"
    figures = trial(FLAT % chain + "sheets: {2024-01-01: {vat: 19}}").figures()
    assert periods(figures) == [("GP", "2024-01-01", "56.08")]


@pytest.mark.parametrize(
    ("changes", "causes"),
    [
        ("", [("vat", "-2.83", "0.00")]),
        # 2.14 ÷ 1.07 = 2.00, and 32.14 ÷ 1.19 − 32.14 ÷ 1.07 = −3.029
        (
            ", changes: {2024-04-01: {gross: 32.14}}",
            [("fixed", "2.00", "2.14"), ("vat", "-3.03", "0.00")],
        ),
    ],
)
def test_vat_is_a_cause_of_the_net_change_only(trial, changes, causes):
    old, new = (trial(FLAT % changes).values(day)["GP"] for day in ("2024-03-31", "2024-04-01"))
    assert [(c.kind, str(c.net), str(c.gross)) for c in price_change(old, new).causes] == causes
