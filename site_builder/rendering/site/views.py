"""Tariffs and sheets as the templates see them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from site_builder.model.network import Network
from site_builder.model.standard_cases import CaseSettings
from site_builder.pricing.figures import Figures
from site_builder.sheets.document import Sheet
from site_builder.timeline.comparison import prices_before
from site_builder.timeline.sheets import DatedSheet, Timeline


@dataclass(frozen=True)
class Released:
    """What the site shows of a release."""

    version: int
    on: date
    signer: str  # empty if it is unsigned
    correction: str
    pdf: Callable[[], bytes]
    until: date | None = None  # the last day that the released sheet itself states


@dataclass(frozen=True)
class Withdrawn:
    on: date
    reason: str


@dataclass(frozen=True, eq=False, kw_only=True)
class Edition(DatedSheet):
    """One version of a sheet. Its text is composed only if a page needs more than the figures."""

    compose: Callable[[], Sheet]
    released: Released | None = None
    replaced: tuple["Edition", ...] = ()  # earlier versions of a corrected release, oldest first
    withdrawn: Withdrawn | None = None
    prices_before: Figures | None = None  # those that its changes are measured from
    as_postponed_today: Figures | None = None  # for a release, whose own postponements are frozen

    @property
    def version(self) -> int:
        return self.released.version if self.released else 1

    @property
    def versions(self) -> tuple["Edition", ...]:
        return (*self.replaced, self)

    @cached_property
    def sheet(self) -> Sheet:
        return self.compose()


@dataclass(frozen=True, eq=False, kw_only=True)
class TariffView(Timeline[Edition]):
    """A tariff's timeline with the texts of its page. Only a preview has drafts."""

    id: str
    name: str
    withdrawn: tuple[Edition, ...] = ()  # they have pages, but no place on the timeline
    formerly: tuple[str, ...] = ()  # its earlier addresses, oldest first
    description: str = ""
    notice: str = ""
    clause: str = ""
    places: tuple[str, ...] = ()
    network: Network = field(default_factory=Network)
    standard_cases: tuple[CaseSettings, ...] = ()

    @property
    def all_sheets(self) -> tuple[Edition, ...]:
        return (*self.published, *self.withdrawn, *self.drafts)

    def latest(self, edition: Edition) -> Edition:
        """The newest version of the sheet that the edition is a version of."""
        return next((sheet for sheet in self.all_sheets if edition in sheet.replaced), edition)

    def withdrawal(self, edition: Edition) -> Withdrawn | None:
        """The withdrawal of the version, or of a later one that had replaced it."""
        later = (v for v in self.latest(edition).versions if v.version >= edition.version)
        return next((version.withdrawn for version in later if version.withdrawn), None)

    def has_outdated_comparison(self, edition: Edition) -> bool:
        """Whether the prices that a release compares itself with have been changed since."""
        if not (edition.released and edition.prices_before):
            return False
        before = self.before(edition)
        now = prices_before(before.valid_figures, edition.stand) if before else None
        return now is None or _rows(now) != _rows(edition.prices_before)

    def placements(self) -> list[tuple[Edition, int | None]]:
        """Each edition with the version number in its address; None for the sheet's own address."""
        found: list[tuple[Edition, int | None]] = []
        drafts = {draft.stand for draft in self.drafts}
        for latest in self.all_sheets:
            if not (latest.withdrawn and latest.stand in drafts):
                found.append((latest, None))
            found += [(edition, edition.version) for edition in latest.versions if edition.released]
        return found


def _rows(figures: Figures) -> object:
    return {value.label: value.rows[0] for value in figures.all_values()}
