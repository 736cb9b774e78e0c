"""Finds where a run of exchange quotes lacks trading days."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import median_low

from site_builder.model.periods import ONE_DAY, Period

# A month has about 20 trading days.
MIN_DAILY_QUOTES = 10
# Trading days in a row that may lack a quote. A week has five.
_MAX_MISSING_IF_DAILY, _MAX_MISSING_IF_WEEKLY = 4, 7
_CHRISTMAS_AND_NEW_YEAR = {(12, 24), (12, 25), (12, 26), (12, 31), (1, 1)}


def thin_months(days: Sequence[date]) -> dict[Period, int]:
    """Count the quotes of each month that has too few. Evenly weekly or monthly ones pass."""
    counts = Counter(map(Period.month, days))
    daily = any(later - earlier == ONE_DAY for earlier, later in pairwise(days))
    return {
        month: count
        for month, count in counts.items()
        if count < MIN_DAILY_QUOTES and (daily or 2 * count < max(counts.values()))
    }


def holes(days: Sequence[date], window: Period) -> Iterator[Period]:
    """Yield the long spans without a quote, at the start, inside or at the end of the window.

    Quotes that are usually more than a week apart are taken on set days, and have no holes.
    """
    spacing = median_low([(later - earlier).days for earlier, later in pairwise(days)] or [30])
    if spacing > 7:
        return
    allowed = _MAX_MISSING_IF_DAILY if spacing < 5 else _MAX_MISSING_IF_WEEKLY
    for before, after in pairwise([window.first - ONE_DAY, *days, window.last + ONE_DAY]):
        between = (before + timedelta(n) for n in range(1, (after - before).days))
        if sum(map(_is_trading_day, between)) > allowed:
            yield Period(before + ONE_DAY, after - ONE_DAY)


def _is_trading_day(day: date) -> bool:
    return day.weekday() < 5 and (day.month, day.day) not in _CHRISTMAS_AND_NEW_YEAR
