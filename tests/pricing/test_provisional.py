"""Which prices rest on a provisional index value."""

import pytest

INDEX = "values: {2023: 100, 2024: {value: 104, provisional: true}, 2025: 107, 2026: 109}"
TARIFF = """
adjusts: [01-01]
from: 2023-01-01
symbols:
  G: {index: g, at: 0}
  F: {formula: G / 2}
prices:
  DIRECT: {unit: ct/kWh, formula: G / 10}
  NESTED: {unit: ct/kWh, formula: F}
  DERIVED: {unit: ct/kWh, formula: DIRECT * 0.9}
  TWICE: {unit: ct/kWh, formula: DERIVED + 1}
  FIXED: {unit: ct/kWh, net: 3.00}
  CHAINED:
    unit: ct/kWh
    net: 9.00
    changes: {2024-01-01: {formula: previous(CHAINED) * G/previous(G)}}
  LAGGED: {unit: ct/kWh, net: 9.00, changes: {2024-01-01: {formula: previous(F)}}}
"""


@pytest.mark.parametrize(
    ("year", "expected"),
    [
        (2023, set()),
        (2024, {"DIRECT", "NESTED", "DERIVED", "TWICE", "CHAINED"}),
        (2025, {"CHAINED", "LAGGED"}),
        (2026, {"CHAINED"}),
    ],
)
def test_the_mark_follows_every_way_from_a_value_to_a_price(trial, year, expected):
    values = trial(TARIFF, g=INDEX).values(f"{year}-06-01")
    assert {label for label, value in values.items() if value.provisional} == expected
