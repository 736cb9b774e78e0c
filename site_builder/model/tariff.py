"""A tariff with all overriding resolved: the terms of each price, by date and by variant."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal

from site_builder.model.amounts import Amount
from site_builder.model.network import Network
from site_builder.model.problems import NOWHERE, Location
from site_builder.model.rounding import RoundingRules, Rule
from site_builder.model.schedule import Postponement, Schedule
from site_builder.model.standard_cases import CaseSettings
from site_builder.model.symbol import Formula, Symbol
from site_builder.model.units import Quantity
from site_builder.model.waiver import Waiver

Layout = Literal["annex", "sheet", "annual"]
SECTIONS = ("prices", "calculation", "changes", "appendix")  # what a PDF can hold
ProRata = Literal["days", "days/365", "months"]
VatForPeriod = Literal["split", "last-day"]
VatKind = Literal["heat", "standard", "reduced", "none"]


def price_label(price: str, variant: str | None) -> str:
    """Return the name of a price or variant as users write it: `AP` or `VP.dn20`."""
    return f"{price}.{variant}" if variant else price


@dataclass(frozen=True)
class VatRule:
    """Either a kind of VAT with statutory rates, or the tariff's own rates by start date."""

    location: Location
    kind: VatKind | None = "heat"
    rates: tuple[tuple[date, Amount], ...] = ()


@dataclass(frozen=True, slots=True)
class Billing:
    """How a price enters a bill."""

    billed: Literal["true", "optional", "false"] = "true"
    banding: Literal["whole", "zones"] | None = None
    up_to: Quantity | None = None
    minimum: Quantity | None = None
    pro_rata: ProRata = "days"
    season: tuple[int, ...] = ()  # the months in which it is charged; empty for all
    per_started: Quantity | None = None
    of: tuple[str, ...] = ()  # the prices that this percentage is taken of
    scales: tuple[str, ...] = ()  # the prices that this percentage multiplies
    instead_of: tuple[str, ...] = ()
    # For an optional price: whether bills lack it only for want of a unit that can be billed.
    # It is None in releases that do not record this.
    left_out: bool | None = field(default=None, compare=False)

    @property
    def is_percentage(self) -> bool:
        return bool(self.of or self.scales)

    @property
    def linked_prices(self) -> tuple[str, ...]:
        return self.of + self.scales + self.instead_of


@dataclass(frozen=True, slots=True)
class UnitRounding:
    """The `round` settings of a second unit. An empty rule leaves the default."""

    unit: str
    net: Rule = ()
    gross: Rule = ()
    net_from: Literal["rounded", "exact"] = "rounded"


@dataclass(frozen=True, eq=False)
class Terms:
    """All settings of one variant, or of a price without variants, from one change to the next."""

    price: str
    variant: str | None
    location: Location
    name: str
    variant_name: str
    reference: str
    description: str
    note: str
    unit: str
    also: tuple[str, ...]
    unit_roundings: tuple[UnitRounding, ...]  # of those second units that have their own
    start: date | None
    until: date | None
    changed_on: date | None
    adjusts: Schedule | None
    postponed: tuple[Postponement, ...]  # as stated; `adjusts` has those that apply
    net: Amount | None
    gross: Amount | None
    formula: Formula | None
    symbols: Mapping[str, Symbol]
    round: RoundingRules
    vat: VatRule
    billing: Billing
    lines: Mapping[str, Location]  # where each key that applies was stated
    variant_keys: frozenset[str]  # what the variant itself states, such as `net` or `symbols.G`
    faulty: frozenset[str] = frozenset()  # keys that could not be read; empty in a loaded project

    @property
    def label(self) -> str:
        return price_label(self.price, self.variant)

    def used_symbols(self) -> list[Symbol]:
        """List the symbols that the formula uses, directly or through other symbols."""
        used: dict[str, Symbol] = {}
        formulas = [self.formula]
        for formula in filter(None, formulas):
            for name in formula.names:
                if name.name not in used and (symbol := self.symbols.get(name.name)):
                    used[symbol.id] = symbol
                    formulas.append(symbol.formula)
        return list(used.values())

    def schedules(self) -> dict[Schedule, str]:
        """Map each schedule that moves the price to its symbol, or to "" for the price's own."""
        found = {symbol.adjusts: symbol.id for symbol in self.used_symbols() if symbol.adjusts}
        return found | ({self.adjusts: ""} if self.adjusts and self.formula else {})

    def applies_on(self, day: date) -> bool:
        return (self.start or day) <= day <= (self.until or day)


@dataclass(frozen=True, eq=False)
class PriceVersion:
    """A price from one change to the next; `start` is None before the first change."""

    start: date | None
    variants: Mapping[str | None, Terms]
    announce: bool | None = None  # whether earlier sheets state the change, if the clerk says
    location: Location = NOWHERE


@dataclass(frozen=True, eq=False)
class Price:
    id: str
    location: Location
    versions: tuple[PriceVersion, ...]
    # If the first version has no variants, as a change gives the price its value: the symbols that
    # were stated before that change.
    undated_symbols: Mapping[str, Symbol] = field(default_factory=dict)

    def _version_index(self, day: date) -> int:
        return bisect_right(self.versions, day, key=lambda version: version.start or date.min) - 1

    def version_on(self, day: date) -> PriceVersion:
        return self.versions[self._version_index(day)]

    def next_change(self, day: date) -> date | None:
        following = self._version_index(day) + 1
        return self.versions[following].start if following < len(self.versions) else None


@dataclass(frozen=True)
class Expectation:
    """A figure under a sheet's `expect`, which the computed price has to match."""

    price: str
    variant: str | None
    figure: Literal["net", "gross"]
    amount: Amount
    location: Location


@dataclass(frozen=True)
class SheetEntry:
    stand: date
    location: Location
    draft: bool = False
    until: date | None = None
    vat: Amount | None = None
    title: str = ""
    note: str = ""
    sections: tuple[str, ...] = ()  # empty means the tariff's
    expect: tuple[Expectation, ...] = ()
    waivers: tuple[Waiver, ...] = ()


@dataclass(frozen=True, eq=False)
class Tariff:
    id: str
    location: Location
    files: tuple[str, ...]  # its own file, then those that it extends
    name: str
    prices: Mapping[str, Price]
    title: str = "Preisblatt"
    layout: Layout = "sheet"
    sections: tuple[str, ...] = SECTIONS
    start: date | None = None
    until: date | None = None
    description: str = ""
    note: str = ""
    clause: str = ""
    notice: str = ""
    places: tuple[str, ...] = ()
    network: Network = field(default_factory=Network)
    seasonal_shares: tuple[Amount, ...] = ()
    vat_for_period: VatForPeriod = "split"
    standard_cases: tuple[CaseSettings, ...] = ()
    formerly: Mapping[str, Location] = field(default_factory=dict)  # its earlier ids
    sheets: Mapping[date, SheetEntry] = field(default_factory=dict)
    waivers: tuple[Waiver, ...] = ()
    symbol_lines: Mapping[str, Location] = field(default_factory=dict)  # tariff-wide symbols

    def applies_on(self, day: date) -> bool:
        return (self.start or day) <= day <= (self.until or day)

    def all_terms(self) -> list[Terms]:
        return [
            terms
            for price in self.prices.values()
            for version in price.versions
            for terms in version.variants.values()
        ]

    @cached_property
    def index_ids(self) -> tuple[str, ...]:
        symbols = (symbol for terms in self.all_terms() for symbol in terms.symbols.values())
        return tuple(sorted({symbol.index for symbol in symbols if symbol.index}))
