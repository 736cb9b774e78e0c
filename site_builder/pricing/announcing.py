"""Which changes a sheet must not announce, as they belong to a later draft."""

from datetime import date

from site_builder.model.tariff import Price, SheetEntry
from site_builder.pricing.pricer import Pricer


def draft_before(pricer: Pricer, sheet: SheetEntry, day: date) -> SheetEntry | None:
    """The last unpublished sheet that begins after `sheet` and not after the day."""
    later = (entry for entry in pricer.tariff.sheets.values() if sheet.stand < entry.stand <= day)
    drafts = (entry for entry in later if not pricer.releases.is_published(entry))
    return max(drafts, key=lambda entry: entry.stand, default=None)


def is_held_back(pricer: Pricer, sheet: SheetEntry, price: Price, day: date) -> bool:
    """Whether the sheet keeps quiet about the price's change on the day."""
    version = price.version_on(day)
    if version.start == day and version.announce is not None:
        return not version.announce
    return draft_before(pricer, sheet, day) is not None


def first_held_back(pricer: Pricer, sheet: SheetEntry, price: Price) -> date | None:
    """The first day after the sheet's date on which the price gets terms that are held back."""
    days = {
        day
        for version in price.versions
        for terms in version.variants.values()
        for day in (terms.changed_on, terms.start)
        if day and day > sheet.stand
    }
    return min((day for day in days if is_held_back(pricer, sheet, price, day)), default=None)
