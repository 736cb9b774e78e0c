"""Checks that every change of a price or of VAT is on a published sheet."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import ComputedSheet
from site_builder.language import _
from site_builder.model.periods import ONE_DAY
from site_builder.model.problems import ContentError
from site_builder.model.tariff import Price
from site_builder.pricing.postponements import postponements_of
from site_builder.pricing.pricer import applying


class _State(NamedTuple):
    """A price on one day, by variant."""

    net: dict[str | None, Fraction]  # or the gross price, if that is what is agreed
    vat_percent: dict[str | None, Fraction]


def uncovered_change(sheet: ComputedSheet) -> Iterator[Fault]:
    """Report the first uncovered change between this sheet and the next one, or today."""
    tariff, stand = sheet.tariff, sheet.entry.stand
    if not sheet.is_published(sheet.entry):
        return
    later = [e.stand for e in tariff.sheets.values() if e.stand > stand and sheet.is_published(e)]
    last = min(min(later) - ONE_DAY if later else sheet.today, tariff.until or date.max)
    changes = [c for price in tariff.prices.values() if (c := _first_change(sheet, price, last))]
    changes += _postponed_after_release(sheet, last)
    if not changes:
        return
    day = min(day for day, _ in changes)
    events = dict.fromkeys(event for when, event in changes if when == day)
    if day not in tariff.sheets:
        cure = _("Add '{day}:' under 'sheets', or end the tariff with 'until'.", day=day)
    elif sheet.project.site.released_only:
        cure = _("Release the sheet of {day}.", day=day)
    else:
        cure = _("The sheet of {day} is still a draft: publish it.", day=day)
    message = _(
        "No published sheet covers {day}, when {events}.", day=day, events=_(" and ").join(events)
    )
    yield Fault(sheet.entry.location, message, cure)


def _postponed_after_release(sheet: ComputedSheet, last: date) -> Iterator[tuple[date, str]]:
    """A released sheet still ends before an adjustment that was put off after its release."""
    end = sheet.figures.until
    if end is None or end >= last or sheet.figures.lists_periods:
        return
    for price in sheet.tariff.prices.values():
        stored = [v for v in sheet.figures.values_on(end) if v.id == price.id]
        known = {entry.due for value in stored for entry in value.postponed}
        due = {e.due for t in applying(price, end) for e in postponements_of(price, t, end)}
        if end + ONE_DAY in due - known:
            yield (
                end + ONE_DAY,
                _("{price} was to be adjusted and its released sheet has ended", price=price.id),
            )


def _first_change(sheet: ComputedSheet, price: Price, last: date) -> tuple[date, str] | None:
    """Return the first day up to `last` with a change that no sheet shows, and what changes."""
    day: date | None = sheet.entry.stand
    periods = sheet.figures.by_price().get(price.id, [])
    while since := day:
        before = _state(sheet, price, since)
        try:
            day = sheet.pricer.next_change(price, since)
        except ContentError:
            # Only a released sheet gets here, so use the end that was stored with its figures.
            ends = [p.last + ONE_DAY for p in periods if p.last and p.holds_on(since)]
            day = ends[0] if ends else None
        if day is None or day > last:
            break
        after = _state(sheet, price, day)
        if any(p.first == day for p in periods) or _is_listed(sheet, price, day, before, after):
            continue
        if before is None or after is None:
            return day, _("{price} is due to change", price=price.id)
        if not before.net and after.net:
            return day, _("{price} begins", price=price.id)
        if before.net != after.net:
            return day, _("{price} changes", price=price.id) if after.net else _(
                "{price} no longer applies", price=price.id
            )
        if before.vat_percent != after.vat_percent:
            return day, _("the VAT rate changes")
    return None


def _state(sheet: ComputedSheet, price: Price, day: date) -> _State | None:
    """Return the net prices and VAT rates on `day`, or None if index values are missing."""
    try:
        values = sheet.pricer.values(applying(price, day), day)
    except ContentError:
        return None
    return _State(
        {
            value.variant: (value.gross if value.agreed_gross else value.net).value
            for value in values
        },
        {value.variant: value.vat_percent.value for value in values},
    )


def _is_listed(
    sheet: ComputedSheet, price: Price, day: date, before: _State | None, after: _State | None
) -> bool:
    """Return whether a published sheet with `until` shows the change on `day`."""
    same_net = before is not None and after is not None and before.net == after.net
    for entry in sheet.tariff.sheets.values():
        if entry.until and entry.stand <= day <= entry.until and sheet.is_published(entry):
            frozen = sheet.frozen.get((sheet.tariff.id, entry.stand))
            # A released sheet lacks any change that was entered after its release.
            periods = frozen.by_price().get(price.id, []) if frozen else []
            shown = any(day == p.first or day - ONE_DAY == p.last != entry.until for p in periods)
            if frozen is None or shown or same_net or None in (before, after):
                return True
    return False
