"""`index status`: what the next adjustment still needs."""

import json

import pytest

TARIFF = """\
name: Wärme
from: 2024-01-01
symbols:
  W: {index: heat, mean: -4..-2}
  L: {index: wage, at: 0}
  L_0: {index: wage, at: 2020-01-01}
  U: {index: levy, at: 0, adjusts: [01-01, 07-01]}
prices:
  AP:
    name: Arbeitspreis
    unit: EUR/MWh
    adjusts: [04-01, 10-01]
    formula: 80.00 * (0.5 * W / 160 + 0.5 * L / L_0) + U
sheets:
  2024-10-01:
"""


@pytest.fixture
def project(desk):
    desk.add_tariff(TARIFF)
    desk.store("values: {2023-12..2024-02: 160, 2024-06: 170}\n")
    desk.store(
        "valid_from: {2020-01-01: 18, 2024-03-01: 21}\nknown_until: 2024-08-31\n", "wage.yml"
    )
    desk.store("unit: EUR/MWh\nvalid_from: {2024-01-01: 1.86}\n", "levy.yaml")
    return desk


def test_missing_months_and_unvouched_values(project):
    assert project.run("index", "status", "--today", "2024-08-15").stdout == (
        "town: next adjustment 2024-10-01\n"
        "  missing      heat: 2024-07, 2024-08\n"
        "  not vouched  levy: needed for 2024-07-01, no 'known_until'\n"
        "  not vouched  wage: needed for 2024-10-01, known until 2024-08-31\n"
    )


def test_a_symbols_own_adjustment_counts(project):
    status = json.loads(project.run("index", "status", "--today", "2024-04-01", "--json").stdout)
    levy = {"index": "levy", "series": None, "needed_until": "2024-07-01", "known_until": None}
    assert status["tariffs"] == [
        {
            "tariff": "town",
            "adjustment": "2024-07-01",
            "missing": [],
            "unvouched": [levy],
            "problems": [],
        }
    ]


def test_a_complete_tariff_needs_nothing(project):
    assert "nothing is missing" in project.run("index", "status", "--today", "2024-03-01").stdout


def test_a_tariff_that_has_not_begun_needs_its_first_prices(project):
    lines = project.run("index", "status", "--today", "2022-01-01").stdout.splitlines()
    assert lines[:2] == [
        "town: next adjustment 2024-01-01",
        "  missing      heat: 2023-06, 2023-07, 2023-08",
    ]
