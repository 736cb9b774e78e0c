"""Finds the day from which a sheet's figures are no longer those of today's content.

Only what changes on a day counts. A revised index value or an edited price has no such day: the
sheet goes on, and `check` reports the difference.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date

from site_builder.model.limits import LAST_YEAR
from site_builder.model.periods import ONE_DAY
from site_builder.model.problems import ContentError
from site_builder.model.tariff import Price, SheetEntry, Tariff
from site_builder.pricing.figures import Figures, sheet_figures, sheet_vat
from site_builder.pricing.postponements import postponements_of
from site_builder.pricing.pricer import Pricer, applying
from site_builder.pricing.results import PriceValue
from site_builder.timeline.adjustments import earliest, next_scheduled_change
from site_builder.timeline.lapse import Cause, Lapse

_ByVariant = Mapping[str | None, PriceValue]


def follow_content(
    pricer: Pricer, frozen: Figures, following: date | None
) -> tuple[Figures, Lapse | None]:
    """A released sheet's figures with the end that today's content gives them.

    `following` is the date of the next published sheet. The figures last longer than they were
    released for if the reason for their end is gone, as when a tariff's `until` was put off.
    """
    last = following - ONE_DAY if following else date(LAST_YEAR, 12, 31)
    figures = _prolonged(pricer, frozen) if (frozen.until or last) < last else frozen
    end = figures.until or last
    last = min(last, max(end, *(period.first for period in figures.stretches)))
    lapses = []
    if (until := pricer.tariff.until) and until < last:
        lapses, last = [Lapse(until + ONE_DAY, "tariff-ended")], until
    for price in pricer.tariff.prices.values():
        # After the sheet's own end, all that can still be wrong is what it announces.
        announced = [period.first for period in figures.by_price().get(price.id, ())]
        changes = unstated_changes(pricer, figures, price, min(last, max([end, *announced])))
        if found := next((c for c in changes if c.day <= end or c.day in announced), None):
            lapses.append(found)
    lapse = min(lapses, key=lambda lapse: lapse.day, default=None)
    if lapse and frozen.until and lapse.day <= frozen.until + ONE_DAY:
        return frozen, lapse
    return figures, lapse


def _prolonged(pricer: Pricer, frozen: Figures) -> Figures:
    """The figures up to the day on which the sheet would end if it were released today."""
    entry = pricer.tariff.sheets.get(frozen.stand) or SheetEntry(
        frozen.stand, pricer.tariff.location
    )
    if frozen.lists_periods or entry.until or not (released_until := frozen.until):
        return frozen
    try:
        until = sheet_figures(pricer, entry).until
    except ContentError:
        return frozen
    if until and until <= released_until:
        return frozen
    periods = []
    for *earlier, final in frozen.by_price().values():
        falls_short = final.last and released_until <= final.last < (until or date.max)
        periods += [*earlier, replace(final, last=until) if falls_short else final]
    return replace(frozen, until=until, stretches=tuple(periods))


def with_todays_postponements(figures: Figures, tariff: Tariff) -> Figures:
    """The figures with the adjustments that today's content puts off.

    An adjustment that a released price already includes is not put off by a later edit.
    """

    def updated(value: PriceValue, day: date) -> PriceValue:
        price = tariff.prices.get(value.id)
        terms = price.version_on(day).variants.get(value.variant) if price else None
        entries = postponements_of(price, terms, day) if price and terms else ()
        known = {entry.due for entry in value.postponed}
        return replace(value, postponed=tuple(e for e in entries if e.due > day or e.due in known))

    periods = (
        replace(period, values=tuple(updated(value, period.first) for value in period.values))
        for period in figures.stretches
    )
    return replace(figures, stretches=tuple(periods))


def unstated_changes(pricer: Pricer, figures: Figures, price: Price, last: date) -> Iterator[Lapse]:
    """Each change of the price, after the sheet's date and up to `last`, that the sheet lacks."""
    comparison = _Comparison(pricer, figures, price)
    day = figures.stand
    while (following := comparison.next_day(day)) and following <= last:
        if cause := comparison.cause(day, following):
            yield Lapse(following, cause, price.id)
        day = following


class _Comparison:
    """One price as a sheet states it, beside the same price from today's content."""

    def __init__(self, pricer: Pricer, figures: Figures, price: Price) -> None:
        self._pricer, self._figures, self._price = pricer, figures, price
        self._periods = figures.by_price().get(price.id, [])
        self._entry = pricer.tariff.sheets.get(figures.stand)

    def next_day(self, day: date) -> date | None:
        """The next day on which the price changes on either side."""
        edges = [period.first for period in self._periods]
        edges += [period.last + ONE_DAY for period in self._periods if period.last]
        try:
            change = self._pricer.next_change(self._price, day)
        except ContentError:
            change = next_scheduled_change(self._price, day)
        return earliest(change, *(edge for edge in edges if edge > day))

    def cause(self, day_before: date, day: date) -> Cause | None:
        """Why the sheet is wrong from `day`, given that it was right on `day_before`."""
        was_stated, stated = self._stated(day_before), self._stated(day)
        was_live, live = self._live(day_before), self._live(day)
        is_calculated = any(period.first == day for period in self._periods) and all(
            value.calculation for value in stated.values()
        )
        if live is None:
            return None if is_calculated else "due"
        was_live = was_stated if was_live is None else was_live
        wrong: set[str] = set()
        for variant in {*live, *stated}:
            old, new = stated.get(variant), live.get(variant)
            moved = _differences(was_stated.get(variant), old)
            moved |= _differences(was_live.get(variant), new)
            moved |= {"net"} if new and new.since == day else set()  # adjusted to the same net
            if old and new and is_calculated and self._has_same_clause(old, new, day):
                moved -= {"net", "gross"}
            wrong |= moved & _differences(old, new)
        if not wrong:
            return None
        if not live or not was_live:
            return "begins" if live else "ends"
        return "vat" if wrong == {"vat"} else "changes"

    def _stated(self, day: date) -> _ByVariant:
        """The sheet's values. Those of its last day count as going on after it."""
        period = next((p for p in reversed(self._periods) if p.first <= day), None)
        end = min(day, self._figures.until or day)
        if period is None or (period.last or end) < end:
            return {}
        return {value.variant: value for value in period.values}

    def _live(self, day: date) -> _ByVariant | None:
        """Today's values; None if they cannot be computed."""
        pricer, entry = self._pricer, self._entry
        values: dict[str | None, PriceValue] = {}
        with suppress(ContentError):
            for terms in applying(self._price, day):
                is_listed = entry and entry.until and day <= entry.until
                vat = sheet_vat(pricer.tariff, entry, terms) if entry and is_listed else None
                (values[terms.variant],) = pricer.values([terms], day, vat)
            return values
        return None

    def _has_same_clause(self, old: PriceValue, new: PriceValue, day: date) -> bool:
        """Whether nothing but revised values sets a calculated price apart from today's."""
        terms = self._price.version_on(day).variants[new.variant]
        return bool(new.calculation) and (terms.changed_on != day or _clause(old) == _clause(new))


def _differences(one: PriceValue | None, other: PriceValue | None) -> set[str]:
    """In which of the things that make a customer's bill the two values differ."""
    if one is None or other is None:
        return set() if one is other else {"presence"}
    differs = {
        "net": _agreed_price(one) != _agreed_price(other),
        "vat": one.vat_percent.value != other.vat_percent.value,
        "billing": one.billing != other.billing,
    }
    differs["gross"] = one.gross.value != other.gross.value and not any(differs.values())
    return {name for name, is_different in differs.items() if is_different}


def _agreed_price(value: PriceValue) -> object:
    """The net price, unless it follows from an agreed gross price and the VAT rate."""
    return value.unit, value.agreed_gross, value.agreed.value


def _clause(value: PriceValue) -> object:
    constants = {s.key: s.start.value for s in value.inputs if s.kind == "constant"}
    windows = {s.key: (s.reading.index, s.reading.window) for s in value.inputs if s.reading}
    return value.calculation and value.calculation.formula, value.rules, constants, windows
