"""The rates and charges that a cost plan consists of."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from site_builder.model.periods import Period
from site_builder.model.units import Measure, Quantity, UnitMeaning, euros_in_label, meaning
from site_builder.pricing.results import PriceValue


@dataclass(frozen=True, slots=True)
class Rate:
    """One variant of a price, for a share of a year's time or of its consumption."""

    value: PriceValue
    siblings: tuple[PriceValue, ...]  # all variants of the price, including this one
    period: Period | None  # None for a year at one day's prices
    # Its share in each of the plan's spans in which it applies, by the span's position.
    # Empty if an earlier rate has taken over its shares.
    shares: Mapping[int, Fraction]
    share_parts: tuple[tuple[int, int], ...]  # a share of time, unreduced: ((274, 365),)

    @property
    def variant(self) -> str | None:
        return self.value.variant

    @property
    def stated_price(self) -> tuple[object, ...]:
        """What must stay the same, beside the VAT rate, for a line to go on."""
        return self.value.unit, self.value.agreed, self.value.agreed_gross

    @property
    def share(self) -> Fraction:
        return sum(self.shares.values(), Fraction(0))

    @property
    def unit(self) -> UnitMeaning:
        """A unit of the clerk's own, such as `EUR je Mahnung`, counts once."""
        euros = euros_in_label(self.value.unit) or Fraction(1)
        return meaning(self.value.unit) or UnitMeaning(None, None, euros)

    @property
    def is_one_off(self) -> bool:
        return self.unit.is_one_off and not self.value.is_percentage

    @property
    def optional(self) -> bool:
        return self.value.billing.billed == "optional"

    @property
    def unbillable(self) -> bool:
        """Whether it is in another currency, or is due in a unit that has no quantity."""
        if meaning(self.value.unit) or self.value.is_percentage:
            return False
        return not self.optional or euros_in_label(self.value.unit) is None


@dataclass(frozen=True, slots=True)
class Charge:
    """One price in one period.

    `selection` says which of its rates apply: all, a chosen one, or those that `measure` reaches.
    """

    price: str
    name: str
    selection: Literal["all", "choice", "whole", "zones"]
    measure: Measure | None
    rates: tuple[Rate, ...]

    @property
    def common_step(self) -> Quantity | None:
        """The `per_started` of all its rates, by which the whole quantity is rounded up."""
        steps = {rate.value.billing.per_started for rate in self.rates}
        return steps.pop() if len(steps) == 1 else None


@dataclass(frozen=True, slots=True)
class CostPlan:
    """`spans` cut the time wherever a percentage or a replacing price begins or ends."""

    charges: tuple[Charge, ...]
    period: Period | None
    spans: tuple[Period, ...]
    consumption_share: Fraction  # of a year's heat

    @property
    def rates(self) -> list[Rate]:
        return [rate for charge in self.charges for rate in charge.rates]

    @property
    def measures(self) -> set[Measure]:
        """The quantities on which some rate depends."""
        minimums = filter(None, (rate.value.billing.minimum for rate in self.rates))
        used = [charge.measure for charge in self.charges] + [rate.unit.per for rate in self.rates]
        return {*filter(None, used), *(minimum.measure for minimum in minimums)}
