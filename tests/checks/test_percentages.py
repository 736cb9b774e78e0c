"""`percent-as-number` is given for sure slips, and for nothing else."""

import pytest

from site_builder import check
from tests.support.projects import write_project

TARIFF = """\
name: T
prices:
  AP:
    unit: ct/kWh
    formula: %s
    symbols:
      P: 9.00
      z: {value: 35, unit: "%%"}
      z_0: {value: 30, unit: "%%"}
      small: {value: 0.4, unit: "%%"}
      share: 20 %%
      rate: {index: rate, mean: 2024}
      part: {formula: P * z}
sheets: {2025-01-01: }
"""


def found(folder, tariff):
    write_project(
        folder,
        {"tariffs/t.yaml": tariff, "indices/rate.yaml": "unit: Prozent\nvalues: {2024: 3.5}"},
    )
    findings = check(project=folder)["findings"]
    assert all(finding["severity"] == "warning" for finding in findings)
    return [finding for finding in findings if finding["name"] == "percent-as-number"]


@pytest.mark.parametrize(
    "formula",
    [
        *("P * (1 - z)", "P * (z + 1)", "P * (1 + rate)", "P * (1 + 0.5 * rate)", "P * z", "part"),
        *("P * (0.4 + 0.6 * z)", "P * (100% - z)", "P * z/share", "if(z > 50%; P; 1)"),
        *("P * (1 - z)/100", "max(P * (1 - z); 0)", "if(P > 1; P * z; 1)"),
    ],
)
def test_a_slip(tmp_path, formula):
    assert len(found(tmp_path, TARIFF % formula)) == 1


@pytest.mark.parametrize(
    "formula",
    [
        *("P * (1 - z/100)", "P * (1 - z%)", "P * (100 - z)/100", "P * z/100", "P/100 * z"),
        *("P * (1 - 0.01 * z)", "0.01 * P * z", "P * z/z_0", "(P * z)/z_0", "P * (1 + rate%)"),
        *("P * (0.4 + 0.6 * z/z_0)", "P + 0.05 * z", "P + 0.1 * (z - z_0)", "P * (rate + 1)/100"),
        *("if(z > 50; P; 1)", "P * (1 - small)", "P * (1 - share)", "part/100", "P * rate/3.5"),
        *("P * (1 + (z - z_0)/100)", "P * (1 + 0.02 * (z - z_0))"),
    ],
)
def test_no_slip(tmp_path, formula):
    assert found(tmp_path, TARIFF % formula) == []


def test_it_points_at_the_symbol_and_each_cure_works(tmp_path):
    tariff = TARIFF % "P * (1 - z)"
    (finding,) = found(tmp_path, tariff)
    assert finding["line"] == 8
    assert "'35 %'" in finding["cure"] and "'z%'" in finding["cure"]
    assert found(tmp_path, tariff.replace("value: 35,", "value: 35 %,")) == []


def test_a_change_that_forgets_the_sign(tmp_path):
    change = "    changes: {2025-01-01: {symbols: {share: 18}}}\nsheets:"
    assert len(found(tmp_path, (TARIFF % "P * (1 - share)").replace("sheets:", change))) == 1
