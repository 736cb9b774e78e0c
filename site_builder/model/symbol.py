"""The named values of a clause, and the rules by which they are read from an index."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from site_builder.model.amounts import Amount
from site_builder.model.expression import Expression, Name
from site_builder.model.periods import Period, add_months, month_end
from site_builder.model.problems import Location
from site_builder.model.rounding import Rule
from site_builder.model.schedule import Postponement, Schedule

PRODUCT_PLACEHOLDERS = re.compile(r"\{(yy|yyyy|q|season)\}")

Role = Literal["fuel", "cost", "market"]


@dataclass(frozen=True)
class Formula:
    text: str
    tree: Expression
    names: tuple[Name, ...]
    location: Location
    written_on: date | None = None  # the date of the change that states it


@dataclass(frozen=True, slots=True)
class RelativeMonths:
    """Months counted from an adjustment. For one in October, 0 is October and -1 September."""

    first: int
    last: int


Window = RelativeMonths | Period | Literal["previous year"]


def window_on(window: Window, adjusted_on: date) -> Period:
    """Return the calendar months that the window covers for an adjustment."""
    match window:
        case Period():
            return window
        case RelativeMonths(first, last):
            month = adjusted_on.replace(day=1)
            return Period(add_months(month, first), month_end(add_months(month, last)))
    return Period.year(adjusted_on.year - 1)


@dataclass(frozen=True)
class Symbol:
    """A named value. It has one of `value`, `by_year`, `formula`, or `index` with `mean` or `at`.

    `index` may also stand beside `value`, to say which index a base value belongs to.
    """

    id: str
    location: Location
    name: str = ""
    show: str = ""
    unit: str = ""
    description: str = ""
    role: Role | None = None
    round: Rule = ()
    adjusts: Schedule | None = None
    postponed: tuple[Postponement, ...] | None = None  # as stated; `adjusts` has those that apply
    percent: bool = False  # typed as `23,05 %`; `value` or `by_year` then holds 0.2305
    value: Amount | None = None
    by_year: Mapping[int, Amount] = field(default_factory=dict)
    formula: Formula | None = None
    index: str = ""
    mean: Window | None = None
    at: int | date | None = None
    weights: tuple[Amount, ...] = ()
    product: str = ""
    base: int | None = None
    chain_from: int | None = None
    written_on: date | None = None  # the date of the change that states it

    @property
    def reads_index(self) -> bool:
        return self.value is None and (self.mean is not None or self.at is not None)

    @property
    def has_relative_mean(self) -> bool:
        return self.reads_index and not isinstance(self.mean, Period | None)

    @property
    def moves(self) -> bool:
        """Whether the value depends on the adjustment date. A change of base does not count."""
        return (
            self.has_relative_mean
            or isinstance(self.at, int)
            or bool(self.by_year)
            or "{" in self.product
        )
