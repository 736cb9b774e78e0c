"""Which values a symbol reads from its index."""

import pytest

from site_builder.model.problems import ContentError

MONTHS = "values: {2024-10: 100, 2024-11: 101, 2024-12: 105"
WAGE = "valid_from: {2024-01-01: 20.00, 2024-11-02: 23.00}"
REBASED = """
    bases:
      2010: {values: {2013: 102.9}}
      2015: {from: 2019-01-01, factor: 0.9572, values: {2013: 98.0}}
      2021: {from: 2024-08-01, factor: 0.9267, values: {2013: 91.0}}
"""


@pytest.fixture
def read(trial):
    def amount(symbol, index, on="2025-02-15", adjusts="quarterly"):
        price = (
            f"{{unit: EUR, adjusts: {adjusts}, formula: X, symbols: {{X: {{index: i, {symbol}}}}}}}"
        )
        return str(trial(f"prices: {{P: {price}}}", i=index).values(on)["P"].inputs[0].amount)

    return amount


@pytest.mark.parametrize(
    ("symbol", "index", "expected"),
    [
        ("mean: -3..-1", MONTHS + "}", "102"),
        ("mean: 3/0/3", MONTHS + "}", "102"),
        ("mean: -2", MONTHS + "}", "101"),
        ("mean: -3..-1", MONTHS + ", 2024-Q4: 99}", "99"),
        ("mean: -3..-2", MONTHS + ", 2024-10..2024-11: 99}", "99"),
        (f"mean: -3..-1, weights: {[0] * 9 + [1, 1, 2]}", MONTHS + ", 2024-Q4: 99}", "102.75"),
        ("mean: -6..-1", MONTHS + ", 2024-Q3: 90, 2024-Q4: 99}", "94.5"),
        ("mean: -2..-1", "values: {2024-11-04: 1.00, 2024-11-05: 2.00, 2024-12-31: 6.00}", "3.00"),
        ("mean: previous year", "values: {2024: 7, 2025: 8}", "7"),
        ("mean: -3..-1", WAGE, "21.00"),
        ("at: 0", WAGE, "23.00"),
        ("at: -2", WAGE, "20.00"),
        ("at: 2024-11-02", WAGE, "23.00"),
        ("at: -1", MONTHS + ", 2024: 7}", "105"),
        ("at: -4", MONTHS + ", 2024: 7}", "7"),
        ("at: 0", "values: {2024-10..2025-03: 5}", "5"),
        ("at: 0, unit: ct/kWh", "unit: EUR/MWh\nvalues: {2025: 2.50}", "0.250"),
        ("at: 0, unit: €/t", "unit: EUR je t\nvalues: {2025: 55}", "55"),
        ("at: 0, product: '{season}-{yy}'", "products: {Win-24: {values: {2025: 4}}}", "4"),
        ("at: 0, product: 'Q{q}/{yyyy}'", "products: {Q1/2025: {values: {2025: 4}}}", "4"),
        ("mean: 2013", REBASED, "91.0"),
        ("mean: 2013, base: 2015", REBASED, "98.0"),
        # 102.9 × 0.9572 = 98.49588, and 98.5 × 0.9267 = 91.27995
        ("mean: 2013, chain_from: 2010, round: 1", REBASED, "91.3"),
        ("value: 102.9, chain_from: 2010, round: 4", REBASED, "91.2762"),
        ("mean: 2013, chain_from: 2010, base: 2015", REBASED, "98.49588"),
    ],
)
def test_value(read, symbol, index, expected):
    assert read(symbol, index) == expected


def test_the_base_is_that_of_the_adjustment_date(read):
    assert read("mean: 2013", REBASED, on="2024-09-30") == "98.0"


@pytest.mark.parametrize(
    ("symbol", "index", "missing"),
    [
        ("mean: -4..0", MONTHS + "}", "2024-09, 2025-01,"),
        ("mean: -2..-1", "values: {2024-Q4: 99}", "2024-11, 2024-12,"),
        ("mean: -6..-1", "values: {2024-Q4: 99}", "2024-Q3,"),
        ("mean: -3..-1", "values: {2024-10-01: 1, 2024-12-02: 1}", "2024-11,"),
        ("at: 0", MONTHS + "}", "2025-01,"),
        ("at: 0", WAGE + "\nknown_until: 2024-12-31", "2025-01-01,"),
        ("at: -13", WAGE, "2023-12-01,"),
        ("at: 0, product: 'Cal-{yy}'", "products: {Cal-24: {values: {2025: 4}}}", "2025-01,"),
    ],
)
def test_a_gap_is_listed(read, symbol, index, missing):
    with pytest.raises(ContentError, match=f"has no value for {missing} which X needs"):
        read(symbol, index)
