"""Tariffs and sheets as the site presents them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal

from site_builder.model.periods import ONE_DAY
from site_builder.model.tariff import Network
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.sheets.document import Sheet

Status = Literal["current", "announced", "earlier", "draft"]


@dataclass(frozen=True)
class Released:
    """What the site shows of a release."""

    version: int
    on: date
    signer: str  # empty if it is unsigned
    correction: str
    pdf: Callable[[], bytes]


@dataclass(frozen=True, eq=False)
class Edition:
    """One sheet. Its wording is composed only if a page needs more than the figures."""

    figures: Figures
    compose: Callable[[], Sheet]
    draft: bool = False
    released: Released | None = None
    replaced: tuple["Edition", ...] = ()  # earlier versions of a corrected release, oldest first

    @property
    def stand(self) -> date:
        return self.figures.stand

    @property
    def version(self) -> int:
        return self.released.version if self.released else 1

    @cached_property
    def sheet(self) -> Sheet:
        return self.compose()


@dataclass(frozen=True, eq=False)
class TariffView:
    """`published` and `drafts` are oldest first. Only a preview has drafts."""

    id: str
    name: str
    published: tuple[Edition, ...]
    drafts: tuple[Edition, ...] = ()
    description: str = ""
    notice: str = ""
    clause: str = ""
    places: tuple[str, ...] = ()
    network: Network = field(default_factory=Network)

    def last_day(self, edition: Edition) -> date | None:
        """A sheet ends when its period runs out, or when a later one begins."""
        later = (each.stand - ONE_DAY for each in self.published if each.stand > edition.stand)
        return min(filter(None, (edition.figures.until, next(later, None))), default=None)

    def nearest_day(self, edition: Edition, today: date) -> date:
        """Today, or else the sheet's first or last day."""
        return max(edition.stand, min(today, self.last_day(edition) or today))

    def periods(self, edition: Edition) -> Iterator[tuple[PricePeriod, date | None]]:
        """Each price with its last day: the sheet's at the latest, unless it begins after that."""
        end = self.last_day(edition)
        for period in edition.figures.stretches:
            ends = (period.last, end if end and period.first <= end else None)
            yield period, min(filter(None, ends), default=None)

    def status(self, edition: Edition, today: date) -> Status:
        if edition.draft:
            return "draft"
        if edition.stand > today:
            return "announced"
        return "current" if today <= (self.last_day(edition) or today) else "earlier"

    def having(self, status: Status, today: date) -> list[Edition]:
        return [each for each in self.published if self.status(each, today) == status]

    def featured(self, today: date) -> Edition | None:
        """The current sheet; else the next to come; else the last there was."""
        coming = (each for each in self.published if self.status(each, today) != "earlier")
        return next(coming, self.published[-1] if self.published else None)

    def leading(self, today: date) -> Edition:
        """The featured sheet, or the first draft of a tariff that has published none."""
        return self.featured(today) or self.drafts[0]

    def before(self, edition: Edition) -> Edition | None:
        return next((each for each in reversed(self.published) if each.stand < edition.stand), None)

    def last_begun(self, today: date) -> Edition | None:
        """The current sheet, if there is one."""
        return next((each for each in reversed(self.published) if each.stand <= today), None)

    def placements(self) -> list[tuple[Edition, int | None]]:
        """Each sheet at its date, and each released version at its own address too."""
        found: list[tuple[Edition, int | None]] = []
        for edition in (*self.published, *self.drafts):
            found.append((edition, None))
            found += [(e, e.released.version) for e in (*edition.replaced, edition) if e.released]
        return found
