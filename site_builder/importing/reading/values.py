"""Reads the cells of one series as exact values by period."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from site_builder.importing.reading.cells import NumberColumn, is_mark, is_provisional
from site_builder.importing.reading.headings import Entry, Heading
from site_builder.importing.reading.table import tidy
from site_builder.importing.reading.times import month_comes_first
from site_builder.language import _
from site_builder.loading.ambiguity import may_be_thousands
from site_builder.model import limits
from site_builder.model.amounts import Amount
from site_builder.model.notation import NotationError
from site_builder.model.periods import Period
from site_builder.model.problems import ContentError, Location, Problem
from site_builder.model.units import canonical_unit

_MIN_DATES_FOR_SPACING = 8
_MIN_VALUES_FOR_PLACES = 5


@dataclass(frozen=True, slots=True)
class Value:
    amount: Amount
    provisional: bool | None  # None if the file has no flags
    line: int


@dataclass
class Run:
    """The values of one product, or of a series without products."""

    values: dict[Period, Value] = field(default_factory=dict)
    marked: set[Period] = field(default_factory=set)  # listed in the file, without a value


@dataclass(frozen=True)
class Values:
    runs: dict[str, Run]  # by product, or under "" if there is no product column
    from_dates: bool  # first-of-month dates were read as longer periods


def read_values(heading: Heading, cells: Iterable[Entry], file: str) -> Values:
    entries = [e if e.text == tidy(e.text) else e._replace(text=tidy(e.text)) for e in cells]
    german = any(entry.time.dotted for entry in entries)
    often_thousands = german or may_be_thousands(canonical_unit(heading.unit))
    numbers = NumberColumn([entry.text for entry in entries], often_thousands)
    written = _periods(entries, file)
    longer = _longer_periods(set(written))
    runs: dict[str, Run] = {}
    problems = []
    for entry, period in zip(entries, written, strict=True):
        run = runs.setdefault(entry.product, Run())
        try:
            _add(run, longer.get(period, period), entry, numbers, heading)
        except NotationError as error:
            problems.append(Problem(Location(file, entry.line), error.message, error.cure))
    if problems:
        raise ContentError(problems[: limits.PROBLEMS_PER_FILE])
    for run in runs.values():
        run.values = dict(sorted(run.values.items()))
        run.marked -= run.values.keys()
    return Values({name: run for name, run in runs.items() if run.values}, bool(longer))


def _periods(entries: list[Entry], file: str) -> list[Period]:
    line = entries[0].line
    try:
        month_first = month_comes_first(entry.time for entry in entries)
        periods = []
        for entry in entries:
            line = entry.line
            periods.append(entry.time.period(month_first))
    except NotationError as error:
        raise ContentError.at(Location(file, line), error.message, error.cure) from None
    return periods


def _longer_periods(periods: set[Period]) -> dict[Period, Period]:
    """Map first-of-month dates to months, or to quarters or years if evenly spaced like those."""
    days = sorted(period for period in periods if period.kind == "day")
    if any(day.first.day != 1 for day in days):
        return {}
    steps = {Period(a.first, b.first).month_count - 1 for a, b in pairwise(days)}
    if len(days) >= _MIN_DATES_FOR_SPACING:
        if steps == {3}:
            return {day: Period.quarter_of(day.first) for day in days}
        if steps == {12} and days[0].first.month == 1:
            return {day: Period.year(day.first.year) for day in days}
    return {day: Period.month(day.first) for day in days}


def _add(run: Run, period: Period, entry: Entry, numbers: NumberColumn, heading: Heading) -> None:
    if is_mark(entry.text):
        run.marked.add(period)
        return
    amount = numbers.read(entry.text)
    if heading.base and amount.value <= 0:
        raise NotationError(
            _(
                "The index for {period} is {amount}, which no index can be.",
                period=period,
                amount=amount,
            ),
            _("Leave the cell empty if there is no value."),
        )
    if entry.may_be_cut and _has_lost_places(amount, run):
        raise NotationError(
            _(
                "The file looks cut off: it ends in {amount}, with fewer places than the others.",
                amount=amount,
            ),
            _("Download it again. If the value is complete, add a line break after it."),
        )
    value = Value(amount, is_provisional(entry.text, entry.flag), entry.line)
    earlier = run.values.setdefault(period, value)
    if earlier.amount.value != amount.value:
        raise NotationError(
            _(
                "There are two different values for {period}: {amount} here, and {earlier} in row "
                "{line}.",
                period=period,
                amount=amount,
                earlier=earlier.amount,
                line=earlier.line,
            ),
            _("Delete the wrong one."),
        )


def _has_lost_places(amount: Amount, run: Run) -> bool:
    places = {value.amount.places or 0 for value in run.values.values()}
    enough = len(run.values) >= _MIN_VALUES_FOR_PLACES
    return enough and len(places) == 1 and (amount.places or 0) < min(places)
