"""A cost plan as the data that bill.js bills from."""

from fractions import Fraction
from typing import Any

from site_builder.model.periods import Period
from site_builder.model.units import PER_KWH, Quantity, conversion_factor, converted
from site_builder.model.units import only_moves_the_point as is_decimal
from site_builder.pricing.billing.rates import Charge, CostPlan, Rate
from site_builder.sheets import german, labels


def plan_data(plan: CostPlan, worded: bool) -> dict[str, Any]:
    """Describe a plan for the script, with its numbers as fractions in strings.

    `worded` adds the German texts, which only a plan whose lines are shown needs.
    """
    return _filled(
        share=str(plan.consumption_share),
        spans=plan.period and list(map(_days, plan.spans)),
        charges=[charge_data(charge, plan, worded) for charge in plan.charges],
    )


def charge_data(charge: Charge, plan: CostPlan, worded: bool) -> dict[str, Any]:
    return _filled(
        id=charge.price,
        name=charge.name,
        selection=charge.selection,
        measure=charge.measure,
        step=_step(charge.common_step),
        rates=[_figures(rate) | (_words(rate, plan) if worded else {}) for rate in charge.rates],
    )


def _filled(**data: Any) -> dict[str, Any]:
    """Leave out the keys without a value, to keep pages small."""
    return {key: value for key, value in data.items() if value}


def _days(period: Period) -> list[str]:
    return [period.first.isoformat(), period.last.isoformat()]


def _step(step: Quantity | None) -> dict[str, str] | None:
    return {"size": str(step.size), "measure": step.measure} if step else None


def _figures(rate: Rate) -> dict[str, Any]:
    value, billing = rate.value, rate.value.billing
    scale = Fraction(1, 100) if value.is_percentage else rate.unit.euros
    return _filled(
        variant=rate.variant,
        each=str(value.agreed.value * scale),
        agreedGross=value.agreed_gross,
        shares={str(span): str(share) for span, share in rate.shares.items()},
        vat=str(value.vat_percent.value),
        per=rate.unit.per,
        optional=rate.optional,
        once=rate.is_one_off,
        unbillable=rate.unbillable,
        leftOut=billing.left_out,
        upTo=billing.up_to and str(billing.up_to.size),
        minimum=billing.minimum and str(billing.minimum.size),
        minimumOf=billing.minimum and billing.minimum.measure,
        step=_step(billing.per_started),
        of=billing.of,
        scales=billing.scales,
        insteadOf=billing.instead_of,
    )


def _words(rate: Rate, plan: CostPlan) -> dict[str, Any]:
    value, period = rate.value, rate.period
    return _filled(
        days=period and _days(period),
        period=period and period != plan.period and german.days(period.first, period.last),
        name=labels.full_name(value, rate.siblings),
        price=_price_words(rate),
        recurs=rate.unit.recurs,
        season=value.billing.season and german.season(value.billing.season),
        started=labels.started(value),
        provisional=value.provisional,
    )


def _price_words(rate: Rate) -> str:
    """The line's heat is in kWh, so a price per GJ is given in ct/kWh as well."""
    value = rate.value
    price, factor = (
        german.with_unit(value.agreed, value.unit),
        conversion_factor(value.unit, PER_KWH),
    )
    if factor is None or is_decimal(factor):
        return price
    return f"{german.with_unit(converted(value.agreed, factor), PER_KWH)} ({price})"
