"""The days on which a price is adjusted, and adjustments that are postponed or waived."""

from dataclasses import dataclass
from datetime import date

from site_builder.model.periods import ONE_DAY
from site_builder.model.problems import Location, unrecorded_location


@dataclass(frozen=True, slots=True)
class Postponement:
    """An adjustment that was `due` on one day and is `applied` on a later one, or never.

    Releases store this. `symbol` is set if only that symbol's adjustment is meant.
    """

    due: date
    applied: date | None
    symbol: str = ""
    location: Location = unrecorded_location()


@dataclass(frozen=True, slots=True)
class Schedule:
    """Days of the year, as sorted (month, day) pairs, on which a price is adjusted.

    An adjustment is named by the day on which it is due, and index windows count from that day.
    """

    days: tuple[tuple[int, int], ...]
    postponed: tuple[Postponement, ...] = ()  # in date order, each due on one of the days

    def is_due_on(self, day: date) -> bool:
        return (day.month, day.day) in self.days

    def applied_on(self, due: date) -> date | None:
        """Return the day from which an adjustment applies, or None if it is waived."""
        return next((entry.applied for entry in self.postponed if entry.due == due), due)

    def latest(self, day: date) -> date:
        """Return the due day of the last adjustment that has been applied by `day`."""
        due = self._due_by(day)
        while (self.applied_on(due) or date.max) > day:
            due = self._due_by(due - ONE_DAY)
        return due

    def last_applied(self, day: date) -> date:
        """Return the last day up to `day` on which an adjustment was applied."""
        due = self.latest(day)
        return self.applied_on(due) or due

    def next_after(self, day: date) -> date:
        """Return the first day after `day` on which an adjustment is applied."""
        return self.applied_after(self.latest(day))

    def applied_after(self, due: date) -> date:
        """Return the day on which the first adjustment after the one of `due` is applied."""
        while (applied := self.applied_on(due := self._due_after(due))) is None:
            pass
        return applied

    def postponements_around(self, day: date) -> list[Postponement]:
        """List the postponements between the adjustment before the current one and the next."""
        if not self.postponed:
            return []
        before = self.latest(self.last_applied(day) - ONE_DAY)
        following = self.latest(self.next_after(day))
        return [entry for entry in self.postponed if before < entry.due <= following]

    def _due_by(self, day: date) -> date:
        passed = [entry for entry in self.days if entry <= (day.month, day.day)]
        return date(day.year, *passed[-1]) if passed else date(day.year - 1, *self.days[-1])

    def _due_after(self, day: date) -> date:
        coming = [entry for entry in self.days if entry > (day.month, day.day)]
        return date(day.year, *coming[0]) if coming else date(day.year + 1, *self.days[0])


QUARTERLY = Schedule(((1, 1), (4, 1), (7, 1), (10, 1)))
