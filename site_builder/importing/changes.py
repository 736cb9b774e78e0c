"""Compares the values of a download with those of one stored series."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction

from site_builder.importing.reading.values import Run
from site_builder.model.amounts import Amount
from site_builder.model.index import Observation, Series
from site_builder.model.periods import Period
from site_builder.model.rounding import Rounding

Stored = Mapping[Period, Observation]
# The keys that lead to a series' values in the index file, such as bases, 2021, values.
KeyPath = tuple[str, ...]


def series_name_in(path: KeyPath) -> str:
    """Return the product or base year that the path leads to, as `Index.all_series` names it."""
    return path[1] if len(path) > 1 else ""


@dataclass
class Changes:
    """The outcome of a comparison, in date order. A pair is the stored and the new value."""

    path: KeyPath
    new: list[Observation] = field(default_factory=list)
    unchanged: list[Observation] = field(default_factory=list)
    revised: list[tuple[Observation, Observation]] = field(default_factory=list)
    # The same number, but no longer or newly provisional.
    reflagged: list[tuple[Observation, Observation]] = field(default_factory=list)
    # Stored values that the download marks as not available.
    withdrawn: list[Observation] = field(default_factory=list)

    @property
    def written(self) -> list[Observation]:
        return self.new + [after for _, after in self.revised + self.reflagged]

    @property
    def series_name(self) -> str:
        return series_name_in(self.path)


def stored_in(series: Series | None) -> Stored:
    return {entry.period: entry for entry in series.observations} if series else {}


def compare(path: KeyPath, stored: Stored, run: Run, retrieved: date) -> Changes:
    changes = Changes(path)
    for period, value in run.values.items():
        old = stored.get(period)
        # A download without flags does not say that a provisional value has become final.
        still_provisional = value.provisional is None and old is not None and old.provisional
        provisional = bool(value.provisional) or still_provisional
        if old is None:
            changes.new.append(Observation(period, value.amount, retrieved, provisional))
        elif old.amount.value != value.amount.value:
            changes.revised.append((old, Observation(period, value.amount, retrieved, provisional)))
        elif old.provisional != provisional and not _is_older(retrieved, old):
            changes.reflagged.append((old, Observation(period, old.amount, retrieved, provisional)))
        else:
            changes.unchanged.append(old)
    changes.withdrawn = [stored[period] for period in sorted(run.marked) if period in stored]
    return changes


def _is_older(retrieved: date, stored: Observation) -> bool:
    return stored.retrieved is not None and retrieved < stored.retrieved


def mean_over(period: Period, run: Run) -> Fraction | None:
    """Return the download's value for the period, or else the mean of all its months."""
    if period in run.values:
        return run.values[period].amount.value
    months = [] if period.kind == "day" else period.months()
    if not months or any(month not in run.values for month in months):
        return None
    return sum((run.values[month].amount.value for month in months), Fraction()) / len(months)


def stated_means_that_differ(stored: Stored, run: Run) -> Iterator[tuple[Observation, Amount]]:
    """Yield each stated mean that the download's months contradict, with their mean.

    Pricing prefers a stated mean to its months, so the difference would go unnoticed.
    """
    for period, stated in stored.items():
        if period not in run.values and (mean := mean_over(period, run)) is not None:
            rounded = Rounding(stated.amount.places or 0).apply(mean)
            if rounded.value != stated.amount.value:
                yield stated, rounded
