from datetime import date

from pydantic import TypeAdapter

from site_builder.checks.finding import Fault
from site_builder.checks.registry import RELEASE_ALTERED, RELEASE_INPUT_CHANGED
from site_builder.checks.run import project_findings, sheet_findings
from site_builder.loading.project import load_project
from site_builder.model.problems import Location
from site_builder.pricing.figures import Figures, sheet_figures
from site_builder.pricing.pricer import Pricer
from site_builder.pricing.released import ReleasedSheets
from tests.checks.sample import CLAUSE, SHEET, TARIFF, TODAY, edited, price, sheet, symbols

STAND = date(2025, 1, 1)
EXPECT = sheet("expect: {AP: {net: 138.00, gross: 164.22}}")


def frozen_from(folder, *edits):
    """Return the figures after a round trip through JSON, as a release stores them."""
    project = load_project(edited(folder, *edits))
    tariff = project.tariffs["nord"]
    figures = sheet_figures(Pricer(tariff, project.indices), tariff.sheets[STAND])
    adapter = TypeAdapter(Figures)
    return ReleasedSheets({STAND: adapter.validate_json(adapter.dump_json(figures))})


def names_with(frozen, folder, *edits):
    project = load_project(edited(folder, *edits))
    tariff = project.tariffs["nord"]
    found = project_findings(project, TODAY, {"nord": frozen})
    assert sheet_findings(project, tariff, tariff.sheets[STAND], frozen, today=TODAY) == found
    assert all(finding.location.file for finding in found)
    return [finding.name for finding in found]


def test_a_released_sheet_outlives_its_inputs(tmp_path):
    frozen = frozen_from(tmp_path, EXPECT)
    revised, removed = ("151.0", "160.0"), ("  2024-11: 150.0\n", "")
    for edit, error in ((revised, "expect-mismatch"), (removed, "sheet-not-computable")):
        assert set(names_with(None, tmp_path, EXPECT, edit)) == {error}
        assert names_with(frozen, tmp_path, EXPECT, edit) == []


def test_a_released_sheet_keeps_its_own_faults(tmp_path):
    provisional = ("151.0", "{value: 151.0, provisional: true}")
    frozen = frozen_from(tmp_path, provisional, (CLAUSE, CLAUSE.replace("0.4", "0.3")))
    assert names_with(frozen, tmp_path) == ["base-price-mismatch", "provisional-value"]


def test_a_change_entered_after_the_release_of_a_whole_year(tmp_path):
    year = sheet("until: 2025-12-31")
    frozen = frozen_from(tmp_path, year)
    levy = price("UP: {unit: ct/kWh, from: 2025-04-01, net: 0.30}")
    assert names_with(frozen, tmp_path, year) == []
    assert names_with(frozen, tmp_path, year, levy) == ["uncovered-change"]


def test_a_sheet_has_the_findings_of_its_tariff_and_indices_and_no_others(tmp_path):
    others = {
        "tariffs/sued.yaml": TARIFF.replace("2025-01-01", "2026-01-01"),
        "indices/other.yaml": "name: X\nvalues: {2020: 1}\n",
    }
    edits = [symbols("X: 1"), ("149.0", "14.9"), (SHEET, f"{SHEET}  2027-01-01: {{draft: true}}\n")]
    project = load_project(edited(tmp_path, *edits, files=others))
    tariff = project.tariffs["nord"]
    found = sheet_findings(project, tariff, tariff.sheets[STAND], today=TODAY)
    assert [finding.name for finding in found] == ["value-jump", "unused-symbol"]


def test_findings_from_elsewhere_are_waived_and_sorted_too(tmp_path):
    project = load_project(edited(tmp_path, sheet("waive: {release-input-changed: revidiert}")))
    fault = Fault(Location("content/releases"), "It differs.", "Restore it.")
    extra = [
        kind.finding(fault, "nord", STAND) for kind in (RELEASE_INPUT_CHANGED, RELEASE_ALTERED)
    ]
    assert [(f.name, f.waived) for f in project_findings(project, TODAY, extra=extra)] == [
        ("release-altered", None),
        ("release-input-changed", "revidiert"),
    ]
