"""Changes of price or VAT that customers find on no sheet."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import ComputedSheet
from site_builder.model.periods import ONE_DAY
from site_builder.model.problems import ContentError
from site_builder.model.tariff import Price
from site_builder.pricing.pricer import applying

_ByVariant = dict[str | None, Fraction]


def uncovered_change(sheet: ComputedSheet) -> Iterator[Fault]:
    """The first one after this sheet: before the next, or up to today after the last."""
    tariff, stand = sheet.tariff, sheet.entry.stand
    if not sheet.is_published(sheet.entry):
        return
    later = [e.stand for e in tariff.sheets.values() if e.stand > stand and sheet.is_published(e)]
    last = min(min(later) - ONE_DAY if later else sheet.today, tariff.until or date.max)
    changes = [c for price in tariff.prices.values() if (c := _first_change(sheet, price, last))]
    if not changes:
        return
    day = min(day for day, _ in changes)
    events = dict.fromkeys(event for when, event in changes if when == day)
    if day not in tariff.sheets:
        cure = f"Add '{day}:' under 'sheets', or end the tariff with 'until'."
    elif sheet.project.site.released_only:
        cure = f"Release the sheet of {day}."
    else:
        cure = f"The sheet of {day} is still a draft: publish it."
    message = f"No published sheet covers {day}, when {' and '.join(events)}."
    yield Fault(sheet.entry.location, message, cure)


def _first_change(sheet: ComputedSheet, price: Price, last: date) -> tuple[date, str] | None:
    day: date | None = sheet.entry.stand
    periods = sheet.figures.by_price().get(price.id, [])
    while since := day:
        before = _state(sheet, price, since)
        try:
            day = sheet.pricer.next_change(price, since)
        except ContentError:
            # Only a released sheet gets here, and it knows how long its figures hold.
            ends = [s.last + ONE_DAY for s in periods if s.last and s.holds_on(since)]
            day = ends[0] if ends else None
        if day is None or day > last:
            break
        after = _state(sheet, price, day)
        if any(s.first == day for s in periods) or _is_listed(sheet, price, day, before, after):
            continue
        if before is None or after is None:
            return day, f"{price.id} is due to change"
        if before[0] != after[0]:
            verb = "begins" if not before[0] else "changes" if after[0] else "no longer applies"
            return day, f"{price.id} {verb}"
        if before[1] != after[1]:
            return day, "the VAT rate changes"
    return None


def _state(sheet: ComputedSheet, price: Price, day: date) -> tuple[_ByVariant, _ByVariant] | None:
    """Net prices and VAT rates; None while index values are missing."""
    try:
        values = sheet.pricer.values(applying(price, day), day)
    except ContentError:
        return None
    return (
        {value.variant: value.net.value for value in values},
        {value.variant: value.vat_percent.value for value in values},
    )


def _is_listed(
    sheet: ComputedSheet,
    price: Price,
    day: date,
    before: tuple[_ByVariant, _ByVariant] | None,
    after: tuple[_ByVariant, _ByVariant] | None,
) -> bool:
    """Whether a sheet with `until` takes in the day."""
    same_net = before is not None and after is not None and before[0] == after[0]
    for entry in sheet.tariff.sheets.values():
        if entry.until and entry.stand <= day <= entry.until and sheet.is_published(entry):
            frozen = sheet.frozen.get((sheet.tariff.id, entry.stand))
            # A released sheet lacks any change that was entered after its release.
            periods = frozen.by_price().get(price.id, []) if frozen else []
            shown = any(day == s.first or day - ONE_DAY == s.last != entry.until for s in periods)
            if frozen is None or shown or same_net or None in (before, after):
                return True
    return False
