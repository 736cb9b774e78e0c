"""A computed price with everything that it was computed from.

These types are stored in release archives and PDF attachments. Fields may be added, with a
default, but never removed or renamed.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal

from site_builder.model.amounts import Amount
from site_builder.model.index import Observation, Source
from site_builder.model.periods import Period
from site_builder.model.problems import Location, unrecorded_location
from site_builder.model.rounding import Rounding, RoundingRules
from site_builder.model.schedule import Postponement
from site_builder.model.symbol import Role
from site_builder.model.tariff import Billing, UnitRounding, price_label

# How a value was read. stated: published for the whole window. months, quarters, days: the mean of
# such values. period: the value of the period around the day. in_force: a `valid_from` entry.
Method = Literal["stated", "months", "quarters", "days", "period", "in_force"]


@dataclass(frozen=True, slots=True)
class Reading:
    """What was read from an index. `observations` is empty where the quotes are withheld."""

    index: str
    name: str
    source: Source
    method: Method
    window: Period
    amount: Amount
    count: int
    observations: tuple[Observation, ...] = ()
    weights: tuple[Amount, ...] = ()  # one for each observation
    unit: str = ""
    description: str = ""
    product: str = ""
    base: int | None = None
    retrieved: date | None = None
    provisional: bool = False


@dataclass(frozen=True, slots=True)
class Step:
    """One step from an input's start: a conversion to another `unit` or `base`, or a rounding."""

    result: Amount
    factor: Amount | None = None
    unit: str = ""
    base: int | None = None
    rounding: Rounding | None = None


@dataclass(frozen=True, slots=True)
class Input:
    """The value of one name in a formula: `start`, taken through `steps`."""

    key: str  # as formulas name it: `G_0`, `YEAR`, `previous(AP)`
    kind: Literal["constant", "index", "formula", "price", "previous", "year"]
    start: Amount
    steps: tuple[Step, ...] = ()
    name: str = ""
    show: str = ""
    unit: str = ""
    start_unit: str = ""
    description: str = ""
    role: Role | None = None
    formula: str = ""
    reading: Reading | None = None
    index: str = ""  # also for a constant or previous value that belongs to one
    start_base: int | None = None
    moves: bool = False  # it depends on the adjustment date, unlike a base value
    day: date | None = None  # the day that the value is of
    from_provisional: bool = False  # it was computed from a provisional value
    location: Location = unrecorded_location()
    percent: bool = False  # the amount 0.2305 is printed as 23,05 %

    @property
    def amount(self) -> Amount:
        return self.steps[-1].result if self.steps else self.start

    @property
    def base(self) -> int | None:
        """The base year that `amount` is on."""
        return next((step.base for step in reversed(self.steps) if step.base), self.start_base)

    @property
    def provisional(self) -> bool:
        return self.from_provisional or bool(self.reading and self.reading.provisional)


@dataclass(frozen=True, slots=True)
class Calculation:
    formula: str
    inputs: tuple[Input, ...]  # each after those that it is computed from
    exact: Amount  # before the net price is rounded
    adjusted_on: date | None = None

    @property
    def provisional(self) -> bool:
        return any(value.provisional for value in self.inputs)


@dataclass(frozen=True, slots=True)
class Row:
    unit: str
    net: Amount
    gross: Amount


@dataclass(frozen=True, slots=True)
class PriceValue:
    """One price, or one variant of it, on a day. The first row is in its own unit."""

    id: str
    variant: str | None
    name: str
    rows: tuple[Row, ...]
    vat_percent: Amount
    since: date | None  # of the net price, which VAT moves only if the gross price is agreed
    rules: RoundingRules
    billing: Billing
    calculation: Calculation | None = None
    variant_name: str = ""
    reference: str = ""
    description: str = ""
    note: str = ""
    until: date | None = None  # where the price ends before its tariff does
    location: Location = unrecorded_location()
    agreed_gross: bool = False  # the gross price is stated, and the net price follows from it
    unit_roundings: tuple[UnitRounding, ...] = ()
    postponed: tuple[Postponement, ...] = ()  # those that delayed this price, or prolong it
    linked_names: tuple[str, ...] = ()  # the names of `billing.linked_prices`

    @property
    def unit(self) -> str:
        return self.rows[0].unit

    @property
    def net(self) -> Amount:
        return self.rows[0].net

    @property
    def gross(self) -> Amount:
        return self.rows[0].gross

    @property
    def label(self) -> str:
        return price_label(self.id, self.variant)

    @property
    def inputs(self) -> tuple[Input, ...]:
        return self.calculation.inputs if self.calculation else ()

    @property
    def provisional(self) -> bool:
        """Whether it rests on a provisional value, even by way of another or an earlier price."""
        return bool(self.calculation and self.calculation.provisional)

    @property
    def agreed(self) -> Amount:
        """The figure that the contract agrees, which bills are worked out from."""
        return self.gross if self.agreed_gross else self.net

    @property
    def is_percentage(self) -> bool:
        """Whether it acts on other prices. It then bears their VAT, and has none of its own."""
        return self.billing.is_percentage

    def is_among(self, prices: Collection[str]) -> bool:
        """Whether it is one of these prices, or takes the place of one."""
        return any(price in prices for price in (self.id, *self.billing.instead_of))

    @property
    def is_discount(self) -> bool:
        return self.net.value < 0


def vat_rates_of(values: Iterable[PriceValue]) -> list[Amount]:
    """The VAT rates that these prices bear, lowest first."""
    rates = {value.vat_percent for value in values if not value.is_percentage}
    return sorted(rates, key=lambda rate: rate.value)
