import pytest

from tests.checks.sample import SHEET, findings, names, only, sheet, tariff_key

PROVISIONAL = ("151.0", "{value: 151.0, provisional: true}")
WAIVER = "waive: {provisional-value: So steht es im Vertrag}"
ON_INDEX = ("name: Gas\n", f"name: Gas\n{WAIVER}\n")


@pytest.mark.parametrize("waiver", [sheet(WAIVER), tariff_key(WAIVER), ON_INDEX])
def test_waiver_on_sheet_tariff_or_index(tmp_path, waiver):
    found = only("provisional-value", tmp_path, PROVISIONAL, waiver)
    assert found["waived"] == "So steht es im Vertrag"
    assert "waives nothing" in only("unused-waiver", tmp_path, waiver)["message"]


def test_a_waiver_does_not_reach_another_sheet_or_index(tmp_path):
    second = (SHEET, f"{SHEET}  2025-03-01: {{{WAIVER}}}\n")
    found = only("provisional-value", tmp_path, PROVISIONAL, second)
    assert (found["waived"], found["sheet"]) == (None, "2025-01-01")
    other = ("name: Wärme\n", f"name: Wärme\n{WAIVER}\n")
    assert names(tmp_path, PROVISIONAL, other) == ["provisional-value", "unused-waiver"]


def test_errors_cannot_be_waived(tmp_path):
    keys = "expect: {AP: {net: 138.01}}, waive: {expect-mismatch: egal}"
    error, waiver = findings(tmp_path, sheet(keys))
    assert (error["name"], error["waived"]) == ("expect-mismatch", None)
    assert "cannot be waived" in waiver["message"]


def test_unknown_name(tmp_path):
    found = only("unknown-waiver", tmp_path, tariff_key("waive: {unused-symbols: alt}"))
    assert found["cure"] == "Did you mean 'unused-symbol'?"


def test_waivers_of_a_sheet_that_cannot_be_computed_are_not_called_unused(tmp_path):
    only("sheet-not-computable", tmp_path, ("  2024-11: 150.0\n", ""), sheet(WAIVER), ON_INDEX)
