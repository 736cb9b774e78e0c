"""Lays prices out for billing, before any customer's quantities are known.

Everything that involves the calendar is settled here. What is left for `selection` and `bill` is
small enough for the calculator in the browser to do the same.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction
from itertools import groupby, pairwise

from site_builder.model.amounts import Amount
from site_builder.model.periods import ONE_DAY, Period, joined
from site_builder.model.tariff import Billing
from site_builder.model.units import Measure, Quantity, meaning
from site_builder.pricing.billing.rates import Charge, CostPlan, Rate
from site_builder.pricing.billing.shares import consumption_share, time_share, time_share_parts
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue

# A year at one day's prices has no dates, but its seasons still need months.
_ANY_YEAR = Period.year(2001)


def year_plan(values: Sequence[PriceValue], seasonal_shares: Sequence[Amount]) -> CostPlan:
    """Plan one year at the given prices."""
    by_price = groupby(values, lambda value: value.id)
    periods = [PricePeriod(_ANY_YEAR.first, None, tuple(variants)) for _, variants in by_price]
    return _Planner(periods, None, seasonal_shares).plan()


def period_plan(
    price_periods: Sequence[PricePeriod], period: Period, seasonal_shares: Sequence[Amount]
) -> CostPlan:
    """Plan a period. An adjustment that leaves a price as it was does not split its line."""

    def billed_as(part: PricePeriod) -> list[object]:
        return [(v.label, v.rows[0], v.vat_percent, v.agreed_gross, v.billing) for v in part.values]

    return _Planner(joined(price_periods, billed_as), period, seasonal_shares).plan()


def sheet_plan(figures: Figures, day: date | None = None) -> CostPlan:
    """Plan a year: period by period if the sheet lists exactly one, else at one day's prices."""
    year = Period.year_from(figures.stand)
    if figures.lists_periods and figures.until == year.last:
        return period_plan(figures.stretches, year, figures.seasonal_shares)
    return year_plan(figures.values_on(day or figures.stand), figures.seasonal_shares)


class _Planner:
    def __init__(
        self, periods: Sequence[PricePeriod], dates: Period | None, seasonal: Sequence[Amount]
    ) -> None:
        self._periods, self._dates, self._seasonal = periods, dates, seasonal
        self._whole = dates or _ANY_YEAR
        self._spans = self._cut_into_spans()

    def plan(self) -> CostPlan:
        charges = [charge for charge in map(self._charge, self._periods) if charge.rates]
        share = consumption_share(self._whole, self._seasonal)
        return CostPlan(_with_unchanged_rates_joined(charges), self._dates, self._spans, share)

    def _days(self, period: PricePeriod) -> Period:
        return Period(period.first, period.last or self._whole.last)

    def _cut_into_spans(self) -> tuple[Period, ...]:
        edges = {self._whole.first, self._whole.last + ONE_DAY}
        for period in self._periods:
            for value in period.values:
                if value.billing.linked_prices:
                    for days in _in_season(self._days(period), value.billing.season):
                        edges |= {days.first, days.last + ONE_DAY}
        return tuple(Period(first, after - ONE_DAY) for first, after in pairwise(sorted(edges)))

    def _charge(self, period: PricePeriod) -> Charge:
        first = period.values[0]
        billed = [value for value in period.values if value.billing.billed != "false"]
        limit = next((value.billing.up_to for value in billed if value.billing.up_to), None)
        banding = first.billing.banding if limit else None
        rates = [self._rate(value, period) for value in billed]
        is_meter = limit and limit.is_meter_size and all(rate.unit.per != "flow" for rate in rates)
        if is_meter and banding == "whole":
            banding = None  # a meter is chosen, not found from a quantity
        by_choice = first.variant is not None and len({v.billing.season for v in billed}) == 1
        if by_choice and not limit:
            rates.sort(key=_effect)  # the first is taken if none is chosen
        return Charge(
            price=first.id,
            name=first.name,
            selection=banding or ("choice" if by_choice else "all"),
            measure=limit.measure if limit and banding else None,
            rates=tuple(rates),
        )

    def _rate(self, value: PriceValue, period: PricePeriod) -> Rate:
        days, billing, unit = self._days(period), value.billing, meaning(value.unit)
        parts = {n: part for n, span in enumerate(self._spans) if (part := span.overlap(days))}
        if billing.linked_prices:
            parts = {n: part for n, part in parts.items() if _in_season(part, billing.season)}
        if value.is_percentage or (unit and not unit.is_one_off):
            shares = {n: self._share(value, part) for n, part in parts.items()}
        else:
            shares = {n: Fraction(n == min(parts)) for n in parts}
        printed = time_share_parts(days, billing.pro_rata, billing.season)
        return Rate(value, period.values, days if self._dates else None, shares, printed)

    def _share(self, value: PriceValue, days: Period) -> Fraction:
        unit, season = meaning(value.unit), value.billing.season
        if unit and unit.per == "energy":
            return consumption_share(days, self._seasonal, season)
        if unit and unit.per == "volume":
            # Water is drawn evenly over the year.
            return time_share(days, "days/365", season) / time_share(self._whole, "days/365")
        return time_share(days, value.billing.pro_rata if self._dates else "months", season)


def _in_season(days: Period, season: Sequence[int]) -> list[Period]:
    months = (month for month in days.months() if not season or month.first.month in season)
    return joined(filter(None, map(days.overlap, months)))


def _effect(rate: Rate) -> Fraction:
    """How much a variant changes a bill. For a factor, that is its distance from 100 %."""
    neutral = 100 if rate.value.billing.scales else 0
    return abs((rate.value.net.value - neutral) * rate.unit.euros)


def _with_unchanged_rates_joined(charges: list[Charge]) -> tuple[Charge, ...]:
    """Keep a change to one variant from splitting another's line, as each part is rounded.

    The earlier charge takes the later one's share. That is only safe if a customer gets the same
    variants and quantities in both, so their order and limits must agree.
    """
    for position in reversed(range(len(charges) - 1)):
        earlier, later = charges[position : position + 2]
        if selection_rules(earlier) == selection_rules(later):
            kept, rest = zip(*map(_joined_rates, earlier.rates, later.rates), strict=True)
            charges[position] = replace(earlier, rates=kept)
            charges[position + 1] = replace(later, rates=rest)
    return tuple(charges)


def selection_rules(charge: Charge) -> tuple[object, ...]:
    """All that decides which of its rates a customer pays, and for which quantity."""
    billings = ((rate.variant, rate.value.billing) for rate in charge.rates)
    rules = (
        (variant, b.billed, b.of, b.scales, b.instead_of, *map(_size, _quantities(b)))
        for variant, b in billings
    )
    return charge.price, charge.selection, *rules


def _quantities(billing: Billing) -> tuple[Quantity | None, ...]:
    return billing.up_to, billing.minimum, billing.per_started


def _size(quantity: Quantity | None) -> tuple[Measure, Fraction] | None:
    return (quantity.measure, quantity.size) if quantity else None


def _joined_rates(old: Rate, new: Rate) -> tuple[Rate, Rate]:
    before, after = ((rate.stated_price, rate.value.vat_percent) for rate in (old, new))
    if before != after or not (old.period and new.period) or old.is_one_off:
        return old, new
    if old.period.last + ONE_DAY != new.period.first:
        return old, new
    period, billing = Period(old.period.first, new.period.last), old.value.billing
    parts = time_share_parts(period, billing.pro_rata, billing.season)
    if sum(Fraction(*part) for part in parts) != old.share + new.share:
        parts = old.share_parts + new.share_parts  # the way of counting has changed in between
    shares = {**old.shares, **{n: old.shares.get(n, 0) + share for n, share in new.shares.items()}}
    return replace(old, period=period, shares=shares, share_parts=parts), replace(new, shares={})
