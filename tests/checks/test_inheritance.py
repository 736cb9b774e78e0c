"""`inherited-change-wins` names both lines, and its cure keeps the tariff's own value."""

import re
from datetime import date

import pytest

from site_builder import check, prices
from tests.support.projects import write_project

BASE = """\
name: Basis
vat: 19
prices:
  AP:
    unit: ct/kWh
    formula: A * z
    symbols: {A: 10, z: 100 %}
    changes:
      2023-01-01: {symbols: {A: 11, z: 90 %}}
      2024-01-01: {symbols: {A: 12}}
  GP:
    unit: EUR/a
    net: 100.00
    changes:
      2023-01-01: {net: 110.00}
      2024-01-01: {formula: 2 * 60}
  VP:
    unit: EUR/a
    variants: {a: {net: 10.00}, b: {net: 20.00}}
    changes:
      2023-01-01: {variants: {a: {net: 11.00}}}
  EP:
    unit: ct/kWh
    from: 2023-01-01
    changes:
      2023-01-01: {formula: 2 * E, symbols: {E: 1}}
  MP:
    unit: EUR/a
    formula: M * N
    symbols: {M: 1}
    variants: {a: {symbols: {N: 2}}, b: {symbols: {N: 3}}}
    changes:
      2023-01-01: {symbols: {M: 5}}
  LP:
    unit: EUR/kW/a
    formula: 2 * K
    symbols: {L: 10, K: {formula: L + 1}}
    changes:
      2023-01-01: {net: 30.00}
      2024-01-01: {net: 31.00}
"""


def found(folder, price, keys, more=""):
    own = (
        f"extends: base\nname: T\nsheets: {{2024-06-01: }}\nprices:\n  {price}:\n    {keys}\n{more}"
    )
    write_project(folder, {"tariffs/base.yaml": BASE, "tariffs/t.yaml": own})
    return [f for f in check(project=folder)["findings"] if f["name"] == "inherited-change-wins"]


@pytest.mark.parametrize(
    ("price", "keys", "line", "net"),
    [
        ("GP", "net: 90.00", 15, "90.00"),
        ("GP", "net: 110.00", 16, "110.00"),
        ("GP", "gross: 59.50", 15, "50.00"),
        ("GP", "formula: max(3; 4,5)", 15, "4.50"),
        ("AP", "symbols: {A: 20}", 9, "18.00"),
        ("AP", "symbols: {z: 50 %}", 9, "6.00"),
        ("VP", "variants: {a: {net: 9.00}}", 21, "9.00"),
        ("EP", "symbols: {E: 4}", 26, "8.00"),
        ("MP", "symbols: {M: 7}", 33, "14.00"),
        ("LP", "symbols: {L: 7}", 39, "16.00"),
    ],
)
def test_the_cure_keeps_the_own_value(tmp_path, price, keys, line, net):
    (finding,) = found(tmp_path, price, keys)
    assert (finding["file"], finding["line"]) == ("content/tariffs/t.yaml", 6)
    assert f"content/tariffs/base.yaml:{line}," in finding["message"]
    cure = re.search(r"changes: \{.*\}", finding["cure"])[0]
    assert found(tmp_path, price, keys, f"    {cure}\n") == []
    rows = prices("t", date(2024, 6, 1), project=tmp_path)["prices"]
    assert next(row["net"] for row in rows if row["id"] == price) == net


def test_an_own_change_loses_to_a_later_inherited_one(tmp_path):
    (finding,) = found(tmp_path, "GP", "changes: {2023-06-01: {net: 90.00}}")
    assert "before 2024-01-01" in finding["message"]


@pytest.mark.parametrize(
    ("price", "keys", "more"),
    [
        ("GP", "name: Grundpreis", ""),
        ("LP", "name: Leistungspreis", ""),
        ("GP", "changes: {2024-03-01: {net: 90.00}}", ""),
        ("GP", "net: 90.00", "    until: 2022-12-31"),
        ("VP", "variants: {b: {net: 19.00}}", ""),
        ("VP", "variants: {a: {net: 11.00}}", ""),
    ],
)
def test_nothing_is_lost(tmp_path, price, keys, more):
    assert found(tmp_path, price, keys, more) == []
