"""Net and gross prices on a day, and since when they hold."""

import subprocess
import sys
from datetime import date
from fractions import Fraction

import pytest

import site_builder
from site_builder.pricing import clause
from tests.support.hostile import monthly_chain
from tests.support.projects import run, write_project


def rows(value):
    return [(row.unit, str(row.net), str(row.gross)) for row in value.rows]


def test_ties_go_away_from_zero(trial):
    values = trial("""
        prices:
          A: {unit: EUR, net: 1.50}
          B: {unit: EUR, formula: 4.50 * (130 / 120)}
          C: {unit: EUR, formula: -B}
          D: {unit: EUR/kWh, formula: 1/8000 + 0.1}
          E: {unit: EUR/MWh, net: 105.84, also: [ct/kWh, EUR/kWh]}
    """).values("2025-01-01")
    assert [row for value in values.values() for row in rows(value)] == [
        ("EUR", "1.50", "1.79"),
        ("EUR", "4.88", "5.81"),
        ("EUR", "-4.88", "-5.81"),
        ("EUR/kWh", "0.1001", "0.1191"),
        ("EUR/MWh", "105.84", "125.95"),
        ("ct/kWh", "10.584", "12.59"),
        ("EUR/kWh", "0.10584", "0.1259"),
    ]


@pytest.mark.parametrize(
    ("day", "percentages"),
    [
        ("2006-12-31", "16 16 7 0 7"),
        ("2020-06-30", "19 19 7 0 7"),
        ("2020-07-01", "16 16 5 0 7"),
        ("2022-09-30", "19 19 7 0 7"),
        ("2022-10-01", "7 19 7 0 7"),
        ("2024-03-31", "7 19 7 0 7"),
        ("2024-04-01", "19 19 7 0 10.5"),
    ],
)
def test_vat_is_that_of_the_day(trial, day, percentages):
    kinds = ("heat", "standard", "reduced", "none", "{2000-01-01: 7 %, 2024-04-01: 10,5}")
    prices = "".join(f"  P{n}: {{unit: EUR, formula: 1, vat: {k}}}\n" for n, k in enumerate(kinds))
    values = trial(f"adjusts: [01-01]\nprices:\n{prices}").values(day).values()
    assert " ".join(str(value.vat_percent) for value in values) == percentages


def test_other_prices_come_by_variant_and_in_this_unit(trial):
    nets = trial("""
        prices:
          SUM: {unit: ct/kWh, formula: AP + EP, variants: {a: {}, b: {}}}
          AP: {unit: EUR/MWh, variants: {a: {formula: 100.049}, b: {net: 90}}}
          EP: {unit: EUR/kWh, net: 0.01}
          GP: {unit: EUR/a, net: 240}
          MP: {unit: EUR/month, formula: GP / 12}
          ALL: {unit: EUR/a, formula: GP + MP}
    """).nets("2025-01-01")
    assert [nets[p] for p in ("SUM.a", "SUM.b", "MP", "ALL")] == [
        "11.01",
        "10.00",
        "20.00",
        "480.00",
    ]


def test_since(trial):
    tariff = """
        from: 2024-02-01
        prices:
          FIXED:
            unit: EUR
            net: 1
            adjusts: monthly
            changes: {2024-03-01: {net: 2}, 2024-06-01: {net: 2.00, note: restated}}
          YEARLY: {unit: EUR, formula: YEAR, adjusts: [10-01]}
          LEVY: {unit: EUR, formula: U, symbols: {U: {index: i, at: 0}}}
          OWN:
            unit: EUR
            formula: U
            adjusts: [01-01]
            symbols: {U: {index: i, at: 0, adjusts: [07-01]}}
          SUM: {unit: EUR, formula: FIXED + LEVY}
          ENDED: {unit: EUR, net: 1, until: 2024-07-14}
    """
    values = trial(tariff, i="valid_from: {2020-01-01: 3, 2024-05-15: 4}").values("2024-07-15")
    assert {label: (value.net.value, str(value.since)) for label, value in values.items()} == {
        "FIXED": (2, "2024-03-01"),
        "YEARLY": (2023, "2024-02-01"),
        "LEVY": (4, "2024-05-15"),
        "OWN": (4, "2024-07-01"),
        "SUM": (6, "2024-05-15"),
    }


def test_a_threshold_may_start_from_an_index_value(trial):
    tariff = """
        from: 2023-01-01
        prices:
          AP:
            unit: ct/kWh
            net: 10.00
            symbols: {B: {index: i, mean: 2022}}
            changes:
              2024-01-01:
                adjusts: [01-01]
                formula: previous(AP) * B/previous(B)
                symbols:
                  G: {index: i, mean: previous year}
                  B: {formula: if(G/previous(B) > 105%; G; previous(B))}
    """
    made = trial(tariff, i="values: {2022: 100, 2023: 104, 2024: 108}")
    assert [made.nets(f"{year}-06-01")["AP"] for year in (2024, 2025)] == ["10.00", "10.80"]


def test_forty_years_chained_monthly(tmp_path, monkeypatch):
    cents = 10000
    for n in range(1, 481):
        ratio = Fraction(100 + n % 11, 100 + (n - 1) % 11)
        cents = int(cents * (3 + 7 * ratio) / 10 + Fraction(1, 2))
    evaluations, evaluate = [], clause.evaluate
    monkeypatch.setattr(clause, "evaluate", lambda *a: evaluations.append(a) or evaluate(*a))
    write_project(tmp_path, monthly_chain(480))
    (row,) = site_builder.prices("t", date(2025, 1, 1), project=tmp_path)["prices"]
    assert (Fraction(row["net"]) * 100, len(evaluations)) == (cents, 480)


def test_a_day_without_prices_gives_a_note(trial):
    folder = trial("from: 2025-01-01\nprices: {P: {unit: EUR, net: 1}}").folder
    outcome = run(folder, "prices", "t", "--on", "31.12.2024", "--json")
    assert outcome.json["prices"] == []
    assert "No price of t applies on 2024-12-31" in outcome.err


def test_the_ends_of_the_calendar(trial):
    tariff = """
        vat: 19
        adjusts: [07-01]
        prices:
          P:
            unit: EUR/a
            formula: A + B + previous(YEAR)
            symbols: {A: {index: i, at: 600}, B: {index: i, at: -600}}
    """
    made = trial(tariff, i="valid_from: {1900-01-01: 1}")
    assert made.cost("--from 2199-01-01 --until 2199-12-31 --kwh 0").json["net"] == "2199.50"
    assert "no value for 1849-07-01" in made.cost("--on 1900-01-01 --kwh 0").err
    assert made.cost("--on 9999-12-31 --kwh 0").status == 2
    for day in (date.min, date.max):
        with pytest.raises(ValueError, match="out of range"):
            site_builder.prices("t", day, project=made.folder)


def test_prices_never_imports_weasyprint(trial):
    folder = trial("prices: {P: {unit: EUR, net: 1}}").folder
    command = [sys.executable, "-v", "-m", "site_builder", "prices", "t", "--on", "2025-01-01"]
    done = subprocess.run([*command, "--project", folder], capture_output=True, check=True)
    assert b"import 'site_builder.pricing.pricer'" in done.stderr
    assert b"import 'weasyprint" not in done.stderr
