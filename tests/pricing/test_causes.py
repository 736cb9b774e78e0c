"""Why a price changed, and the part that fuel has in it."""

from fractions import Fraction
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from site_builder.pricing.causes import price_change
from tests.support.cookbook import recipes
from tests.support.tariffs import Trial

INDICES = {
    "g": "values: {2024: 100, 2025: 120, 2026: 150}",
    "w": "values: {2024: 100, 2025: 110, 2026: 110}",
    "r": """
        bases:
          2015: {values: {2020: 100, 2024: 120}}
          2021: {from: 2025-01-01, factor: 0.8, values: {2020: 80, 2025: 96}}
    """,
}
SHARED = """
adjusts: [01-01]
from: 2024-01-01
symbols:
  G: {index: g, at: 0, role: fuel}
  W: {index: w, at: 0}
  R: {index: r, at: 0}
"""


def causes(change):
    return {c.subject.key if c.subject else c.kind: str(c.net) for c in change.causes}


@pytest.fixture
def change(trial):
    def between(keys, old="2024-07-01", new="2025-07-01"):
        made = trial(f"{SHARED}prices: {{P: {{unit: EUR/MWh, {keys}}}}}", **INDICES)
        return price_change(made.values(old)["P"], made.values(new)["P"])

    return between


def from_2025(keys):
    return f"changes: {{2025-01-01: {{{keys}}}}}"


CHAIN = "net: 50.00, " + from_2025("formula: previous(P) * (0.6 * G/previous(G) + 0.4)")


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("formula: 50 * (0.6 * G/100 + 0.4 * W/100)", {"G": "6.00", "W": "2.00"}),
        # Each is credited with its own change at the mean of the other: 20 × 105, 10 × 110.
        ("formula: G * W / 100", {"G": "21.00", "W": "11.00"}),
        ("formula: W * G / 100", {"G": "21.00", "W": "11.00"}),
        ("formula: min(G; 115)", {"G": "15.00"}),
        ("formula: if(G > 110; B; A), symbols: {A: 1, B: 3}", {"G": "2.00"}),
        ("formula: G, " + from_2025("formula: G + 5"), {"G": "20.00", "clause": "5.00"}),
        ("net: 50.00, " + from_2025("net: 52.00"), {"fixed": "2.00"}),
        ("net: 50.00, " + from_2025("formula: 51 * G/100"), {"G": "10.20", "clause": "1.00"}),
        # The base value of G is 100, not the 10 that converts its unit.
        ("net: 50.00, " + from_2025("formula: 50 * (0.5 * (G/10)/10 + 0.5)"), {"G": "5.00"}),
        (CHAIN, {"G": "6.00"}),
        ("net: 50.00, " + from_2025("formula: previous(P) * 1.02"), {"carried": "1.00"}),
        ("formula: G, " + from_2025("unit: ct/kWh, formula: G/10"), {"G": "2.000"}),
        (
            "formula: 50 * K/100, symbols: {K: {value: 100, role: fuel}}, "
            + from_2025("symbols: {K: {value: 104, role: fuel}}"),
            {"K": "2.00"},
        ),
        (
            "formula: 50 * G/B, symbols: {B: 100}, "
            + from_2025("symbols: {G: {index: w, at: 0}, B: 100}"),
            {"G": "5.00"},
        ),
    ],
)
def test_parts(change, keys, expected):
    assert causes(change(keys)) == expected


@pytest.mark.parametrize(
    "keys",
    [
        "formula: 50 * R/B, symbols: {B: {value: 100, chain_from: 2015}}",
        "formula: 50 * R/B, symbols: {B: {index: r, mean: 2020}}",
        "formula: 50 * (R - B)/B, symbols: {B: {index: r, mean: 2020}}",
        "formula: 50 * R/B, symbols: {B: 100}, " + from_2025("symbols: {B: 80}"),
        "formula: 50 * R/100, " + from_2025("formula: 50 * R/80"),
        "formula: K * R/B, symbols: {K: 50, B: 100}, " + from_2025("symbols: {K: 60, B: 96}"),
    ],
)
def test_a_rebasing_is_no_price_change(change, keys):
    found = change(keys)
    assert (found.causes, found.fuel_share) == ((), None)


def test_vat_alone(change):
    keys = CHAIN + ", vat: {2020-01-01: 19, 2025-07-01: 7}"
    (cause,) = change(keys, "2025-01-01", "2025-07-01").causes
    assert (cause.kind, str(cause.net), str(cause.gross)) == ("vat", "0.00", "-6.72")


def test_a_skipped_link_of_a_chain_is_not_guessed(change):
    found = change(CHAIN, new="2026-01-01")
    assert (causes(found), found.fuel_share) == ({"G": "8.40", "unsplit": "6.00"}, None)


def test_the_fuel_share_may_pass_100_percent(change):
    assert change("formula: G - W").fuel_share == 2


def test_a_threshold_counts_from_the_last_adjustment_that_happened(trial):
    files = recipes()["a-threshold-of-five-percent"]
    tariff = files["tariffs/threshold.yaml"].replace("name: Schwellenwert", "")
    made = trial(tariff, gas=files["indices/gas.yaml"])
    values = [made.values(f"{year}-07-01")["AP"] for year in (2023, 2024, 2025, 2026)]
    found = [causes(price_change(*values[n : n + 2])) for n in range(3)]
    assert found == [{"G": "2.50", "vat": "0.00"}, {}, {"G": "-1.00"}]


CLAUSES = {
    "7 * (0.3 * A/97 + 0.7 * B/103) + C/9": lambda a, b, c: (
        7 * (3 * a / 970 + 7 * b / 1030) + c / 9
    ),
    "A * B / C": lambda a, b, c: a * b / c,
    "max(A; B) - (C + A)/3": lambda a, b, c: max(a, b) - (c + a) / 3,
    "if(A > B; C; A * 2)": lambda a, b, c: c if a > b else a * 2,
}
triples = st.tuples(*[st.integers(50, 200).map(Fraction)] * 3)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(formula=st.sampled_from(list(CLAUSES)), old=triples, new=triples)
def test_parts_add_up_and_are_the_mean_over_all_orders(tmp_path_factory, formula, old, new):
    symbols = ", ".join(
        f"{name}: {{by_year: {{2023: {old[n]}, 2025: {new[n]}}}}}" for n, name in enumerate("ABC")
    )
    # With `0 * C`, both prices know C whichever branch they take.
    tariff = f"prices: {{P: {{unit: EUR/MWh, formula: {formula} + 0 * C, symbols: {{{symbols}}}}}}}"
    made = Trial(tmp_path_factory.mktemp("causes"), tariff)
    before, after = made.values("2023-07-01")["P"], made.values("2025-07-01")["P"]
    found = price_change(before, after).causes
    assert sum(cause.net.value for cause in found) == after.net.value - before.net.value
    assert sum(cause.gross.value for cause in found) == after.gross.value - before.gross.value
    effects = [Fraction(0)] * 3
    for order in permutations(range(3)):
        values = list(old)
        for n in order:
            start, values[n] = CLAUSES[formula](*values), new[n]
            effects[n] += (CLAUSES[formula](*values) - start) / 6
    shown = {cause.subject.key: cause.net.value for cause in found if cause.subject}
    for name, effect in zip("ABC", effects, strict=True):
        assert abs(shown.get(name, 0) - effect) <= Fraction(1, 200)
