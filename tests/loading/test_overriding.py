"""Settings pass from base to tariff to price to change to variant; the nearer one wins."""

from tests.support.projects import run, write_project
from tests.support.tariffs import Trial


def test_nearer_symbol_wins_and_changes_lie_under_variants(tmp_path):
    trial = Trial(
        tmp_path,
        """
        symbols: {A: 1, B: 10, C: 100}
        prices:
          P:
            unit: EUR
            formula: A + B + C
            symbols: {B: 20}
            variants:
              plain: {}
              own: {symbols: {C: 300}}
              fixed: {net: 12.50}
            changes:
              2026-01-01: {formula: 2 * (A + B + C)}
              2025-01-01: {symbols: {C: 200}}
        """,
    )
    assert list(trial.nets("2024-12-31").values()) == ["121.00", "321.00", "12.50"]
    assert list(trial.nets("2025-01-01").values()) == ["221.00", "321.00", "12.50"]
    assert list(trial.nets("2026-01-01").values()) == ["442.00", "642.00", "12.50"]


def test_a_symbol_and_a_rule_are_replaced_whole(tmp_path):
    trial = Trial(
        tmp_path,
        """
        round: {net: {places: 1, mode: down}, terms: 0}
        symbols: {A: {value: 1.26, round: 0}}
        prices:
          P: {unit: ct/kWh, formula: A, symbols: {A: 1.26}, round: {net: 1}}
          Q: {unit: ct/kWh, formula: (0.6 + 0.7), round: {net: 2}}
          R: {unit: ct/kWh, formula: (0.6 + 0.7), round: {terms: no}}
        """,
    )
    assert trial.nets("2025-01-01") == {"P": "1.3", "Q": "2.00", "R": "1.3"}


def test_a_shared_factor_is_not_taken_for_a_thousand(tmp_path):
    trial = Trial(
        tmp_path,
        """
        symbols: {F: 1.025}
        prices:
          AP: {unit: ct/kWh, formula: 8 * F}
          MP: {unit: EUR/a, formula: K * 1.025, symbols: {K: 80}}
        """,
    )
    assert trial.nets("2025-01-01") == {"AP": "8.20", "MP": "82.00"}


def test_an_incomplete_base_serves_only_its_heirs(tmp_path):
    files = {
        "tariffs/base.yaml": "name: B\nprices: {P: {unit: EUR, formula: 2 * K}}",
        "tariffs/t.yaml": "extends: base\nsymbols: {K: 4}\nsheets: {2025-01-01: }",
        "tariffs/u.yaml": "extends: t\nprices: {P: {net: 3}}",
    }
    write_project(tmp_path, files)
    base, t, u = (run(tmp_path, "prices", n, "--on", "1.1.2025", "--json") for n in ("base", *"tu"))
    assert "uses 'K'" in base.err
    assert [outcome.json["prices"][0]["net"] for outcome in (t, u)] == ["8.00", "3"]
