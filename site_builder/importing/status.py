"""What each tariff still needs for its next adjustment."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from site_builder.model.index import Index
from site_builder.model.periods import Period, Schedule
from site_builder.model.problems import ContentError, Problem
from site_builder.model.symbol import Formula, Symbol
from site_builder.model.tariff import Tariff, Terms
from site_builder.pricing.pricer import Pricer, applying
from site_builder.pricing.readings import Gap, series_name, window_of


@dataclass(frozen=True)
class Missing:
    index: str
    series: str  # a product, a base year, or empty
    periods: list[Period]


@dataclass(frozen=True)
class Unvouched:
    """A wage or levy whose last entry would have to hold until `needed_until`."""

    index: str
    series: str
    needed_until: date
    known_until: date | None


@dataclass(frozen=True)
class Status:
    tariff: str
    adjustment: date | None  # None if none is scheduled; the needs are then today's
    missing: list[Missing]
    unvouched: list[Unvouched]
    problems: list[Problem]  # whatever else keeps the prices from being computed


def status_of(tariff: Tariff, indices: Mapping[str, Index], today: date) -> Status:
    adjustment = min(_adjustments(tariff, today), default=None)
    day = adjustment or today
    problems: tuple[Problem, ...] = ()
    try:
        Pricer(tariff, indices).prices_on(day)
    except ContentError as error:
        problems = error.problems
    missing: dict[tuple[str, str], set[Period]] = defaultdict(set)
    for gap in problems:
        if isinstance(gap, Gap) and not gap.unvouched:
            missing[gap.index, gap.series].update(gap.missing)
    furthest = sorted(_unvouched(tariff, indices, day), key=lambda each: each.needed_until)
    return Status(
        tariff.id,
        adjustment,
        [Missing(*key, sorted(periods)) for key, periods in sorted(missing.items())],
        list({(each.index, each.series): each for each in furthest}.values()),
        [problem for problem in problems if not isinstance(problem, Gap)],
    )


def _adjustments(tariff: Tariff, today: date) -> Iterator[date]:
    """From the calendar alone, as the prices themselves may not be computable yet."""
    for terms in tariff.all_terms():
        if terms.formula is None:
            continue
        begins = max(terms.start or date.min, terms.changed_on or date.min)
        schedules = [terms.adjusts, *(schedule for _, schedule in _symbols_used(terms))]
        days = [begins] if begins > today else [s.next_after(today) for s in schedules if s]
        yield from (day for day in days if terms in applying(tariff.prices[terms.price], day))


def _symbols_used(terms: Terms) -> set[tuple[str, Schedule | None]]:
    """Each symbol that the formula reaches, with the schedule on which it is read."""
    found: set[tuple[str, Schedule | None]] = set()

    def visit(formula: Formula | None, inherited: Schedule | None) -> None:
        for name in formula.names if formula else ():
            symbol = terms.symbols.get(name.name)
            if symbol and (use := (symbol.id, symbol.adjusts or inherited)) not in found:
                found.add(use)
                visit(symbol.formula, use[1])

    visit(terms.formula, terms.adjusts)
    return found


def _unvouched(tariff: Tariff, indices: Mapping[str, Index], day: date) -> Iterator[Unvouched]:
    for price in tariff.prices.values():
        for terms in applying(price, day):
            for name, schedule in sorted(_symbols_used(terms), key=lambda use: use[0]):
                symbol = terms.symbols[name]
                if symbol.reads_index:
                    adjusted_on = schedule.latest(day) if schedule else day
                    yield from _beyond_knowledge(symbol, indices[symbol.index], adjusted_on)


def _beyond_knowledge(symbol: Symbol, index: Index, adjusted_on: date) -> Iterator[Unvouched]:
    name, window = series_name(symbol, index, adjusted_on), window_of(symbol, adjusted_on)
    series = index.all_series().get(name)
    if series and series.valid_from:
        needed = window.last if symbol.mean is None else window.last.replace(day=1)
        if needed > (series.known_until or series.valid_from[-1].period.first):
            yield Unvouched(index.id, name, needed, series.known_until)
