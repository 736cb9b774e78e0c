"""Works out which index values a tariff still needs for its next adjustment."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

from site_builder.model.index import Index
from site_builder.model.periods import Period
from site_builder.model.problems import ContentError, Problem
from site_builder.model.symbol import Symbol
from site_builder.model.tariff import Tariff
from site_builder.pricing.pricer import Pricer, applying
from site_builder.pricing.readings import Gap, series_name, window_of
from site_builder.timeline.adjustments import next_adjustment, symbols_used


@dataclass(frozen=True)
class Missing:
    index: str
    series: str  # a product, a base year, or empty
    periods: list[Period]


@dataclass(frozen=True)
class Unconfirmed:
    """A wage or levy that is needed for a later day than its file confirms it for."""

    index: str
    series: str
    needed_until: date
    known_until: date | None


@dataclass(frozen=True)
class Status:
    tariff: str
    adjustment: date | None  # None if none is scheduled; the needs are then today's
    missing: list[Missing]
    unconfirmed: list[Unconfirmed]
    problems: list[Problem]  # whatever else keeps the prices from being computed
    rebased: set[str]  # the tariff's indices whose series are base years and not products


def status_of(pricer: Pricer, today: date) -> Status:
    adjustment = next_adjustment(pricer.tariff, today)
    return replace(status_on(pricer, adjustment or today), adjustment=adjustment)


def status_on(pricer: Pricer, day: date) -> Status:
    """Return what the prices of this day still need."""
    tariff, indices = pricer.tariff, pricer.indices
    problems: tuple[Problem, ...] = ()
    try:
        pricer.prices_on(day)
    except ContentError as error:
        problems = error.problems
    missing: dict[tuple[str, str], set[Period]] = defaultdict(set)
    for gap in problems:
        if isinstance(gap, Gap) and not gap.unconfirmed:
            missing[gap.index, gap.series].update(gap.missing)
    by_date = sorted(_unconfirmed(tariff, indices, day), key=lambda need: need.needed_until)
    return Status(
        tariff.id,
        day,
        [Missing(*key, sorted(periods)) for key, periods in sorted(missing.items())],
        list({(need.index, need.series): need for need in by_date}.values()),
        [problem for problem in problems if not isinstance(problem, Gap)],
        {name for name in tariff.index_ids if indices[name].bases},
    )


def _unconfirmed(tariff: Tariff, indices: Mapping[str, Index], day: date) -> Iterator[Unconfirmed]:
    for price in tariff.prices.values():
        for terms in applying(price, day):
            for name, schedule in sorted(symbols_used(terms), key=lambda use: use[0]):
                symbol = terms.symbols[name]
                if symbol.reads_index:
                    adjusted_on = schedule.latest(day) if schedule else day
                    yield from _unconfirmed_value(symbol, indices[symbol.index], adjusted_on)


def _unconfirmed_value(symbol: Symbol, index: Index, adjusted_on: date) -> Iterator[Unconfirmed]:
    name, window = series_name(symbol, index, adjusted_on), window_of(symbol, adjusted_on)
    series = index.all_series().get(name)
    if series and series.valid_from:
        needed = window.last if symbol.mean is None else window.last.replace(day=1)
        if needed > (series.known_until or series.valid_from[-1].period.first):
            yield Unconfirmed(index.id, name, needed, series.known_until)
