import pytest

from tests.checks.sample import NETWORK, SHEET, names, only, price, symbols, tariff_key


def test_base_years(tmp_path):
    def base_value(year):
        text = f"name: Alt\nbase: {year}\nsource: {{url: 'http://a.b'}}\nvalues: {{2020: 100.0}}\n"
        return {"indices/old.yaml": text}

    edit = ("G_0: 100.0", "G_0: {index: old, mean: 2020-01..2020-12}")
    found = only("base-year-mismatch", tmp_path, edit, files=base_value(2015))
    assert "base 2021" in found["message"] and "base 2015" in found["message"]
    assert names(tmp_path, edit, files=base_value(2021)) == []


def test_base_year_of_a_constant(tmp_path):
    only("base-year-mismatch", tmp_path, ("G_0: 100.0", "G_0: {value: 100.0, base: 2015}"))
    assert names(tmp_path, ("G_0: 100.0", "G_0: {value: 100.0, base: 2021}")) == []


def test_market_and_cost_elements(tmp_path):
    only("missing-market-element", tmp_path, ("role: market", "role: cost"))
    only("missing-cost-element", tmp_path, (", role: fuel", ""))
    assert names(tmp_path, ("role: fuel", "role: cost")) == []


@pytest.mark.parametrize(
    ("name", "factor", "count"), [("Zuschlag", 0.01, 0), ("CO₂-Preis", 0.1, 0), ("Winter", 0.1, 2)]
)
def test_surcharges_need_no_elements(tmp_path, name, factor, count):
    keys = f"name: {name}, unit: ct/kWh, formula: {factor} * X"
    edit = price(f"Z: {{{keys}, symbols: {{X: {{index: heat, at: 0}}}}}}")
    assert len(names(tmp_path, edit)) == count


def test_elements_may_come_from_another_price(tmp_path):
    part = ("also: ct/kWh", "billed: false")
    total = price("S: {unit: ct/kWh, formula: AP + 1}")
    assert names(tmp_path, part, total) == []
    found = only("missing-market-element", tmp_path, part, total, (", role: market", ""))
    assert found["text"].startswith("S:")


def test_unused_symbols(tmp_path):
    assert only("unused-symbol", tmp_path, symbols("X: 1"))["text"] == "X: 1"
    assert names(tmp_path, symbols("X: {formula: 2 * Y}", "Y: 1")) == ["unused-symbol"] * 2
    only("unused-symbol", tmp_path, tariff_key("symbols: {X: 1}"))


def test_a_tariffs_symbol_is_used_by_any_price_or_version(tmp_path):
    later = ("net: 365.00", "net: 365.00\n    changes: {2030-01-01: {formula: 2 * X}}")
    assert names(tmp_path, tariff_key("symbols: {X: 1}"), later) == []


def test_a_symbol_may_be_reached_by_previous_only(tmp_path):
    edit = price(
        "MP: {unit: EUR/a, adjusts: [01-01], net: 50, symbols: {L: 4}, "
        "changes: {2025-01-01: {formula: 50 + previous(L), symbols: {L: 5}}}}"
    )
    assert names(tmp_path, edit) == []


def test_a_symbol_may_be_used_by_an_extending_tariff_only(tmp_path):
    child = "extends: nord\nname: Süd\nprices: {GP: {formula: 2 * X}}\n"
    files = {"tariffs/sued.yaml": child}
    assert names(tmp_path, tariff_key("symbols: {X: 1}"), files=files) == []


def test_gross_price_per_kwh(tmp_path):
    found = only("missing-gross-per-kwh", tmp_path, ("    also: ct/kWh\n", ""))
    assert (found["text"], found["legal_basis"]) == ("unit: EUR/MWh", "PAngV § 14")
    assert names(tmp_path, price("S: {unit: EUR/MWh, formula: AP, billed: false}")) == []


@pytest.mark.parametrize(
    ("stated", "name"),
    [
        ("losses_mwh: 900, ", "missing-network-losses"),
        ("fed_in_mwh: 8000, ", "losses-without-reference"),
        ("primary_energy_factor: 0.5, ", "missing-primary-energy-factor"),
        (", renewable_percent: 0", "missing-renewable-share"),
    ],
)
def test_network_figures(tmp_path, stated, name):
    only(name, tmp_path, (stated, ""))


def test_an_unpublished_tariff_needs_no_network_figures(tmp_path):
    assert names(tmp_path, (NETWORK, ""), (f"sheets:\n{SHEET}", "")) == []
