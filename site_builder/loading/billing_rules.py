"""Checks the bands, units and dates of a price."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from site_builder.language import _
from site_builder.model.problems import Problem, quoted
from site_builder.model.tariff import PriceVersion, Terms
from site_builder.model.units import conversion_factor, meaning


def billing_problems(version: PriceVersion) -> Iterator[Problem]:
    variants = [terms for terms in version.variants.values() if not terms.faulty]
    for terms in variants:
        yield from _variant_problems(terms)
    if len(variants) == len(version.variants):
        starts = sorted({terms.start or date.min for terms in variants})
        banded = any(
            t.billing.up_to or t.billing.minimum or t.billing.per_started for t in variants
        )
        for day in starts if banded else ():
            yield from _band_problems([terms for terms in variants if terms.applies_on(day)])


def _variant_problems(terms: Terms) -> Iterator[Problem]:
    if terms.start and terms.until and terms.until < terms.start:
        yield Problem(
            terms.lines["until"],
            _(
                "'until' is {until}, which is before 'from', {start}.",
                until=terms.until,
                start=terms.start,
            ),
            _("Correct 'from' or 'until'."),
        )
    if terms.gross and terms.unit == "%":
        message = _("A percentage has no gross price of its own.")
        yield Problem(terms.lines["gross"], message, _("State it as 'net'."))
    if any(rounding.unit == terms.unit for rounding in terms.unit_roundings):
        yield Problem(
            terms.lines["also"],
            _(
                "'also' has a 'round' for {unit}, which is the own unit of {price}.",
                unit=terms.unit,
                price=terms.label,
            ),
            _("Use the price's 'round' for that. A variant in that unit can state 'also: []'."),
        )
    for unit in terms.also if terms.unit else ():
        if conversion_factor(terms.unit, unit) is None:
            yield Problem(
                terms.lines["also"],
                _(
                    "{terms_unit} cannot be converted to {unit}.",
                    terms_unit=terms.unit,
                    unit=quoted(unit),
                ),
                _(
                    "'also' converts between ct/kWh, EUR/kWh, EUR/MWh and EUR/GJ, or between year "
                    "and month."
                ),
            )


def _band_problems(bands: list[Terms]) -> Iterator[Problem]:
    first_limit = next((band.billing.up_to for band in bands if band.billing.up_to), None)
    measure = first_limit.measure if first_limit else None
    for band in bands:
        meant, billing = meaning(band.unit), band.billing
        per = meant.per if meant else None
        measures = {per, measure}
        if billing.minimum and billing.minimum.measure not in measures:
            yield Problem(
                band.lines["minimum"],
                _(
                    "A minimum of {minimum} does not fit a price in {unit}.",
                    minimum=billing.minimum,
                    unit=band.unit,
                ),
                _("State it in the quantity that the price is charged or banded by."),
            )
        if (step := billing.per_started) and step.measure not in measures:
            yield Problem(
                band.lines.get("per_started", band.location),
                _("Steps of {step} do not fit a price in {unit}.", step=step, unit=band.unit),
                _(
                    "State the step in the quantity that the price is charged or banded by. A "
                    "price for each step has a unit such as 'EUR je 10 kW und Jahr'."
                ),
            )
        elif step and not step.size:
            yield Problem(
                band.lines["per_started"], _("A step cannot be 0."), _("Write such as 1 kW.")
            )
        if billing.banding == "zones" and measure and len(measures - {None}) > 1:
            yield Problem(
                band.location,
                _(
                    "A zone up to {first_limit} cannot be priced in {unit}.",
                    first_limit=first_limit,
                    unit=band.unit,
                ),
                _("Price a zone by its own quantity or as a flat amount, or use 'banding: whole'."),
            )
    if not first_limit:
        return
    bandings = {band.billing.banding for band in bands}
    if len(bandings) > 1 or (bandings == {None} and not first_limit.is_meter_size):
        yield Problem(
            next(band.lines["up_to"] for band in bands if band.billing.up_to),
            _("{price} has bands, but does not say how they apply.", price=bands[0].price),
            _(
                "Add to the price 'banding: whole' (one band prices everything) or 'banding: "
                "zones' (each band prices its slice)."
            ),
        )
    for lower, upper in pairwise(bands):
        below, above = lower.billing.up_to, upper.billing.up_to
        if below is None:
            message = _("{lower} has no 'up_to', but is not the last band.", lower=lower.label)
            yield Problem(lower.location, message, _("Add its upper limit, or move it to the end."))
        elif above and (above.measure, above.is_meter_size) != (below.measure, below.is_meter_size):
            message = _(
                "The limits {below} and {above} measure different things.", below=below, above=above
            )
            yield Problem(upper.lines["up_to"], message, _("Band a price by one quantity."))
        elif above and above.size <= below.size:
            message = _(
                "The bands are out of order: {above} follows {below}.", above=above, below=below
            )
            yield Problem(upper.lines["up_to"], message, _("List them from smallest to largest."))
