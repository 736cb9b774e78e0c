"""Tariffs and sheets as the templates see them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from site_builder.model.standard_cases import CaseSettings
from site_builder.model.tariff import Network
from site_builder.sheets.document import Sheet
from site_builder.timeline.sheets import DatedSheet, Timeline


@dataclass(frozen=True)
class Released:
    """What the site shows of a release."""

    version: int
    on: date
    signer: str  # empty if it is unsigned
    correction: str
    pdf: Callable[[], bytes]


@dataclass(frozen=True, eq=False, kw_only=True)
class Edition(DatedSheet):
    """One version of a sheet. Its text is composed only if a page needs more than the figures."""

    compose: Callable[[], Sheet]
    released: Released | None = None
    replaced: tuple["Edition", ...] = ()  # earlier versions of a corrected release, oldest first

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
    description: str = ""
    notice: str = ""
    clause: str = ""
    places: tuple[str, ...] = ()
    network: Network = field(default_factory=Network)
    standard_cases: tuple[CaseSettings, ...] = ()

    def placements(self) -> list[tuple[Edition, int | None]]:
        """Each edition with the version number in its address; None for the sheet's own address."""
        found: list[tuple[Edition, int | None]] = []
        for latest in (*self.published, *self.drafts):
            found.append((latest, None))
            found += [(edition, edition.version) for edition in latest.versions if edition.released]
        return found
