"""A cost plan as the data that calculator.js bills from."""

from typing import Any

from site_builder.model.units import meaning
from site_builder.pricing.cost_plan import Charge, CostPlan, Rate
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue
from site_builder.sheets import german, labels


def priced_by(figures: Figures, charge: Charge, rate: Rate) -> tuple[PriceValue, list[PriceValue]]:
    """The price behind a rate, and all its variants."""
    day = charge.period.first if charge.period else figures.stand
    variants = [value for value in figures.values_on(day) if value.id == charge.price]
    return next(value for value in variants if value.variant == rate.variant), variants


def plan_data(plan: CostPlan, figures: Figures, worded: bool) -> dict[str, Any]:
    """Numbers are fractions in strings. Keys without a value are left out, to keep pages small."""

    def rate_data(charge: Charge, rate: Rate) -> dict[str, Any]:
        data = {
            "variant": rate.variant,
            "each": str(rate.net.value * rate.euros.value * rate.share.value),
            "share": str(rate.share.value),
            "vat": str(rate.vat_percent.value),
            "per": rate.per,
            "optional": rate.optional,
            "once": rate.once,
            "unbillable": rate.unbillable,
            "upTo": rate.up_to and str(rate.up_to.value),
            "minimum": rate.minimum and str(rate.minimum.value),
            "minimumOf": rate.minimum_of,
        }
        if worded:
            priced = priced_by(figures, charge, rate)
            season = priced[0].billing.season
            part = rate.period if rate.period != plan.period else None
            data |= {
                "period": german.days(part.first, part.last) if part else "",
                "name": labels.full_name(*priced),
                "price": _price_words(rate),
                "season": german.season(season) if season else "",
            }
        return {key: value for key, value in data.items() if value}

    def charge_data(charge: Charge) -> dict[str, Any]:
        data = {
            "id": charge.price,
            "name": worded and charge.name,
            "selection": charge.selection,
            "measure": charge.measure,
            "rates": [rate_data(charge, rate) for rate in charge.rates],
        }
        return {key: value for key, value in data.items() if value}

    return {
        "share": str(plan.consumption_share.value),
        "charges": [charge_data(charge) for charge in plan.charges],
    }


def _price_words(rate: Rate) -> str:
    """`9,50 €/Monat × 12 Monate`, `431,57 €/Jahr × 274/365`."""
    price, meant = german.with_unit(rate.net, rate.unit), meaning(rate.unit)
    if meant and meant.recurs == "month":
        months = rate.share.value * 12
        return f"{price} × {months}{german.NBSP}{'Monat' if months == 1 else 'Monate'}"
    partly = meant and meant.recurs and rate.share.value != 1
    return f"{price} × {rate.share.value}{german.NBSP}Jahr" if partly else price
