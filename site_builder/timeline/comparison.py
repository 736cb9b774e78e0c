"""The earlier prices that a sheet's changes are measured from."""

from dataclasses import replace
from datetime import date

from site_builder.model.periods import ONE_DAY
from site_builder.pricing.figures import Figures


def prices_before(previous: Figures | None, stand: date) -> Figures | None:
    """The last prices of `previous` before the day, without calculations, for a release to keep."""
    if previous is None:
        return None
    day = min(stand - ONE_DAY, previous.until or stand)
    periods = (
        replace(period, values=tuple(replace(value, calculation=None) for value in period.values))
        for period in previous.stretches
        if period.holds_on(day)
    )
    return replace(previous, stretches=tuple(periods))
