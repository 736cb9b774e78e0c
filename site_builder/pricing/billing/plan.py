"""Prices laid out for billing, before any customer's quantities are known.

Everything that involves the calendar is settled here. What is left for `bill` is small enough for
the calculator in the browser to do the same.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from itertools import groupby
from typing import Literal

from site_builder.model.amounts import Amount
from site_builder.model.periods import ONE_DAY, Period, joined
from site_builder.model.units import Measure, Quantity, UnitMeaning, euros_in_label, meaning
from site_builder.pricing.billing.shares import consumption_share, time_share, time_share_parts
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue

_ANY_YEAR = Period.year(date.min.year)


@dataclass(frozen=True, slots=True)
class Rate:
    """One variant of a price, for `share` of a year's time or of its consumption."""

    value: PriceValue
    siblings: tuple[PriceValue, ...]  # all variants of the price, including this one
    period: Period | None  # None for a year at one day's prices
    share: Fraction
    share_parts: tuple[tuple[int, int], ...]  # a share of time, unreduced: ((274, 365),)
    is_joined: bool = False  # an earlier rate has taken over its share

    @property
    def variant(self) -> str | None:
        return self.value.variant

    @property
    def unit(self) -> UnitMeaning:
        """A unit of the clerk's own, such as `EUR je Mahnung`, counts once."""
        return meaning(self.value.unit) or UnitMeaning(None, None, euros_in_label(self.value.unit))

    @property
    def optional(self) -> bool:
        return self.value.billing.billed == "optional"

    @property
    def unbillable(self) -> bool:
        """Whether it is due, but in a unit for which no customer has a quantity."""
        return not meaning(self.value.unit) and not self.optional

    @property
    def euros(self) -> Fraction:
        """The unrounded amount for each kWh, kW or other unit of the yearly quantity."""
        return self.value.net.value * self.unit.euros * self.share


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


@dataclass(frozen=True, slots=True)
class CostPlan:
    charges: tuple[Charge, ...]
    period: Period | None
    consumption_share: Fraction  # of a year's heat

    @property
    def measures(self) -> set[Measure]:
        """The quantities on which some rate depends."""
        rates = [rate for charge in self.charges for rate in charge.rates]
        minimums = filter(None, (rate.value.billing.minimum for rate in rates))
        used = [charge.measure for charge in self.charges] + [rate.unit.per for rate in rates]
        return {*filter(None, used), *(minimum.measure for minimum in minimums)}


def year_plan(values: Sequence[PriceValue], seasonal_shares: Sequence[Amount]) -> CostPlan:
    """Plan one year at the given prices."""
    by_price = (tuple(variants) for _, variants in groupby(values, lambda value: value.id))
    charges = (_charge(variants, None, None, seasonal_shares) for variants in by_price)
    return CostPlan(tuple(charge for charge in charges if charge.rates), None, Fraction(1))


def period_plan(
    price_periods: Sequence[PricePeriod], period: Period, seasonal_shares: Sequence[Amount]
) -> CostPlan:
    """Plan a period, with a charge for each price from one change to the next."""
    charges = (
        _charge(part.values, Period(part.first, part.last or period.last), period, seasonal_shares)
        for part in _billing_periods(price_periods)
    )
    billed = _with_unchanged_rates_joined([charge for charge in charges if charge.rates])
    return CostPlan(billed, period, consumption_share(period, seasonal_shares))


def sheet_plan(figures: Figures) -> CostPlan:
    """Plan a year: period by period if the sheet lists exactly one, else at its date's prices."""
    year = Period.year_from(figures.stand)
    if figures.lists_periods and figures.until == year.last:
        return period_plan(figures.stretches, year, figures.seasonal_shares)
    return year_plan(figures.values_on(figures.stand), figures.seasonal_shares)


def _billing_periods(price_periods: Sequence[PricePeriod]) -> list[PricePeriod]:
    """Join periods across an adjustment that left the price as it was."""

    def billed_as(period: PricePeriod) -> list[object]:
        return [(v.label, v.rows[0], v.vat_percent, v.billing) for v in period.values]

    return joined(price_periods, billed_as)


def _with_unchanged_rates_joined(charges: list[Charge]) -> tuple[Charge, ...]:
    """Keep a change to one variant from splitting another's line, as each part is rounded.

    The earlier charge takes the later one's share. That is only safe if a customer gets the same
    variants in both, so their order and limits must agree.
    """

    def selected_by(charge: Charge) -> list[object]:
        billings = ((rate.variant, rate.value.billing) for rate in charge.rates)
        limits = [(v, b.billed, _size(b.up_to), _size(b.minimum)) for v, b in billings]
        return [charge.price, charge.selection, limits]

    for position in reversed(range(len(charges) - 1)):
        earlier, later = charges[position : position + 2]
        if selected_by(earlier) == selected_by(later):
            kept, rest = zip(*map(_joined_rates, earlier.rates, later.rates), strict=True)
            charges[position] = replace(earlier, rates=kept)
            charges[position + 1] = replace(later, rates=rest)
    return tuple(charges)


def _size(quantity: Quantity | None) -> tuple[Measure, Fraction] | None:
    return (quantity.measure, quantity.size) if quantity else None


def _joined_rates(old: Rate, new: Rate) -> tuple[Rate, Rate]:
    before, after = ((r.value.unit, r.value.net, r.value.vat_percent) for r in (old, new))
    if before != after or not (old.period and new.period) or old.unit.is_one_off:
        return old, new
    if old.period.last + ONE_DAY != new.period.first:
        return old, new
    period, billing = Period(old.period.first, new.period.last), old.value.billing
    parts = time_share_parts(period, billing.pro_rata, billing.season)
    if sum(Fraction(*part) for part in parts) != (share := old.share + new.share):
        parts = old.share_parts + new.share_parts  # the way of counting has changed in between
    whole = replace(old, period=period, share=share, share_parts=parts)
    return whole, replace(new, share=Fraction(0), is_joined=True)


def _charge(
    variants: tuple[PriceValue, ...],
    period: Period | None,
    whole: Period | None,
    seasonal_shares: Sequence[Amount],
) -> Charge:
    billed = [value for value in variants if value.billing.billed != "false"]
    limit = next((value.billing.up_to for value in billed if value.billing.up_to), None)
    banding = variants[0].billing.banding if limit else None
    rates = [_rate(value, variants, period, whole, seasonal_shares) for value in billed]
    is_meter = limit and limit.is_meter_size and all(rate.unit.per != "flow" for rate in rates)
    if is_meter and banding == "whole":
        banding = None  # a meter is chosen, not found from a quantity
    seasons = {value.billing.season for value in billed}
    by_choice = variants[0].variant is not None and len(seasons) == 1
    if by_choice and not limit:
        # The first is taken if none is chosen, and without sizes the cheapest is the smallest.
        rates.sort(key=lambda rate: abs(rate.value.net.value * rate.unit.euros))
    return Charge(
        price=variants[0].id,
        name=variants[0].name,
        selection=banding or ("choice" if by_choice else "all"),
        measure=limit.measure if limit and banding else None,
        rates=tuple(rates),
    )


def _rate(
    value: PriceValue,
    siblings: tuple[PriceValue, ...],
    period: Period | None,
    whole: Period | None,
    seasonal_shares: Sequence[Amount],
) -> Rate:
    unit, season, days = meaning(value.unit), value.billing.season, period or _ANY_YEAR
    parts: tuple[tuple[int, int], ...] = ()
    share = Fraction(1)
    if unit and unit.recurs:
        rule = value.billing.pro_rata if period else "months"
        share, parts = time_share(days, rule, season), time_share_parts(days, rule, season)
    elif unit and unit.per == "energy":
        share = consumption_share(days, seasonal_shares, season)
    elif unit and unit.per == "volume":
        # Water is drawn evenly over the year.
        share = time_share(days, "days/365", season) / time_share(whole or _ANY_YEAR, "days/365")
    return Rate(value, siblings, period, share, parts)
