"""An index level of 0 or below makes no price, while a levy or a traded price may be 0."""

import pytest

from site_builder.model.problems import ContentError
from tests.support.tariffs import Trial

DAY = "2025-01-01"
MONTHS = "values:\n  2024-10: 120\n  2024-11: {}\n  2024-12: 150\n"
MEAN = "{index: i, mean: -3..-1}"


def nets(folder, index, symbol=MEAN, formula="10 * X/X_0", base_value="100"):
    tariff = f"""
        from: 2024-01-01
        prices:
          AP:
            unit: EUR/MWh
            adjusts: monthly
            formula: {formula}
            symbols: {{X: {symbol}, X_0: {base_value}}}"""
    return Trial(folder, tariff, i=index).nets(DAY)["AP"]


@pytest.mark.parametrize("level", ["0", "0,0", "-120"])
@pytest.mark.parametrize("head", ["base: 2021", "unit: Punkte", "name: Ohne Basisjahr"])
def test_in_a_mean(tmp_path, head, level):
    with pytest.raises(ContentError, match=r"indices/i.yaml:4: The index 'i' is \S+ for 2024-11"):
        nets(tmp_path, f"{head}\n{MONTHS.format(level)}")


@pytest.mark.parametrize(
    ("index", "symbol", "formula", "period"),
    [
        (MONTHS.format(0), "{index: i, at: -2}", "X", "2024-11"),
        (MONTHS.format(0), "{index: i, at: -1}", "X/previous(X)", "2024-11"),
        ("base: 2021\nvalues: {2024-Q4: 0}", MEAN, "X - X_0", "2024-Q4"),
        ("bases: {2021: {values: {2024: 0}}}", "{index: i, mean: previous year}", "X", "2024"),
        ("base: 2021\nvalid_from: {2024-06-01: 0}", "{index: i, at: 0}", "X", "2024-06-01"),
        ("values: {2024-Q4: 0}", MEAN, "X/X_0", "2024-Q4"),
        ("values: {2024-Q4: 0}", MEAN, "X/104.2", "2024-Q4"),
    ],
)
def test_other_ways_of_reading_it(tmp_path, index, symbol, formula, period):
    with pytest.raises(ContentError, match=f"is 0 for {period},"):
        nets(tmp_path, index, symbol, formula)


@pytest.mark.parametrize(
    ("formula", "base_value"),
    [("X/X_0", "-100"), ("X - X_0", "{value: 0, index: i}"), ("X - X_0", "{value: 0, base: 2021}")],
)
def test_as_a_base_value(tmp_path, formula, base_value):
    with pytest.raises(ContentError, match=r"t.yaml:\d+: The base value X_0 is"):
        nets(tmp_path, "base: 2021\n" + MONTHS.format(130), MEAN, formula, base_value)


@pytest.mark.parametrize(
    ("index", "symbol", "net"),
    [
        ("unit: EUR/MWh\n" + MONTHS.format(0), MEAN, "9.00"),  # 270 / 3
        ("unit: EUR/MWh\n" + MONTHS.format(-30), MEAN, "8.00"),  # 240 / 3
        ("valid_from: {2023-01-01: 0.57, 2024-10-01: 0}", MEAN, "0.00"),
        ("base: 2021\n" + MONTHS.format(0), "{index: i, at: -1}", "15.00"),
        ("base: 2021\n" + MONTHS.format(0) + "  2024-Q4: 140\n", MEAN, "14.00"),
        (
            "base: 2021\n" + MONTHS.format(0),
            "{index: i, mean: -3..-1, weights: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 1]}",
            "13.50",
        ),
    ],
)
def test_prices_levies_and_levels_that_are_not_read_may_be_0(tmp_path, index, symbol, net):
    assert nets(tmp_path, index, symbol) == net
