"""A cost plan as the data that calculator.js bills from."""

from typing import Any

from site_builder.pricing.billing.plan import Charge, CostPlan, Rate
from site_builder.sheets import german, labels


def plan_data(plan: CostPlan, worded: bool) -> dict[str, Any]:
    """Numbers are fractions in strings. Keys without a value are left out, to keep pages small."""

    def rate_data(rate: Rate) -> dict[str, Any]:
        billing = rate.value.billing
        data = {
            "variant": rate.variant,
            "each": str(rate.euros),
            "share": str(rate.share),
            "vat": str(rate.value.vat_percent.value),
            "per": rate.unit.per,
            "optional": rate.optional,
            "once": rate.unit.is_one_off,
            "unbillable": rate.unbillable,
            "upTo": billing.up_to and str(billing.up_to.size),
            "minimum": billing.minimum and str(billing.minimum.size),
            "minimumOf": billing.minimum and billing.minimum.measure,
        }
        if worded:
            part = rate.period if rate.period != plan.period else None
            data |= {
                "period": german.days(part.first, part.last) if part else "",
                "name": labels.full_name(rate.value, rate.siblings),
                "price": _price_words(rate),
                "season": german.season(billing.season) if billing.season else "",
            }
        return {key: value for key, value in data.items() if value}

    def charge_data(charge: Charge) -> dict[str, Any]:
        data = {
            "id": charge.price,
            "name": worded and charge.name,
            "selection": charge.selection,
            "measure": charge.measure,
            "rates": [rate_data(rate) for rate in charge.rates],
        }
        return {key: value for key, value in data.items() if value}

    return {
        "share": str(plan.consumption_share),
        "charges": [charge_data(charge) for charge in plan.charges],
    }


def _price_words(rate: Rate) -> str:
    """`9,50 €/Monat × 12 Monate`, `431,57 €/Jahr × 274/365`."""
    price, recurs = german.with_unit(rate.value.net, rate.value.unit), rate.unit.recurs
    if recurs == "month":
        months = rate.share * 12
        return f"{price} × {months}{german.NBSP}{'Monat' if months == 1 else 'Monate'}"
    partly = recurs and rate.share != 1
    return f"{price} × {rate.share}{german.NBSP}Jahr" if partly else price
