"""The sheets of one tariff in the order of time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Generic, Literal, TypeVar

from site_builder.model.periods import ONE_DAY
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.timeline.adjustments import earliest
from site_builder.timeline.lapse import Lapse

Status = Literal["current", "announced", "earlier", "draft"]
# A price period, and its last day on the timeline; None if no end is known.
DatedPeriod = tuple[PricePeriod, date | None]


@dataclass(frozen=True, eq=False)
class DatedSheet:
    """What the timeline needs to know of a sheet. Only a released one can have a `lapse`."""

    figures: Figures
    draft: bool = False
    lapse: Lapse | None = None

    @property
    def stand(self) -> date:
        return self.figures.stand

    @property
    def valid_figures(self) -> Figures:
        """The figures up to the lapse, without the price periods that begin after it."""
        if self.lapse is None or self.lapse.day <= self.stand:
            return self.figures
        periods = (period for period in self.figures.stretches if period.first < self.lapse.day)
        until = earliest(self.figures.until, self.lapse.day - ONE_DAY)
        return replace(self.figures, until=until, stretches=tuple(periods))

    @property
    def is_void(self) -> bool:
        """Whether the sheet lapsed before its first day."""
        return self.lapse is not None and self.lapse.day <= self.stand


S = TypeVar("S", bound=DatedSheet)


@dataclass(frozen=True)
class Phase:
    """Days on which a page says the same as on `day`. The first phase has no `first`."""

    day: date
    first: date | None = None
    last: date | None = None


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
        """The sheet's own last day, or the day before it lapses or the next sheet begins."""
        void_from = self._void_from(sheet)
        return earliest(sheet.figures.until, void_from - ONE_DAY if void_from else None)

    def _void_from(self, sheet: S) -> date | None:
        """The day from which even what the sheet announces no longer counts."""
        following, lapse = self.after(sheet), sheet.lapse
        return earliest(following.stand if following else None, lapse.day if lapse else None)

    def cut_short_by(self, sheet: S) -> Lapse | None:
        """The sheet's lapse, if it would last longer without it."""
        without_lapse = self.last_day(replace(sheet, lapse=None)) or date.max
        return sheet.lapse if sheet.lapse and sheet.lapse.day <= without_lapse else None

    def known(self, last_day: date | None) -> date | None:
        """The last day, or None if it only stands in for the unknown end of a deleted tariff."""
        lapse = self.published[-1].lapse if self.published else None
        unknown = lapse and lapse.cause == "tariff-deleted" and last_day == lapse.day - ONE_DAY
        return None if unknown else last_day

    def nearest_day(self, sheet: S, today: date) -> date:
        """Today if the sheet holds today, or else its first or last day."""
        return max(sheet.stand, min(today, self.last_day(sheet) or today))

    def periods(self, sheet: S) -> Iterator[DatedPeriod]:
        """Every price period, cut at the sheet's end. One that begins later keeps its own end."""
        end = self.last_day(sheet)
        for period in sheet.valid_figures.stretches:
            yield period, earliest(period.last, end if end and period.first <= end else None)

    def periods_in_force(self, sheet: S) -> list[DatedPeriod]:
        """The price periods without those that the sheet announces for after its end."""
        end = self.last_day(sheet) or date.max
        return [(period, last) for period, last in self.periods(sheet) if period.first <= end]

    def valid_periods(self, sheet: S) -> list[DatedPeriod]:
        """The periods in force, and what the sheet announces as long as no sheet follows it."""
        if self.after(sheet) or self.cut_short_by(sheet):
            return self.periods_in_force(sheet)
        return list(self.periods(sheet))

    def next_period(self, sheet: S, price: str, day: date) -> PricePeriod | None:
        """The price's next period after the day, unless it is void by then."""
        void_from = self._void_from(sheet) or date.max
        periods = sheet.figures.by_price()[price]
        return next((period for period in periods if day < period.first < void_from), None)

    def status(self, sheet: S, today: date) -> Status:
        if sheet.draft:
            return "draft"
        if sheet.stand > today and not sheet.is_void:
            return "announced"
        return "current" if sheet.stand <= today <= (self.last_day(sheet) or today) else "earlier"

    def having(self, status: Status, today: date) -> list[S]:
        """The published sheets that have this status today."""
        return [sheet for sheet in self.published if self.status(sheet, today) == status]

    def current(self, today: date) -> S | None:
        return next(iter(self.having("current", today)), None)

    def featured(self, today: date) -> S | None:
        """The current sheet, or else the next to come, or else the last there was."""
        coming = (sheet for sheet in self.published if self.status(sheet, today) != "earlier")
        past = [sheet for sheet in self.published if not sheet.is_void] or self.published
        return next(coming, past[-1] if past else None)

    def leading(self, today: date) -> S:
        """The featured sheet, or the first draft of a tariff that has published none."""
        return self.featured(today) or self.drafts[0]

    def turning_days(self, today: date) -> list[date]:
        """The days after today on which a sheet or one of its prices begins or has ended."""
        days = set()
        for sheet in self.published:
            for period, last in self.periods_in_force(sheet):
                days |= {period.first, last + ONE_DAY if last else period.first}
        return sorted(day for day in days if day > today)

    def phases(self, today: date, key: Callable[[date], object]) -> list[Phase]:
        """The time from today on, split at each turning day on which `key` changes."""
        phases, state = [Phase(today)], key(today)
        for day in self.turning_days(today):
            if state != (state := key(day)):
                phases[-1:] = [replace(phases[-1], last=day - ONE_DAY), Phase(day, first=day)]
        return phases

    def gaps(self) -> Iterator[tuple[S, date, date | None]]:
        """Each sheet that no other follows at once, with the first and last day without one."""
        for sheet in self.published:
            last, following = self.last_day(sheet), self.after(sheet)
            gap_last = following.stand - ONE_DAY if following else None
            if last and last != gap_last and not sheet.is_void:
                yield sheet, last + ONE_DAY, gap_last
