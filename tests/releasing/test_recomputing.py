"""Every kind of clause is stored whole, recomputed without fault, and equal to its own content."""

from dataclasses import replace

import pytest

from site_builder.loading.project import load_project
from site_builder.model.amounts import Amount
from site_builder.pricing.figures import Figures, sheet_figures
from site_builder.pricing.pricer import Pricer
from site_builder.releasing.changed_inputs import changed_inputs
from site_builder.releasing.recomputing import recompute
from site_builder.releasing.stored import from_json, to_json
from site_builder.sheets.compose import compose_sheet
from site_builder.sheets.document import Sheet
from tests.support import ROOT

PROJECTS = [load_project(ROOT), load_project(ROOT / "tests/fixtures/archive-1")]
SHEETS = [
    pytest.param(project, Pricer(tariff, project.indices), entry, id=f"{tariff.id}-{entry.stand}")
    for project in PROJECTS
    for tariff in project.tariffs.values()
    for entry in tariff.sheets.values()
    if not entry.draft
]


@pytest.mark.parametrize(("project", "pricer", "entry"), SHEETS)
def test_a_stored_sheet_is_the_same_sheet_and_adds_up(project, pricer, entry):
    sheet = compose_sheet(project, pricer.tariff, entry, sheet_figures(pricer, entry), None)
    stored = from_json(Sheet, to_json(sheet))
    assert stored == sheet
    results = recompute(stored.figures)
    assert [(result.faults, tuple(result.rows)) for result in results] == [
        ([], value.rows) for value in sheet.figures.all_values()
    ]
    assert list(changed_inputs(pricer, stored.figures)) == []


def falsified(symbol):
    """Yield copies of the input, each with one computed figure made wrong."""

    def wrong(amount):
        return Amount.exact(amount.value + 1)

    if symbol.kind in ("index", "formula", "price"):
        yield symbol.kind, replace(symbol, start=wrong(symbol.start))
    for number, step in enumerate(symbol.steps):
        steps = (*symbol.steps[:number], replace(step, result=wrong(step.result)))
        kind = "rounding" if step.rounding else "conversion" if step.unit else "rebasing"
        yield kind, replace(symbol, steps=steps + symbol.steps[number + 1 :])


def test_each_kind_of_intermediate_result_is_checked():
    project, tried = PROJECTS[1], set()
    (tariff,) = project.tariffs.values()
    figures: Figures = sheet_figures(
        Pricer(tariff, project.indices), max(tariff.sheets.values(), key=lambda entry: entry.stand)
    )
    for period in figures.stretches:
        value = period.values[0]
        for symbol in value.inputs:
            for kind, false in falsified(symbol):
                inputs = tuple(false if other is symbol else other for other in value.inputs)
                lie = replace(value, calculation=replace(value.calculation, inputs=inputs))
                periods = (replace(period, values=(lie,)), *figures.stretches)
                assert symbol.key in recompute(replace(figures, stretches=periods))[0].faults[0]
                tried.add(kind)
    assert tried == {"index", "formula", "price", "rounding", "conversion", "rebasing"}
