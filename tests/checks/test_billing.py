"""Prices that would be billed wrongly."""

import pytest

from tests.support.projects import run, write_project

LEVY = "unit: EUR/MWh\nvalid_from: {2024-01-01: 2.50}"
TWO = "A: {unit: ct/kWh, net: 10}, B: {unit: ct/kWh, net: 1}"


def levied(formula, more=""):
    return f"AP: {{unit: ct/kWh, formula: {formula}, symbols: {{L: {{index: levy, at: 0{more}}}}}}}"


def found(folder, prices, **others):
    tariff = f"name: T\nsheets: {{2025-01-01: }}\nprices: {{{prices}}}"
    write_project(folder, {"tariffs/t.yaml": tariff, "indices/levy.yaml": LEVY, **others})
    return {finding["name"] for finding in run(folder, "check", "--json").json["findings"]}


@pytest.mark.parametrize(
    ("name", "faulty", "sound"),
    [
        ("unit-not-converted", levied("5 + 1.1 * L"), levied("5 + 1.1 * L", ", unit: ct/kWh")),
        ("unit-not-converted", levied("5 + L / 0.85"), levied("5 + 0.11 * L")),
        (
            "sum-billed-twice",
            TWO + ", S: {unit: ct/kWh, formula: A + B}",
            TWO + ", S: {unit: ct/kWh, formula: A + B, billed: false}",
        ),
        (
            "sum-billed-twice",
            "A: {unit: EUR/GJ, net: 25}, B: {unit: ct/kWh, formula: A * 0.36}",
            "A: {unit: EUR/GJ, net: 25}, B: {unit: ct/kWh, formula: A * 0.01}",
        ),
        (
            "unit-not-converted",
            "A: {unit: EUR/GJ, net: 25}, B: {unit: ct/kWh, formula: A * 1.1}",
            "A: {unit: EUR/GJ, net: 25}, B: {unit: ct/kWh, formula: A + 1}",
        ),
        (
            "price-left-out",
            "G: {unit: € je Fuder und Jahr, net: 1}",
            "G: {unit: € je Zähler und Jahr, net: 1}, F: {unit: € je Meter, net: 1}",
        ),
    ],
)
def test_fires_on_the_fault_only(tmp_path, name, faulty, sound):
    assert name in found(tmp_path, faulty)
    assert name not in found(tmp_path, sound)


def test_a_tariffs_symbol_that_every_price_overrides_is_unused(tmp_path):
    child = {"tariffs/child.yaml": "extends: t\nsymbols: {A: 7}\nsheets: {2025-01-01: }"}
    prices = "AP: {unit: ct/kWh, formula: A * 2, symbols: {A: 1}}"
    assert "unused-symbol" not in found(tmp_path, prices)
    assert "unused-symbol" in found(tmp_path, prices, **child)
