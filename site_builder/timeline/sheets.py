"""The sheets of one tariff in the order of time."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Generic, Literal, TypeVar

from site_builder.model.periods import ONE_DAY
from site_builder.pricing.figures import Figures, PricePeriod

Status = Literal["current", "announced", "earlier", "draft"]
# A price period, and its last day on the timeline; None if no end is known.
DatedPeriod = tuple[PricePeriod, date | None]


@dataclass(frozen=True, eq=False)
class DatedSheet:
    """What the timeline needs to know of a sheet."""

    figures: Figures
    draft: bool = False

    @property
    def stand(self) -> date:
        return self.figures.stand


S = TypeVar("S", bound=DatedSheet)


def earliest(*days: date | None) -> date | None:
    """The earliest of the days that are known."""
    return min(filter(None, days), default=None)


@dataclass(frozen=True, eq=False, kw_only=True)
class Timeline(Generic[S]):
    """A tariff's published sheets and its drafts, both oldest first."""

    published: tuple[S, ...]
    drafts: tuple[S, ...] = ()

    def before(self, sheet: S) -> S | None:
        return self.last_begun(sheet.stand - ONE_DAY)

    def after(self, sheet: S) -> S | None:
        return next((later for later in self.published if later.stand > sheet.stand), None)

    def last_begun(self, day: date) -> S | None:
        """The latest published sheet that has begun by the day, even if it has ended."""
        return next((sheet for sheet in reversed(self.published) if sheet.stand <= day), None)

    def last_day(self, sheet: S) -> date | None:
        """The day on which the sheet's period runs out, or the day before the next sheet."""
        following = self.after(sheet)
        return earliest(sheet.figures.until, following.stand - ONE_DAY if following else None)

    def nearest_day(self, sheet: S, today: date) -> date:
        """Today if the sheet holds today, or else its first or last day."""
        return max(sheet.stand, min(today, self.last_day(sheet) or today))

    def periods(self, sheet: S) -> Iterator[DatedPeriod]:
        """Every price period, cut at the sheet's end. One that begins later keeps its own end."""
        end = self.last_day(sheet)
        for period in sheet.figures.stretches:
            yield period, earliest(period.last, end if end and period.first <= end else None)

    def periods_in_force(self, sheet: S) -> list[DatedPeriod]:
        """The price periods without those that the sheet announces for after its end."""
        end = self.last_day(sheet) or date.max
        return [(period, last) for period, last in self.periods(sheet) if period.first <= end]

    def valid_periods(self, sheet: S) -> list[DatedPeriod]:
        """The periods in force, and what the sheet announces as long as no sheet follows it."""
        return self.periods_in_force(sheet) if self.after(sheet) else list(self.periods(sheet))

    def next_period(self, sheet: S, price: str, day: date) -> PricePeriod | None:
        """The price's next period after the day, unless a later sheet has begun by then."""
        following = self.after(sheet)
        void_from = following.stand if following else date.max
        periods = sheet.figures.by_price()[price]
        return next((period for period in periods if day < period.first < void_from), None)

    def status(self, sheet: S, today: date) -> Status:
        if sheet.draft:
            return "draft"
        if sheet.stand > today:
            return "announced"
        return "current" if today <= (self.last_day(sheet) or today) else "earlier"

    def having(self, status: Status, today: date) -> list[S]:
        """The published sheets that have this status today."""
        return [sheet for sheet in self.published if self.status(sheet, today) == status]

    def current(self, today: date) -> S | None:
        return next(iter(self.having("current", today)), None)

    def featured(self, today: date) -> S | None:
        """The current sheet, or else the next to come, or else the last there was."""
        coming = (sheet for sheet in self.published if self.status(sheet, today) != "earlier")
        return next(coming, self.published[-1] if self.published else None)

    def leading(self, today: date) -> S:
        """The featured sheet, or the first draft of a tariff that has published none."""
        return self.featured(today) or self.drafts[0]
