import json
import re

from site_builder import check
from site_builder.checks.registry import KINDS
from tests.checks.sample import TODAY, edited, sheet, tariff_key
from tests.support import ROOT
from tests.support.projects import run

PER_MWH = ("    also: ct/kWh\n", "")


def checked(folder, *options):
    return run(folder, "check", "--today", TODAY, *options)


def test_sound_project(tmp_path):
    outcome = checked(edited(tmp_path), "--strict")
    assert (outcome.status, outcome.out) == (0, "")
    assert outcome.err.startswith("0 errors, 0 warnings.") and "not a legal review" in outcome.err


def test_a_warning_fails_only_when_strict(tmp_path):
    outcome = checked(edited(tmp_path, PER_MWH))
    line, summary = outcome.err.splitlines()
    assert line.startswith("content/tariffs/nord.yaml:7: warning [missing-gross-per-kwh]: AP is")
    assert line.endswith("Add 'also: ct/kWh'. (PAngV § 14)")
    assert summary.startswith("0 errors, 1 warning.")
    assert (outcome.status, checked(tmp_path, "--strict").status) == (0, 1)


def test_a_waived_finding_is_listed_on_one_line_and_passes_strict(tmp_path):
    waiver = tariff_key('waive: {missing-gross-per-kwh: "Nur\\nGewerbe"}')
    outcome = checked(edited(tmp_path, PER_MWH, waiver), "--strict")
    line, summary = outcome.err.splitlines()
    assert "waived [missing-gross-per-kwh]" in line and "Reason: Nur Gewerbe" in line
    assert outcome.status == 0 and "1 waived" in summary


def test_json_is_what_the_function_returns(tmp_path):
    outcome = checked(edited(tmp_path, PER_MWH, sheet("expect: {AP: {net: 1}}")), "--json")
    result = json.loads(outcome.out)
    assert outcome.status == 1 and result == check(project=tmp_path, today=TODAY)
    assert (result["errors"], result["warnings"], result["waived"]) == (1, 1, 0)
    assert [finding["severity"] for finding in result["findings"]] == ["error", "warning"]


def test_content_that_does_not_load(tmp_path):
    edited(tmp_path, ("net: 365.00", "net: viel"), ("149.0", "wenig"))
    assert checked(tmp_path).err.count("error [content-invalid]") == 2
    outcome = checked(tmp_path, "--json")
    assert outcome.status == 1
    places = [(finding["file"], finding["line"]) for finding in json.loads(outcome.out)["findings"]]
    assert places == [("content/indices/gas.yaml", 5), ("content/tariffs/nord.yaml", 19)]


def test_folder_without_a_project(tmp_path):
    assert check(project=tmp_path / "none")["errors"] == 1


def test_the_manual_lists_every_finding_as_the_code_has_it():
    text = (ROOT / "docs" / "checks.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([a-z-]+)` \| (error|warning) \|.*\|([^|]*)\|$", text, re.MULTILINE)
    listed = sorted((name, severity, basis.strip()) for name, severity, basis in rows)
    assert listed == sorted((k.name, k.severity, k.legal_basis) for k in KINDS.values())
