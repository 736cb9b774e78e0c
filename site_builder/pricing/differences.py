"""Differences of printed amounts, for the texts that compare them."""

from site_builder.model.amounts import Amount, total
from site_builder.model.rounding import Rounding
from site_builder.model.units import conversion_factor, converted


def difference(old: Amount, new: Amount) -> Amount:
    return total([new, Amount(-old.value, old.places)])


def percent_change(old: Amount, new: Amount) -> Amount | None:
    """Return the change in percent of the old amount's size, to one place. None if that is 0."""
    return Rounding(1).apply((new.value - old.value) * 100 / abs(old.value)) if old.value else None


def in_unit(amount: Amount, unit: str, target: str) -> Amount | None:
    factor = conversion_factor(unit, target)
    return converted(amount, factor) if factor else None


def size(amount: Amount) -> Amount:
    return Amount(abs(amount.value), amount.places)
