"""A second unit with a rounding of its own."""

import pytest


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        # 9.876 × 1.19 = 11.75244, and 9.9 × 1.19 = 11.781
        ("net: 98.76, also: {unit: ct/kWh, round: {gross: 4}}", [("9.876", "11.7524")]),
        ("net: 98.76, also: {unit: ct/kWh, round: {net: 1}}", [("9.9", "11.78")]),
        (
            "net: 98.76, round: {gross_from: exact}, also: {unit: ct/kWh, round: {net: 1}}",
            [("9.9", "11.75")],
        ),
        (
            "net: 98.76, also: [EUR/kWh, {unit: ct/kWh, round: {gross: {places: 1, mode: down}}}]",
            [("0.09876", "0.1175"), ("9.876", "11.7")],
        ),
        ("net: 98.76, also: {unit: ct/kWh}", [("9.876", "11.75")]),
        # 296/3 = 98.6667, which is 98.67 when rounded
        (
            "formula: 296/3, also: {unit: ct/kWh, round: {net: 4, net_from: exact}}",
            [("9.8667", "11.74")],
        ),
        ("formula: 296/3, also: {unit: ct/kWh, round: {net: 4}}", [("9.8670", "11.74")]),
        ("formula: 296/3, also: {unit: EUR/kWh, round: {net_from: exact}}", [("0.0987", "0.1175")]),
    ],
)
def test_rows(trial, keys, expected):
    value = trial(f"prices: {{AP: {{unit: EUR/MWh, {keys}}}}}").values("2025-01-01")["AP"]
    assert [(str(row.net), str(row.gross)) for row in value.rows[1:]] == expected
