"""What a tariff's releases mean for its prices: which sheets are public, and what was paid."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import TYPE_CHECKING

from site_builder.model.tariff import SheetEntry, Terms
from site_builder.pricing.results import PriceValue

if TYPE_CHECKING:
    from site_builder.pricing.figures import Figures


@dataclass(frozen=True)
class ReleasedSheets:
    """The releases of one tariff. `figures` has the latest version of each that still stands."""

    figures: Mapping[date, "Figures"] = field(default_factory=dict)
    withdrawn: Collection[date] = ()
    required: bool = False  # the site publishes released sheets only

    def is_published(self, entry: SheetEntry) -> bool:
        """Whether customers see the sheet. A withdrawn one is a draft until its next release."""
        if entry.stand in self.figures:
            return True
        return not (entry.draft or self.required or entry.stand in self.withdrawn)


class PaidPrices:
    """Looks up released prices. Each release is read once, and only if it is needed."""

    def __init__(self, releases: ReleasedSheets) -> None:
        self._releases = releases
        self._figures = cache(releases.figures.__getitem__)

    def on(self, terms: Terms, day: date) -> tuple[date, PriceValue] | None:
        """The price that the latest release states for the day, and the first day it does so."""
        for stand in sorted(self._releases.figures, reverse=True):
            if stand > day:
                continue
            for period in self._figures(stand).by_price().get(terms.price, ()):
                value = next((v for v in period.values if v.variant == terms.variant), None)
                if value and period.holds_on(day):
                    # A fixed price that the sheet only announced may have been changed since.
                    was_announced = period.first > stand and value.calculation is None
                    return None if was_announced else (period.first, value)
        return None
