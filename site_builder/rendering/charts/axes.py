"""Scales with round ticks, for values and for time."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import count
from math import ceil, floor

from site_builder.model.amounts import Amount, places_needed
from site_builder.sheets import german

WIDTH = 1000
HEIGHT = 200
_MAX_VALUE_STEPS = 4
_MAX_TIME_TICKS = 5  # what fits on a phone
_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24000)


@dataclass(frozen=True)
class Tick:
    at: int
    label: str


class ValueAxis:
    """The y axis. It has a small margin around the values, which never crosses zero."""

    def __init__(self, values: Collection[Fraction]) -> None:
        lowest, highest = min(values), max(values)
        margin = (highest - lowest) / 20 or abs(highest) / 10 or Fraction(1)
        low = lowest - margin if lowest < 0 else max(lowest - margin, Fraction(0))
        high = highest + margin
        self._step = _round_step((high - low) / _MAX_VALUE_STEPS)
        self._steps = range(floor(low / self._step), ceil(high / self._step) + 1)
        self._top = self._steps[-1] * self._step
        self._scale = HEIGHT / (self._step * (len(self._steps) - 1))

    def y(self, value: Fraction) -> int:
        return round((self._top - value) * self._scale)

    def ticks(self) -> list[Tick]:
        places = places_needed(self._step)
        amounts = (Amount.exact(n * self._step, places) for n in self._steps)
        return [Tick(self.y(amount.value), german.number(amount)) for amount in amounts]


def _round_step(least: Fraction) -> Fraction:
    """Return the smallest of 1, 2 or 5 times a power of ten that is at least `least`."""
    start = len(str(least.numerator)) - len(str(least.denominator)) - 1
    steps = (digit * Fraction(10) ** power for power in count(start) for digit in (1, 2, 5))
    return next(step for step in steps if step >= least)


class TimeAxis:
    """The x axis, from the start of the day `first` to the end of the day `last`."""

    def __init__(self, first: date, last: date) -> None:
        self._first, self._last = first, last
        self._days = (last - first).days + 1

    def start(self, day: date) -> int:
        return (day - self._first).days * WIDTH // self._days

    def end(self, day: date) -> int:
        return ((day - self._first).days + 1) * WIDTH // self._days

    def ticks(self) -> list[Tick]:
        first = self._first.year * 12 + self._first.month - (self._first.day == 1)
        last = self._last.year * 12 + self._last.month - 1
        for step in _MONTH_STEPS:
            months = range(ceil(Fraction(first, step)) * step, last + 1, step)
            if len(months) <= _MAX_TIME_TICKS:
                break
        days = [date(month // 12, month % 12 + 1, 1) for month in months]
        if not days:
            return [Tick(0, german.short_day(self._first))]
        return [
            Tick(self.start(day), str(day.year) if step >= 12 else f"{day.month:02}/{day.year}")
            for day in days
        ]
