"""Prices that costs leave out only because their unit gives no yearly amount."""

from dataclasses import replace

from site_builder.language import _
from site_builder.model.problems import Problem, quoted
from site_builder.model.tariff import Tariff
from site_builder.model.units import is_percent, is_plain_fee, meaning
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue


def with_left_out_marked(figures: Figures, tariff: Tariff) -> Figures:
    """Settle which optional prices of a release are left out, by today's tariff.

    Stating `billed` today clears a price. A release that does not record whether it was stated is
    taken to lack it, if today's tariff does.
    """

    def marked(value: PriceValue, period: PricePeriod) -> PriceValue:
        price, billing = tariff.prices.get(value.id), value.billing
        terms = price.version_on(period.first).variants.get(value.variant) if price else None
        if not terms or billing.billed != "optional" or billing.left_out is False:
            return value
        is_meant = terms.billing.billed != "true" and not terms.billing.left_out
        left_out = not (is_meant or is_plain_fee(value.unit))
        return replace(value, billing=replace(billing, left_out=left_out))

    periods = (replace(p, values=tuple(marked(v, p) for v in p.values)) for p in figures.stretches)
    return replace(figures, stretches=tuple(periods))


def left_out_problem(value: PriceValue) -> Problem:
    needs = "volume" if (unit := meaning(value.unit)) and unit.per == "volume" else ""
    return Problem(value.location, *why_left_out(value.id, value.unit), needs=needs)


def why_left_out(price: str, unit: str) -> tuple[str, str]:
    """The message and the cure for a price that costs leave out, although nobody said so."""
    meant, optional = meaning(unit), _("If not every customer pays it, state 'billed: optional'.")
    if meant is None and is_percent(unit):
        message = _(
            "{price} is left out of costs, as it does not say what it is a percentage of.",
            price=price,
        )
        return message, _("Name the prices with 'of' or 'scales'. {optional}", optional=optional)
    if meant is None:
        message = _(
            "{price} is left out of costs, as its unit {unit} is only a label.",
            price=price,
            unit=quoted(unit),
        )
        return message, _(
            "Use a unit such as ct/kWh, EUR/a or EUR/kW/a. {optional}", optional=optional
        )
    if meant.is_one_off:
        message = _(
            "{price} is left out of costs, as its unit {unit} names no period.",
            price=price,
            unit=quoted(unit),
        )
        return message, _(
            "If it is due each year or month, add /a or /month to it. {optional}", optional=optional
        )
    if meant.per == "volume":
        message = _("{price} is left out of costs as long as no volume is given.", price=price)
        return message, _(
            "If every customer pays it, state 'billed: true'. {optional}", optional=optional
        )
    message = _(
        "{price} is left out of costs, as the sheet was released with it as optional.", price=price
    )
    return message, _("Release a corrected version. {optional}", optional=optional)
