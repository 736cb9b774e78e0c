"""How a clause's weight is divided. The expected shares are read off the formulas."""

from fractions import Fraction

import pytest

from site_builder.pricing.clause_weights import clause_weights

TARIFF = """
adjusts: [01-01]
from: 2024-01-01
symbols:
  G: {by_year: {2024: 30, 2025: 45}, role: fuel}
  H: {by_year: {2025: 15}, role: fuel}
  W: {by_year: {2025: 110}, role: market}
  L: {by_year: {2025: 24}, role: cost}
  CO2: {by_year: {2025: 50}, role: cost}
  X: {by_year: {2025: 5}}
  Z: {by_year: {2025: 0.2}}
  G_0: 30
  ETA: 0.9
  P_0: 8.00
prices:
  P:
    unit: ct/kWh
    net: 8.00
    changes:
      2025-01-01:
        formula: %s
        symbols: {%s}
"""


@pytest.fixture
def weights(trial):
    def of(clause):
        formula, _, symbols = clause.partition(" with ")
        value = trial(TARIFF % (formula, symbols)).values("2025-07-01")["P"]
        return clause_weights(value.calculation)

    return of


def percent(found):
    return {element: share * 100 for element, share in found.shares.items()}


FUEL_AND_MARKET = {"fuel": 70, "market": 30}
FUEL_AND_FIXED = {"fuel": 70, "fixed": 30}


@pytest.mark.parametrize(
    ("clause", "expected"),
    [
        (
            "P_0 * (0.1 + 0.4 * G/G_0 + 0.2 * L/20 + 0.25 * W/100 + 0.05 * X/4)",
            {"fixed": 10, "fuel": 40, "cost": 20, "market": 25, "other": 5},
        ),
        ("P_0 * (0.7 * (G/10)/3.0 + 0.3 * W/100)", FUEL_AND_MARKET),
        ("P_0 * (0.7 * (0.1 * G)/3.0 + 0.3 * W/100)", FUEL_AND_MARKET),
        ("P_0 * (0.7 * G/(10 * 3.0) + 0.3 * W/100)", FUEL_AND_MARKET),
        ("P_0 * (0.7 * (G/ETA)/40 + 0.3)", FUEL_AND_FIXED),
        ("P_0 * (0.7 * (G * 1.11/ETA)/40 + 0.3)", FUEL_AND_FIXED),
        ("P_0 * (G/G_0 * 70 % + 30 %)", FUEL_AND_FIXED),
        ("P_0 * (70 * G/G_0 + 30)/100", FUEL_AND_FIXED),
        ("P_0 * (7/10 * G/G_0 + 3/10)", FUEL_AND_FIXED),
        ("P_0 * (0.7 * G + 0.3 * W)/100", FUEL_AND_MARKET),
        ("80 * (0.7 * G/G_0 + 0.3)/10", FUEL_AND_FIXED),
        ("0.95 * P_0 * (0.7 * G/G_0 + 0.3)", FUEL_AND_FIXED),
        ("P_0 * round(0.7 * G/G_0 + 0.3; 4)", FUEL_AND_FIXED),
        ("P_0 * (1 + 0.7 * (G - G_0)/G_0)", FUEL_AND_FIXED),
        ("P_0 + P_0 * 0.7 * (G/G_0 - 1)", FUEL_AND_FIXED),
        ("P_0 * 0.7 * G/G_0 + P_0 * 0.3 * W/100", FUEL_AND_MARKET),
        ("previous(P) * (0.7 * G/previous(G) + 0.3)", FUEL_AND_FIXED),
        ("P_0 * (0.7 * (G + H)/50 + 0.3)", FUEL_AND_FIXED),
        ("P_0 * (0.7 * F/4 + 0.3) with F: {formula: G/10}", FUEL_AND_FIXED),
        ("P_0 * (0.7 * F/40 + 0.3) with F: {formula: G + X + 5.5, role: fuel}", FUEL_AND_FIXED),
        ("P_0 * (0.7 * F + 0.3) with F: {formula: G/ETA/40}", FUEL_AND_FIXED),
        ("P_0 * F/1 with F: {formula: 0.7 * G/G_0 + 0.3}", FUEL_AND_FIXED),
        ("P_0 * (0.7 * G/G_0 + 0.3 * 1.01^(YEAR - 2020))", {"fuel": 70, "other": 30}),
        (
            "P_0 * (0.5 * K + 0.5 * W/100) with K: {formula: 0.8 * G/G_0 + 0.2 * L/20}",
            {"fuel": 40, "cost": 10, "market": 50},
        ),
        ("P_0 * G/G_0", {"fuel": 100}),
    ],
)
def test_weights_of_a_clause_that_gives_its_base_price(weights, clause, expected):
    found = weights(clause)
    assert (percent(found), found.at_base_values, found.whole_formula) == (expected, True, True)


@pytest.mark.parametrize(
    "surcharge", ["0.2 * CO2/10", "0.5 * CO2/25", "CO2 * (1 - Z)/50", "max(X; 1)", "0.45"]
)
def test_a_surcharge_beside_the_bracket_is_left_out(weights, surcharge):
    found = weights(f"P_0 * (0.7 * G/G_0 + 0.3) + {surcharge}")
    assert (percent(found), found.whole_formula) == (FUEL_AND_FIXED, False)


@pytest.mark.parametrize(
    ("clause", "amounts"),
    [
        ("G/10/ETA + 2", {"fuel": 5, "fixed": 2}),
        ("1.2 * G/10 + 0.02 * W + 1", {"fuel": "5.4", "market": "2.2", "fixed": 1}),
        ("1.1 * (G + 9)/ETA", {"fuel": 55, "fixed": 11}),
        ("P_0 + 0.1 * (G - G_0)", {"fuel": "4.5", "fixed": 5}),
        ("P_0 + 1.2 * (G - G_0)/10", {"fuel": "5.4", "fixed": "4.4"}),
        ("G/10 + CO2 * (1 - Z)/40", {"fuel": "4.5", "cost": 1}),
        ("F + 2 with F: {formula: G/10 + 0.5, role: fuel}", {"fuel": 5, "fixed": 2}),
        # The weights add up to 0.9, so these divisors do not give the base price.
        ("P_0 * (0.6 * G/G_0 + 0.3)", {"fuel": "7.2", "fixed": "2.4"}),
        # Fuel outside the bracket belongs to the weight of fuel too.
        ("P_0 * (0.5 * G/G_0 + 0.5) + H/10", {"fuel": "7.5", "fixed": 4}),
        (
            "P_0 * (0.5 * G/G_0 + 0.5) + 2 * (0.5 * L/20 + 0.5)",
            {"fuel": 6, "cost": "1.2", "fixed": 5},
        ),
    ],
)
def test_any_other_clause_is_weighed_at_its_inserted_values(weights, clause, amounts):
    found, price = weights(clause), sum(map(Fraction, amounts.values()))
    assert found.shares == {element: Fraction(a) / price for element, a in amounts.items()}
    assert not found.at_base_values


@pytest.mark.parametrize(
    "clause",
    [
        "max(G; 30)",
        "P_0 * min(0.7 * G/G_0 + 0.3; 1.5)",
        "if(G > 40; G/5; 8)",
        "G * W/1000",
        "G/10 - 2",
        "400/G + 1",
        "G - G",
    ],
)
def test_some_clauses_have_no_weights(weights, clause):
    assert weights(clause) is None


def test_a_base_value_takes_in_the_conversion(weights):
    found = weights("P_0 * (0.7 * (G/10)/3.0 + 0.3 * W/100)")
    assert found.base_values == {"G": 30, "W": 100}


def test_symbols_that_double_at_every_level_do_not_take_for_ever(weights):
    symbols = ", ".join(f"S{n}: {{formula: S{n + 1} + S{n + 1}}}" for n in range(18))
    found = weights(f"S0 + 1 with {symbols}, S18: {{formula: G}}")
    assert found is None or found.shares["fixed"] == Fraction(1, 45 * 2**18 + 1)
