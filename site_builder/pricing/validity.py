"""Tracks since when a value has held, and when it next changes."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import date

from site_builder.model.index import Index
from site_builder.model.periods import ONE_DAY, Period, add_months
from site_builder.model.schedule import QUARTERLY, Schedule
from site_builder.model.symbol import Symbol
from site_builder.pricing.readings import series_name
from site_builder.pricing.results import Reading


@dataclass
class Validity:
    """The last change on or before `day`, and the first one after it."""

    day: date
    since: date | None = None
    next_change: date | None = None

    def changes_on(self, *days: date | None) -> None:
        for day in days:
            if day and day <= self.day:
                self.since = max(self.since or day, day)
            elif day:
                self.next_change = min(self.next_change or day, day)

    def follows(self, schedule: Schedule) -> None:
        self.changes_on(schedule.last_applied(self.day), schedule.next_after(self.day))

    def lasts(self, period: Period) -> None:
        self.changes_on(period.first, period.last + ONE_DAY)

    def follows_index(self, symbol: Symbol, index: Index, reading: Reading | None) -> None:
        """Record when the index value changes, for a price that has no adjustment days."""
        if not symbol.base:
            self.changes_on(*(base.start for base in index.bases))
        if "{q}" in symbol.product:
            self.follows(QUARTERLY)
        elif "{season}" in symbol.product:
            self.follows(Schedule(((4, 1), (10, 1))))
        elif "{" in symbol.product:
            self.lasts(Period.year(self.day.year))
        if reading is None or not isinstance(symbol.at, int):
            return
        period = reading.observations[0].period
        boundaries = [period.first, period.last + ONE_DAY]
        if reading.method == "in_force":
            series = index.all_series()[series_name(symbol, index, self.day)]
            entries = series.valid_from
            later = bisect_right(entries, period.first, key=lambda entry: entry.period.first)
            boundaries[1:] = [entry.period.first for entry in entries[later : later + 1]]
            boundaries += [series.known_until + ONE_DAY] if series.known_until else []
        for boundary in boundaries:
            moved = add_months(boundary, -symbol.at)
            # In a shorter month, the 29th to 31st move to the first of the next month.
            self.changes_on(moved if add_months(moved, symbol.at) >= boundary else moved + ONE_DAY)
