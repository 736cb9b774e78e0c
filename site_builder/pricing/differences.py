"""Sums and differences of printed amounts, for the texts that compare them."""

from collections.abc import Iterable

from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rounding
from site_builder.model.units import conversion_factor, converted


def sum_of(amounts: Iterable[Amount]) -> Amount:
    """Add amounts exactly, keeping as many places as the longest has."""
    terms = list(amounts)
    places = max((term.places or 0 for term in terms), default=0)
    return Amount.exact(sum(term.value for term in terms), places)


def difference(old: Amount, new: Amount) -> Amount:
    return sum_of([new, Amount(-old.value, old.places)])


def percent_change(old: Amount, new: Amount) -> Amount | None:
    """Return the change in percent of the old amount's size, to one place. None if that is 0."""
    return Rounding(1).apply((new.value - old.value) * 100 / abs(old.value)) if old.value else None


def in_unit(amount: Amount, unit: str, target: str) -> Amount | None:
    factor = conversion_factor(unit, target)
    return converted(amount, factor) if factor else None
