"""Prices laid out for billing, before any customer's quantities are known.

Everything that involves the calendar is settled here. What is left, in `cost`, is small enough
for the calculator in the browser to do the same.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from typing import Literal

from site_builder.model.amounts import Amount
from site_builder.model.periods import ONE_DAY, Period, joined
from site_builder.model.units import Measure, meaning
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue
from site_builder.pricing.shares import consumption_share, time_share


@dataclass(frozen=True, slots=True)
class Rate:
    """Costs net × euros × share × the yearly quantity of `per`, or × 1 without one."""

    variant: str | None
    name: str
    unit: str
    net: Amount
    vat_percent: Amount
    optional: bool
    per: Measure | None
    euros: Amount
    share: Amount
    up_to: Amount | None  # in kWh a year, kW or l/h, as is `minimum`
    minimum: Amount | None
    minimum_of: Measure | None
    period: Period | None  # that of `share`, which may reach into the following charges

    @property
    def once(self) -> bool:
        """A fee, which a bill of several periods must not repeat."""
        meant = meaning(self.unit)
        return not meant or not (meant.recurs or meant.per in ("energy", "volume"))

    @property
    def unbillable(self) -> bool:
        """It is due, but in a unit for which no customer has a quantity."""
        return not meaning(self.unit) and not self.optional


@dataclass(frozen=True, slots=True)
class Charge:
    """`selection` says which rates apply: all, a chosen one, or those that `measure` reaches."""

    price: str
    name: str
    period: Period | None  # None for a year at one day's prices
    selection: Literal["all", "choice", "whole", "zones"]
    measure: Measure | None
    rates: tuple[Rate, ...]


@dataclass(frozen=True, slots=True)
class CostPlan:
    charges: tuple[Charge, ...]
    period: Period | None
    consumption_share: Amount  # of a year's heat


def year_plan(values: Sequence[PriceValue], seasonal_shares: Sequence[Amount]) -> CostPlan:
    """One year at the given prices."""
    by_price: dict[str, list[PriceValue]] = {}
    for value in values:
        by_price.setdefault(value.id, []).append(value)
    charges = (_charge(variants, None, None, seasonal_shares) for variants in by_price.values())
    return CostPlan(tuple(charge for charge in charges if charge.rates), None, Amount.exact(1))


def period_plan(
    price_periods: Sequence[PricePeriod], period: Period, seasonal_shares: Sequence[Amount]
) -> CostPlan:
    charges = (
        _charge(each.values, Period(each.first, each.last or period.last), period, seasonal_shares)
        for each in billing_periods(price_periods)
    )
    share = Amount.exact(consumption_share(period, seasonal_shares))
    return CostPlan(_with_unchanged_rates_joined(c for c in charges if c.rates), period, share)


def _with_unchanged_rates_joined(charges: Iterable[Charge]) -> tuple[Charge, ...]:
    """A change to one variant must not split another's line, as each part is rounded.

    The earlier charge takes the later one's share. That is only safe if a customer gets the same
    variants in both, so their order and limits must agree.
    """

    def picked_by(charge: Charge) -> list[object]:
        rates = ((r.variant, r.optional, r.up_to, r.minimum, r.minimum_of) for r in charge.rates)
        return [charge.price, charge.selection, *rates]

    result = list(charges)
    for position in reversed(range(len(result) - 1)):
        earlier, later = result[position : position + 2]
        if picked_by(earlier) == picked_by(later):
            kept, rest = zip(*map(_joined_rate, earlier.rates, later.rates), strict=True)
            result[position : position + 2] = (
                replace(earlier, rates=kept),
                replace(later, rates=rest),
            )
    return tuple(result)


def _joined_rate(old: Rate, new: Rate) -> tuple[Rate, Rate]:
    same = (old.unit, old.net, old.vat_percent) == (new.unit, new.net, new.vat_percent)
    if not (same and old.period and new.period) or old.once:
        return old, new
    if old.period.last + ONE_DAY != new.period.first:
        return old, new
    share = Amount.exact(old.share.value + new.share.value)
    whole = replace(old, share=share, period=Period(old.period.first, new.period.last))
    return whole, replace(new, share=Amount.exact(0))


def sheet_plan(figures: Figures) -> CostPlan:
    """A year: period by period if the sheet lists exactly one, else at the prices of its date."""
    year = Period.year_from(figures.stand)
    if figures.lists_periods and figures.until == year.last:
        return period_plan(figures.stretches, year, figures.seasonal_shares)
    return year_plan(figures.values_on(figures.stand), figures.seasonal_shares)


def billing_periods(price_periods: Sequence[PricePeriod]) -> list[PricePeriod]:
    """An adjustment that leaves a price as it was does not split a bill."""

    def billed_as(price_period: PricePeriod) -> list[object]:
        return [(v.label, v.rows[0], v.vat_percent, v.billing) for v in price_period.values]

    return joined(price_periods, billed_as)


def _as_quantity(measure: Measure) -> Measure:
    return "flow" if measure == "meter" else measure


def _charge(
    variants: Sequence[PriceValue],
    period: Period | None,
    whole: Period | None,
    seasonal_shares: Sequence[Amount],
) -> Charge:
    billed = [value for value in variants if value.billing.billed != "false"]
    limit = next((value.billing.up_to for value in billed if value.billing.up_to), None)
    banding = variants[0].billing.banding if limit else None
    rates = [_rate(value, period, whole, seasonal_shares) for value in billed]
    is_meter = limit and limit.measure == "meter" and all(rate.per != "flow" for rate in rates)
    if is_meter and banding == "whole":
        banding = None  # a meter is chosen
    seasons = {value.billing.season for value in billed}
    by_choice = variants[0].variant is not None and len(seasons) == 1
    if by_choice and not limit:
        # The first is taken if none is chosen, and without sizes the cheapest is the smallest.
        rates.sort(key=lambda rate: abs(rate.net.value * rate.euros.value))
    return Charge(
        price=variants[0].id,
        name=variants[0].name,
        period=period,
        selection=banding or ("choice" if by_choice else "all"),
        measure=_as_quantity(limit.measure) if limit and banding else None,
        rates=tuple(rates),
    )


def _rate(
    value: PriceValue,
    period: Period | None,
    whole: Period | None,
    seasonal_shares: Sequence[Amount],
) -> Rate:
    meant, billing = meaning(value.unit), value.billing
    any_year = Period.year(date.min.year)
    if meant and meant.recurs:
        rule = billing.pro_rata if period else "months"
        share = time_share(period or any_year, rule, billing.season)
    elif meant and meant.per == "energy":
        share = consumption_share(period or any_year, seasonal_shares, billing.season)
    elif meant and meant.per == "volume":
        # Water is drawn evenly over the year.
        days = time_share(period or any_year, "days/365", billing.season)
        share = days / time_share(whole or any_year, "days/365")
    else:
        share = Fraction(1)
    return Rate(
        variant=value.variant,
        name=value.variant_name,
        unit=value.unit,
        net=value.net,
        vat_percent=value.vat_percent,
        optional=billing.billed == "optional",
        per=meant.per if meant else None,
        euros=Amount.exact(meant.euros if meant else _euros_in_label(value.unit)),
        share=Amount.exact(share),
        up_to=Amount.exact(billing.up_to.size) if billing.up_to else None,
        minimum=Amount.exact(billing.minimum.size) if billing.minimum else None,
        minimum_of=_as_quantity(billing.minimum.measure) if billing.minimum else None,
        period=period,
    )


def _euros_in_label(unit: str) -> Fraction:
    """A unit such as `EUR je Mahnung` is charged once."""
    return Fraction(1, 100) if unit.lower().startswith(("ct", "cent")) else Fraction(1)
