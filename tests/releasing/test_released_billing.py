"""The ways of billing survive a release, and are compared with today's content."""

from dataclasses import replace
from datetime import date

import pytest

import site_builder
from site_builder.pricing.billing.left_out import with_left_out_marked
from tests.support.projects import edit, run, write_project
from tests.support.site import built, parsed, words
from tests.support.tariffs import Trial

TARIFF = """
name: T
vat_for_period: last-day
prices:
  AP: {unit: EUR/GJ, net: 25.00}
  GP: {unit: EUR/kW/a, net: 40.00, per_started: 1 kW}
  S: {unit: EUR/a, net: 700.00, instead_of: GP}
  F: {unit: "%", scales: GP, net: 90}
  K: {unit: "%", of: [AP, GP], net: 1.125}
standard_cases: {Einfamilienhaus: {choose: {S: yes}}}
sheets: {2024-01-01: {until: 2024-12-31}}
"""


@pytest.fixture
def released(tmp_path):
    write_project(tmp_path, {"tariffs/t.yaml": TARIFF})
    outcome = run(
        tmp_path, "release", "t", "2024-01-01", "--unsigned", "--yes", "--pdf-engine", "typst"
    )
    assert outcome.status == 0, outcome.err
    return tmp_path


def changes(project):
    findings = site_builder.check(project=project, today=date(2024, 6, 1))["findings"]
    named = ("release-input-changed", "uncovered-change")
    return " ".join(finding["message"] for finding in findings if finding["name"] in named)


def test_a_release_is_billed_and_verified_without_its_tariffs_file(released):
    assert changes(released) == ""
    (released / "content/tariffs/t.yaml").unlink()
    bill = site_builder.cost("t", sheet=date(2024, 1, 1), kwh=10000, kw=10, project=released)
    assert (bill["net"], bill["gross"]) == ("1274.18", "1516.27")  # 900 + 360, and 1,125 % of it
    report = site_builder.verify(next(released.glob("content/releases/t/*/v1/sheet.pdf")))
    assert report["problems"] == ["The PDF is not signed."]
    assert [row["vat_percent"] for row in report["prices"] if row["unit"] == "%"] == [None, None]
    page = parsed(built(released, "--today", "2024-06-01") / "t")
    # (2 430 + 630) × 1,01125 = 3 094,43 net
    assert "3.682,37" in words(page.select_one(".standard-cases li"))


def test_each_changed_key_is_reported(released):
    for old, new in (("of: [AP, GP]", "of: AP"), ("1 kW", "5 kW"), ("last-day", "split")):
        edit(released / "content/tariffs/t.yaml", old, new)
    assert all(f"'{key}'" in changes(released) for key in ("of", "per_started", "vat_for_period"))


@pytest.mark.parametrize(
    ("today", "left_out"),
    [("unit: €/kW", True), ("unit: EUR/kW/a", True), ("unit: €/kW, billed: optional", False)],
)
def test_a_release_that_does_not_record_what_is_left_out_asks_todays_tariff(
    tmp_path, today, left_out
):
    def tariff(keys):
        return Trial(tmp_path, f"prices: {{GP: {{{keys}, net: 9}}}}\nsheets: {{2025-01-01: }}")

    figures = tariff("unit: €/kW").figures()
    (period,) = figures.stretches
    value = replace(period.values[0], billing=replace(period.values[0].billing, left_out=None))
    stored = replace(figures, stretches=(replace(period, values=(value,)),))
    (marked,) = with_left_out_marked(stored, tariff(today).pricer().tariff).all_values()
    assert marked.billing.left_out is left_out
