"""Reads a symbol's value from its index. A missing value is an error, and is never filled in."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.index import Index, Observation, Series
from site_builder.model.periods import Period, add_months, quarter_number
from site_builder.model.problems import ContentError, Problem, abridged, quoted
from site_builder.model.symbol import PRODUCT_PLACEHOLDERS, Symbol, window_on
from site_builder.pricing.results import Method, Reading


@dataclass(frozen=True)
class Gap(Problem):
    """A problem that lists missing index values. `series` is a product, a base year or empty."""

    index: str = ""
    series: str = ""
    missing: tuple[Period, ...] = ()
    unconfirmed: bool = False  # the day lies after `known_until`


class _MissingError(Exception):
    def __init__(self, periods: Sequence[Period], unconfirmed: bool = False) -> None:
        self.periods, self.unconfirmed = tuple(periods), unconfirmed


def product_on(template: str, day: date) -> str:
    """Fill the placeholders of a product name. A winter season has the year of its October."""
    year = day.year - 1 if "{season}" in template and day.month < 4 else day.year
    parts = {
        "yy": f"{year % 100:02}",
        "yyyy": str(year),
        "q": str(quarter_number(day.month)),
        "season": "Sum" if 4 <= day.month <= 9 else "Win",
    }
    return PRODUCT_PLACEHOLDERS.sub(lambda match: parts[match[1]], template)


def series_name(symbol: Symbol, index: Index, adjusted_on: date) -> str:
    """Return the key in `index.all_series()` that the symbol reads."""
    if index.bases:
        return str(symbol.chain_from or symbol.base or index.base_in_force(adjusted_on).year)
    return product_on(symbol.product, adjusted_on)


def window_of(symbol: Symbol, adjusted_on: date) -> Period:
    """Return the months of the symbol's `mean`, or the day of its `at`."""
    if symbol.mean is not None:
        return window_on(symbol.mean, adjusted_on)
    day = symbol.at if isinstance(symbol.at, date) else add_months(adjusted_on, symbol.at or 0)
    return Period(day, day)


def mean_of(observations: Sequence[Observation], weights: Sequence[Amount] = ()) -> Amount:
    """Return the mean, with at least as many decimal places as its inputs."""
    factors = [weight.value for weight in weights] or [Fraction(1)] * len(observations)
    total = sum(o.amount.value * factor for o, factor in zip(observations, factors, strict=True))
    places = max(observation.amount.places or 0 for observation in observations)
    return Amount.exact(Fraction(total) / sum(factors), places)


def read(symbol: Symbol, index: Index, adjusted_on: date) -> Reading:
    name, window = series_name(symbol, index, adjusted_on), window_of(symbol, adjusted_on)
    series = index.all_series().get(name) or Series(index.location)
    weights: tuple[Amount, ...] = ()
    try:
        if symbol.mean is None:
            method, found = _value_at(series, window.first)
        elif symbol.weights:
            method, found = "months", _months(series, window)
            weights = tuple(symbol.weights[value.period.first.month - 1] for value in found)
        elif stated := series.values.get(window):
            method, found = "stated", [stated]
        else:
            method, found = parts_of_mean(series, window)
    except _MissingError as gap:
        raise ContentError([_gap(symbol, index, name, window, adjusted_on, gap)]) from None
    if weights and not any(weight.value for weight in weights):
        message = _(
            "The weights of {symbol} are all 0 for {window}.",
            symbol=quoted(symbol.id),
            window=window,
        )
        raise ContentError.at(symbol.location, message, _("Give these months a weight."))
    return Reading(
        index=index.id,
        name=index.name,
        source=index.source,
        method=method,
        window=window,
        amount=mean_of(found, weights) if len(found) > 1 else found[0].amount,
        count=len(found),
        observations=tuple(found),
        weights=weights,
        unit=index.unit,
        description=index.description,
        product=name if index.products else "",
        base=int(name) if index.bases else index.base,
        retrieved=max((value.retrieved for value in found if value.retrieved), default=None),
        provisional=any(value.provisional for value in found),
    )


def computed_mean(series: Series, window: Period) -> Amount | None:
    """Average the window's parts, ignoring a stated mean. Return None if a part is missing."""
    try:
        return mean_of(parts_of_mean(series, window)[1])
    except _MissingError:
        return None


def parts_of_mean(series: Series, window: Period) -> tuple[Method, list[Observation]]:
    """Return the values to average: all months, else all quarters, else daily quotes."""
    if series.valid_from or series.known_until:
        return "months", _months(series, window)
    months = window.months()
    if all(month in series.values for month in months):
        return "months", [series.values[month] for month in months]
    quarters = []
    if window.first.month % 3 == 1 and window.last.month % 3 == 0:
        quarters = [Period.quarter_of(month.first) for month in months[::3]]
        if all(quarter in series.values for quarter in quarters):
            return "quarters", [series.values[quarter] for quarter in quarters]
    days = series.by_kind.get("day", ())
    start = bisect_left(days, window.first, key=_first_day)
    quotes = days[start : bisect_right(days, window.last, key=_first_day)]
    quoted_months = {quote.period.first.replace(day=1) for quote in quotes}
    if len(quoted_months) == len(months):
        return "days", list(quotes)
    if quotes:
        raise _MissingError([month for month in months if month.first not in quoted_months])
    by_quarter = quarters and "quarter" in series.by_kind and "month" not in series.by_kind
    raise _MissingError([p for p in (quarters if by_quarter else months) if p not in series.values])


def _first_day(observation: Observation) -> date:
    return observation.period.first


def _in_force(series: Series, day: date) -> Observation | None:
    position = bisect_right(series.valid_from, day, key=_first_day)
    return (
        series.valid_from[position - 1] if position and not _is_unconfirmed(series, day) else None
    )


def _is_unconfirmed(series: Series, day: date) -> bool:
    """Whether the day lies after the series' `known_until`."""
    return series.known_until is not None and day > series.known_until


def _months(series: Series, window: Period) -> list[Observation]:
    found = {
        month: _in_force(series, month.first) if series.valid_from else series.values.get(month)
        for month in window.months()
    }
    if missing := [month for month, observation in found.items() if observation is None]:
        raise _MissingError(missing, _is_unconfirmed(series, missing[-1].first))
    return [replace(value, period=month) for month, value in found.items() if value]


def _value_at(series: Series, day: date) -> tuple[Method, list[Observation]]:
    if series.valid_from:
        if observation := _in_force(series, day):
            return "in_force", [observation]
        raise _MissingError([Period(day, day)], _is_unconfirmed(series, day))
    quarter = Period.quarter_of(day)
    candidates = [Period(day, day), Period.month(day), quarter, Period.year(day.year)]
    if not any(period in series.values for period in candidates[:2]):
        candidates += [o.period for o in series.by_kind.get("months", ()) if day in o.period]
    if stated := [period for period in candidates if period in series.values]:
        return "period", [series.values[min(stated, key=lambda period: period.days)]]
    usual = [period for period in candidates if period.kind in series.by_kind]
    raise _MissingError((usual or [Period.month(day)])[:1])


def _gap(
    symbol: Symbol, index: Index, name: str, window: Period, adjusted_on: date, gap: _MissingError
) -> Gap:
    series = quoted(index.id)
    if name:
        series = (
            _("{series} (base {name})", series=series, name=name)
            if index.bases
            else _("{series} (product {name})", series=series, name=name)
        )
    listed = abridged(gap.periods, 36)
    if gap.unconfirmed:
        cure = _(
            "If the last value still holds, move 'known_until' in {file}.", file=index.location.file
        )
    elif symbol.mean is not None and not symbol.weights and window.month_count > 1:
        cure = _(
            "Add what is missing to {file}, by hand or from a download, or state the published "
            "mean as '{window}: ...'.",
            file=index.location.file,
            window=window,
        )
    else:
        cure = _(
            "Add what is missing to {file}, by hand or from a download.", file=index.location.file
        )
    return Gap(
        symbol.location,
        _(
            "The index {series} has no value for {listed}, which {symbol} needs for {adjusted_on}.",
            series=series,
            listed=listed,
            symbol=symbol.id,
            adjusted_on=adjusted_on,
        ),
        cure,
        index.id,
        name,
        gap.periods,
        gap.unconfirmed,
        needs="" if gap.unconfirmed else "index_values",
        details={"index": index.id},
    )
