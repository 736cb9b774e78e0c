"""Spans of days, and calendar arithmetic."""

from calendar import monthrange
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any, ClassVar, Literal, Protocol, TypeVar

ONE_DAY = timedelta(days=1)

PeriodKind = Literal["day", "month", "quarter", "year", "months"]


def add_months(day: date, months: int) -> date:
    """The same day `months` later, or that month's last day if it is too short."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def month_end(day: date) -> date:
    return day.replace(day=monthrange(day.year, day.month)[1])


def quarter_number(month: int) -> int:
    return (month + 2) // 3


@dataclass(frozen=True, order=True, slots=True)
class Period:
    """First and last day, both included. `2024-Q1` and `2024-01..2024-03` are one period."""

    first: date
    last: date

    @classmethod
    def month(cls, day: date) -> "Period":
        return cls(day.replace(day=1), month_end(day))

    @classmethod
    def quarter(cls, year: int, number: int) -> "Period":
        return cls(date(year, 3 * number - 2, 1), month_end(date(year, 3 * number, 1)))

    @classmethod
    def quarter_of(cls, day: date) -> "Period":
        return cls.quarter(day.year, quarter_number(day.month))

    @classmethod
    def year(cls, year: int) -> "Period":
        return cls(date(year, 1, 1), date(year, 12, 31))

    @classmethod
    def year_from(cls, day: date) -> "Period":
        same_day = add_months(day, 12)
        return cls(day, same_day if same_day.day < day.day else same_day - ONE_DAY)

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def month_count(self) -> int:
        return (self.last.year - self.first.year) * 12 + self.last.month - self.first.month + 1

    @property
    def kind(self) -> PeriodKind:
        """What kind of index period this is. Those are always one day or whole months."""
        if self.first == self.last:
            return "day"
        count = self.month_count
        if count == 1:
            return "month"
        if count == 3 and self.first.month % 3 == 1:
            return "quarter"
        return "year" if count == 12 and self.first.month == 1 else "months"

    def months(self) -> list["Period"]:
        """The calendar months that the period touches."""
        start = self.first.replace(day=1)
        return [Period.month(add_months(start, n)) for n in range(self.month_count)]

    def overlap(self, other: "Period") -> "Period | None":
        first, last = max(self.first, other.first), min(self.last, other.last)
        return Period(first, last) if first <= last else None

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __str__(self) -> str:
        """The key under which an index file states the period."""
        match self.kind:
            case "day":
                return self.first.isoformat()
            case "month":
                return f"{self.first:%Y-%m}"
            case "quarter":
                return f"{self.first.year}-Q{self.last.month // 3}"
            case "year":
                return str(self.first.year)
        return f"{self.first:%Y-%m}..{self.last:%Y-%m}"


class Dated(Protocol):
    """Any dataclass with a first day and, unless it is open-ended, a last day."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    @property
    def first(self) -> date: ...
    @property
    def last(self) -> date | None: ...


D = TypeVar("D", bound=Dated)


def joined(periods: Iterable[D], key: Callable[[D], object] = lambda _: None) -> list[D]:
    """Merge periods that follow one another without a gap and have the same `key`.

    Of each such run the first is kept, extended to the run's last day.
    """
    merged: list[D] = []
    for period in periods:
        if merged and merged[-1].last == period.first - ONE_DAY and key(merged[-1]) == key(period):
            merged[-1] = replace(merged[-1], last=period.last)
        else:
            merged.append(period)
    return merged
