"""Which sheets' prices an import moves."""

from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path

from site_builder.importing.plan import Plan
from site_builder.loading.project import load_project
from site_builder.loading.releases import released_dates
from site_builder.model.index import Index
from site_builder.model.problems import ContentError, Problem
from site_builder.model.tariff import SheetEntry
from site_builder.pricing.figures import sheet_figures
from site_builder.pricing.pricer import Pricer
from site_builder.pricing.results import PriceValue

_Prices = Mapping[tuple[str, date], PriceValue]


def describe_effects(folder: Path, plan: Plan) -> Iterator[str]:
    try:
        project = load_project(folder)
    except ContentError as error:
        first = error.problems[0]
        yield f"The effect on prices could not be worked out. {first.location}: {first.message}"
        return
    index_id = plan.file.id
    before = {**project.indices, index_id: plan.before or _without_values(plan.after)}
    after = {**project.indices, index_id: plan.after}
    lines = []
    for tariff in project.tariffs.values():
        if index_id in tariff.index_ids:
            old, new = Pricer(tariff, before), Pricer(tariff, after)
            released = released_dates(folder, tariff.id)
            for sheet in tariff.sheets.values():
                mark = " (released, so it stays frozen)" if sheet.stand in released else ""
                for effect in _effects(sheet, _prices(old, sheet), _prices(new, sheet)):
                    lines.append(f"  {tariff.id} {sheet.stand}{mark}: {effect}")
    yield "Sheets (net prices):" if lines else "No sheet's prices move."
    yield from lines


def _without_values(index: Index) -> Index:
    return Index(index.id, index.name, index.location, index.unit)


def _prices(pricer: Pricer, sheet: SheetEntry) -> _Prices | Problem:
    try:
        periods = sheet_figures(pricer, sheet).stretches
    except ContentError as error:
        return error.problems[0]
    return {(value.label, s.first): value for s in periods for value in s.values}


def _effects(sheet: SheetEntry, old: _Prices | Problem, new: _Prices | Problem) -> Iterator[str]:
    if isinstance(new, Problem):
        state = "still cannot" if isinstance(old, Problem) else "can no longer"
        yield f"{state} be computed. {new}"
        return
    for (label, first), value in new.items():
        name = label if first == sheet.stand else f"{label} from {first}"
        if isinstance(old, Problem):
            if value.calculation:
                yield f"can now be computed, {name} {value.net} {value.unit}"
            continue
        # A price that was one period before may now be two.
        earlier = [v for (other, day), v in old.items() if other == label and day <= first]
        if earlier and earlier[-1].net.value != value.net.value:
            yield f"{name} {earlier[-1].net} -> {value.net} {value.unit}"
