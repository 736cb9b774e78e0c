"""The days on which a sheet's prices differ from those before, with the prices on both sides."""

from dataclasses import dataclass
from datetime import date

from site_builder.model.periods import ONE_DAY
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue


@dataclass(frozen=True)
class Transition:
    """The prices from `day` on, and those that they follow."""

    day: date
    before: tuple[PriceValue, ...]
    after: tuple[PriceValue, ...]

    def pairs(self) -> list[tuple[PriceValue, PriceValue]]:
        """Return each price or variant that exists on both sides, as it was and as it is."""
        old = {value.label: value for value in self.before}
        return [(old[value.label], value) for value in self.after if value.label in old]

    def begun(self) -> list[PriceValue]:
        old = {value.label for value in self.before}
        return [value for value in self.after if value.label not in old]

    def ended(self) -> list[PriceValue]:
        new = {value.label for value in self.after}
        return [value for value in self.before if value.label not in new]


def since_previous(figures: Figures, previous: Figures) -> Transition:
    """Compare a sheet's first prices with the last that applied under the sheet before.

    If both have one date, as a correction and the version it replaces, that day is compared.
    """
    last_day = min(figures.stand - ONE_DAY, previous.until or figures.stand)
    before = previous.values_on(max(previous.stand, last_day))
    return Transition(figures.stand, before, figures.values_on(figures.stand))


def transitions(figures: Figures, previous: Figures | None) -> list[Transition]:
    """Return the step from the sheet before, then the steps within a sheet that lists periods."""
    found = [since_previous(figures, previous)] if previous else []
    if figures.lists_periods and figures.until:
        days = {period.first for period in figures.stretches}
        days |= {period.last + ONE_DAY for period in figures.stretches if period.last}
        found += [
            Transition(day, figures.values_on(day - ONE_DAY), figures.values_on(day))
            for day in sorted(days)
            if figures.stand < day <= figures.until
        ]
    return found
