"""Works out which sheets' prices an import moves."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from site_builder.importing.plan import Plan
from site_builder.model.amounts import Amount
from site_builder.model.index import Index
from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.model.tariff import SheetEntry, Tariff
from site_builder.pricing.figures import sheet_figures
from site_builder.pricing.pricer import Pricer
from site_builder.pricing.released import ReleasedSheets
from site_builder.pricing.results import PriceValue

_Prices = Mapping[tuple[str, date], PriceValue]


@dataclass(frozen=True)
class PriceMove:
    first: date  # the day from which the price applies
    old_net: Amount | None  # None if the sheet could not be computed before
    new: PriceValue


@dataclass(frozen=True)
class SheetEffect:
    """The net prices of a sheet that move, or the `problem` why it cannot be computed."""

    tariff: str
    stand: date
    released: bool
    was_computable: bool
    moves: list[PriceMove]
    problem: Problem | None


def sheet_effects(
    project: Project, plan: Plan, releases_of: Callable[[Tariff], ReleasedSheets]
) -> Iterator[SheetEffect]:
    index_id = plan.file.id
    empty = Index(index_id, plan.after.name, plan.after.location, plan.after.unit)
    before = {**project.indices, index_id: plan.file.index or empty}
    after = {**project.indices, index_id: plan.after}
    for tariff in project.tariffs.values():
        if index_id in tariff.index_ids:
            yield from tariff_effects(tariff, before, after, releases_of(tariff))


def tariff_effects(
    tariff: Tariff,
    before: Mapping[str, Index],
    after: Mapping[str, Index],
    releases: ReleasedSheets,
) -> Iterator[SheetEffect]:
    old_pricer, new_pricer = Pricer(tariff, before, releases), Pricer(tariff, after, releases)
    for stand, sheet in tariff.sheets.items():
        old, old_problem = _prices(old_pricer, sheet)
        new, problem = _prices(new_pricer, sheet)
        moves = list(_moves(old, new))
        if moves or problem:
            released = stand in releases.figures
            yield SheetEffect(tariff.id, stand, released, not old_problem, moves, problem)


def _prices(pricer: Pricer, sheet: SheetEntry) -> tuple[_Prices, Problem | None]:
    """Return the sheet's prices by label and first day, or no prices and the first problem."""
    try:
        periods = sheet_figures(pricer, sheet).stretches
    except ContentError as error:
        return {}, error.problems[0]
    return {
        (value.label, period.first): value for period in periods for value in period.values
    }, None


def _moves(old: _Prices, new: _Prices) -> Iterator[PriceMove]:
    for (label, first), value in new.items():
        # A price that had one period before may have two afterwards.
        earlier = [price for (other, day), price in old.items() if other == label and day <= first]
        if earlier and earlier[-1].net.value != value.net.value:
            yield PriceMove(first, earlier[-1].net, value)
        elif not old and value.calculation:
            yield PriceMove(first, None, value)
