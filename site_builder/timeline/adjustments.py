"""When prices change by the calendar alone, for prices that may not be computable."""

from collections.abc import Iterator
from datetime import date

from site_builder.model.periods import ONE_DAY
from site_builder.model.schedule import Schedule
from site_builder.model.symbol import Formula
from site_builder.model.tariff import Price, Tariff, Terms
from site_builder.pricing.pricer import applying
from site_builder.pricing.vat import next_vat_change


def earliest(*days: date | None) -> date | None:
    """The earliest of the days that are known."""
    return min(filter(None, days), default=None)


def next_adjustment(tariff: Tariff, today: date) -> date | None:
    """The next day on which one of the tariff's formulas is applied."""
    formulas = (terms for terms in tariff.all_terms() if terms.formula)
    return earliest(
        *(d for terms in formulas for d in _adjustments(tariff.prices[terms.price], terms, today))
    )


def next_scheduled_change(price: Price, day: date) -> date | None:
    """The next day on which the price begins, ends, is adjusted, or gets another net or VAT."""
    days: list[date | None] = []
    for version in price.versions:
        for terms in version.variants.values():
            days += _adjustments(price, terms, day)
            if terms.until and terms.until >= day and terms in applying(price, terms.until):
                days.append(terms.until + ONE_DAY)
    return earliest(*days, *(next_vat_change(terms.vat, day) for terms in applying(price, day)))


def _adjustments(price: Price, terms: Terms, today: date) -> Iterator[date]:
    """The terms' first day if that is still to come, or else the next day of each schedule."""
    begins = max(terms.start or date.min, terms.changed_on or date.min)
    schedules = [terms.adjusts, *(schedule for _, schedule in symbols_used(terms))]
    days = [s.next_after(today) for s in schedules if s and terms.formula]
    return (day for day in ([begins] if begins > today else days) if terms in applying(price, day))


def symbols_used(terms: Terms) -> set[tuple[str, Schedule | None]]:
    """Each symbol that the formula reaches, with the schedule on which it is read."""
    found: set[tuple[str, Schedule | None]] = set()

    def visit(formula: Formula | None, inherited: Schedule | None) -> None:
        for name in formula.names if formula else ():
            symbol = terms.symbols.get(name.name)
            if symbol and (use := (symbol.id, symbol.adjusts or inherited)) not in found:
                found.add(use)
                visit(symbol.formula, use[1])

    visit(terms.formula, terms.adjusts)
    return found
