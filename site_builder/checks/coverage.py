"""Checks that every change of a price or of VAT is on a published sheet, and none too early."""

from collections.abc import Iterator
from datetime import date

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import ComputedSheet
from site_builder.language import _
from site_builder.model.periods import ONE_DAY
from site_builder.pricing.announcing import draft_before, first_held_back
from site_builder.timeline.lapse import Lapse, describe
from site_builder.timeline.later_changes import unstated_changes


def uncovered_change(sheet: ComputedSheet) -> Iterator[Fault]:
    """Report the first uncovered change between this sheet and the next one, or today."""
    tariff, stand, releases = sheet.tariff, sheet.entry.stand, sheet.pricer.releases
    if not releases.is_published(sheet.entry):
        return
    published = (entry.stand for entry in tariff.sheets.values() if releases.is_published(entry))
    later = [day for day in (*published, *releases.figures) if day > stand]
    last = min(min(later) - ONE_DAY if later else sheet.today, tariff.until or date.max)
    changes = []
    for price in tariff.prices.values():
        unstated = unstated_changes(sheet.pricer, sheet.figures, price, last)
        if change := next((c for c in unstated if not _is_listed_earlier(sheet, c)), None):
            changes.append(change)
    if not changes:
        return
    day = min(change.day for change in changes)
    events = dict.fromkeys(
        describe(change.cause, change.price) for change in changes if change.day == day
    )
    if day not in tariff.sheets:
        cure = _("Add '{day}:' under 'sheets', or end the tariff with 'until'.", day=day)
    elif day in releases.withdrawn:
        cure = _("The sheet of {day} is withdrawn: release it again.", day=day)
    elif releases.required:
        cure = _("Release the sheet of {day}.", day=day)
    else:
        cure = _("The sheet of {day} is still a draft: publish it.", day=day)
    message = _(
        "No published sheet covers {day}, when {events}.", day=day, events=_(" and ").join(events)
    )
    yield Fault(sheet.entry.location, message, cure)


def _is_listed_earlier(sheet: ComputedSheet, change: Lapse) -> bool:
    """Return whether an earlier published sheet with `until` shows the change."""
    releases, price = sheet.pricer.releases, sheet.tariff.prices[change.price]
    for entry in sheet.tariff.sheets.values():
        covers = entry.stand < sheet.entry.stand and entry.until and change.day <= entry.until
        if covers and releases.is_published(entry):
            # A released sheet lacks any change that was entered after its release.
            frozen = releases.figures.get(entry.stand)
            lacking = unstated_changes(sheet.pricer, frozen, price, change.day) if frozen else ()
            if all(other.day != change.day for other in lacking):
                return True
    return False


def change_held_back(sheet: ComputedSheet) -> Iterator[Fault]:
    """Report a change that the sheet would state, were it not for a later draft."""
    pricer, entry, periods = sheet.pricer, sheet.entry, sheet.figures.by_price()
    if entry.stand in pricer.releases.figures:
        return
    for price in sheet.tariff.prices.values():
        day = first_held_back(pricer, entry, price)
        if day is None or (draft := draft_before(pricer, entry, day)) is None:
            continue
        version = price.version_on(day)
        if entry.until:
            would_state = day <= entry.until
        else:
            last = periods[price.id][0].last if price.id in periods else None
            all_terms = (
                *version.variants.values(),
                *price.version_on(entry.stand).variants.values(),
            )
            would_state = last == day - ONE_DAY and not any(terms.formula for terms in all_terms)
        if would_state and (version.start != day or version.announce is None):
            yield Fault(
                version.location if version.start == day else price.location,
                _(
                    "The sheet of {stand} does not announce the change of {price} on {day}, as the "
                    "sheet of {draft} is still a draft. It ends before that change.",
                    stand=entry.stand,
                    price=price.id,
                    day=day,
                    draft=draft.stand,
                ),
                _(
                    "To publish the new price already, add 'announce: true' to the change. "
                    "'announce: false' keeps it off every earlier sheet."
                ),
                subject=f"{price.id} {day}",
            )
