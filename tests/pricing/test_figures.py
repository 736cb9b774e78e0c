"""Which prices a sheet states, and when it ends."""

import pytest

from site_builder.pricing.figures import unmet_expectations

CLAUSE = "C: {unit: EUR/a, formula: YEAR, adjusts: [10-01]}"
RISING = "F: {unit: EUR/a, net: 1, changes: {2024-04-01: {net: 2}, 2024-09-01: {net: 3}}}"


def periods(figures):
    return [(str(s.first), str(s.last), str(s.values[0].gross)) for s in figures.stretches]


@pytest.mark.parametrize(
    ("stand", "prices", "until"),
    [
        ("2024-04-01", CLAUSE, "2024-09-30"),
        ("2024-01-01", CLAUSE, "2024-03-31"),  # VAT
        ("2024-01-01", RISING, "2024-08-31"),  # the new price is shown with the new VAT
        ("2024-01-01", f"{RISING}, G: {{unit: EUR, net: 1}}", "2024-03-31"),
        ("2024-04-01", f"{RISING}, {CLAUSE}", "2024-09-30"),
        ("2024-04-01", RISING, "None"),
        ("2024-04-01", f"{CLAUSE}, N: {{unit: EUR, net: 1, from: 2024-07-01}}", "2024-06-30"),
        ("2024-04-01", "F: {unit: EUR, net: 1, until: 2024-05-31}", "2024-05-31"),
        ("2024-04-01", "F: {unit: EUR, net: 1, changes: {2025-01-01: {formula: 2}}}", "2024-12-31"),
        ("2024-04-01", "F: {unit: EUR, net: 1, vat: {2020-01-01: 7, 2025-01-01: 7}}", "None"),
    ],
)
def test_a_sheet_ends_before_the_first_change_it_does_not_show(trial, stand, prices, until):
    figures = trial(f"prices: {{{prices}}}\nsheets:\n  {stand}:").figures()
    assert str(figures.until) == until


def test_the_next_change_of_a_fixed_price_is_shown(trial):
    assert periods(trial(f"prices: {{{RISING}}}\nsheets:\n  2024-01-01:").figures()) == [
        ("2024-01-01", "2024-03-31", "1.07"),
        ("2024-04-01", "2024-08-31", "2.38"),
    ]


def test_a_sheet_with_until_lists_every_period(trial):
    tariff = "prices: {%s}\nsheets: {2024-01-01: {until: 2024-12-31}}"
    assert periods(trial(tariff % CLAUSE).figures()) == [
        ("2024-01-01", "2024-03-31", "2164.61"),
        ("2024-04-01", "2024-09-30", "2407.37"),
        ("2024-10-01", "2024-12-31", "2408.56"),
    ]


def test_a_sheets_vat_spares_prices_without_vat(trial):
    figures = trial("""
        prices: {A: {unit: EUR, net: 100}, B: {unit: EUR, net: 100, vat: none}}
        sheets: {2024-01-01: {until: 2024-12-31, vat: 19}}
    """).figures()
    assert [gross for _, _, gross in periods(figures)] == ["119.00", "100.00"]


def test_expectations(trial):
    made = trial("""
        prices: {AP: {unit: EUR/MWh, net: 105.84}, VP: {unit: EUR/a, variants: {dn20: {net: 30}}}}
        sheets:
          2025-01-01:
            expect: {AP: {net: 105,84, gross: 125,94}, VP.dn20: {net: 30.00}, VP.dn2: {net: 1}}
    """)
    (sheet,) = made.pricer().tariff.sheets.values()
    wrong, unknown = map(str, unmet_expectations(made.figures(), sheet))
    assert "is 125.95 EUR/MWh, but 125.94 is expected" in wrong
    assert "Did you mean 'VP.dn20'?" in unknown
