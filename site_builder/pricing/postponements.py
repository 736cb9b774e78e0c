"""Finds the postponed and waived adjustments that bear on a price."""

from dataclasses import replace
from datetime import date

from site_builder.model.periods import ONE_DAY
from site_builder.model.schedule import Postponement
from site_builder.model.tariff import Price, Terms


def postponements_of(price: Price, terms: Terms, day: date) -> tuple[Postponement, ...]:
    """List the postponements that delayed the price of `day`, or that prolong it."""
    if terms.formula:
        return _around(terms, day)
    # A fixed price is prolonged if the first adjustment of the formula after it is put off.
    while start := price.next_change(day):
        later = price.version_on(start).variants.get(terms.variant)
        if later and later.formula:
            first = later.formula.written_on or start
            waiting = _around(later, start - ONE_DAY)
            return tuple(e for e in waiting if e.applied == start or first <= e.due < start)
        if later is not terms:
            break
        day = start
    return ()


def _around(terms: Terms, day: date) -> tuple[Postponement, ...]:
    if not terms.postponed and not any(symbol.postponed for symbol in terms.symbols.values()):
        return ()
    found = {
        entry if entry in terms.postponed else replace(entry, symbol=symbol)
        for schedule, symbol in terms.schedules().items()
        for entry in schedule.postponements_around(day)
        if entry.due <= (terms.until or date.max)
    }
    return tuple(sorted(found, key=lambda entry: (entry.due, entry.symbol)))
