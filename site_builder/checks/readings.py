"""Checks that the index values used by a sheet are final and complete."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import ComputedSheet
from site_builder.language import _, ngettext
from site_builder.model.index import Observation
from site_builder.model.periods import ONE_DAY, Period
from site_builder.model.problems import Location, quoted

# A month has about 20 trading days.
MIN_DAILY_QUOTES = 10


def provisional_value(sheet: ComputedSheet) -> Iterator[Fault]:
    for reading in sheet.readings():
        if not reading.provisional:
            continue
        marked = [value for value in reading.observations if value.provisional]
        periods = [str(value.period) for value in marked] or [str(reading.window)]
        listed = (
            ", ".join(periods)
            if len(periods) <= 6
            else _("{periods} to {other_periods}", periods=periods[0], other_periods=periods[-1])
        )
        yield Fault(
            _location(marked[0], sheet) if marked else sheet.entry.location,
            _(
                "A price rests on the provisional value of {index} for {listed}.",
                index=quoted(reading.index),
                listed=listed,
            ),
            _(
                "Enter the final value once it is published, or waive this if the contract takes "
                "the first one."
            ),
            reading.index,
        )


def few_quotes(sheet: ComputedSheet) -> Iterator[Fault]:
    """Report months with few quotes, unless the index is quoted weekly or monthly throughout."""
    for reading in sheet.readings():
        quotes = reading.observations
        if reading.method != "days" or not quotes:
            continue
        counts = Counter(Period.month(value.period.first) for value in quotes)
        daily = any(b.period.first - a.period.first == ONE_DAY for a, b in pairwise(quotes))
        name = quoted(reading.index)
        if reading.product:
            name = _("{series} (product {name})", series=name, name=quoted(reading.product))
        for month, count in counts.items():
            if count < MIN_DAILY_QUOTES and (daily or 2 * count < max(counts.values())):
                yield Fault(
                    _location(
                        next(value for value in quotes if value.period.first in month), sheet
                    ),
                    ngettext(
                        "The index {index} has only {count} quote for {month}.",
                        "The index {index} has only {count} quotes for {month}.",
                        count,
                        index=name,
                        month=month,
                    ),
                    _("Add the missing trading days, as each quote counts alike in the mean."),
                    reading.index,
                )


def open_ended_value(sheet: ComputedSheet) -> Iterator[Fault]:
    for reading in sheet.readings():
        series = sheet.series_of(reading)
        if not series or not series.valid_from or series.known_until or not reading.observations:
            continue
        last = series.valid_from[-1]
        if reading.observations[-1].period.first >= last.period.first:
            yield Fault(
                last.location,
                _(
                    "A price rests on the last entry of {index}, {last} from {period}, and nothing "
                    "says how long that holds.",
                    index=quoted(reading.index),
                    last=last.amount,
                    period=last.period,
                ),
                _(
                    "Look for a newer value, then add 'known_until' with the last day you vouch "
                    "for."
                ),
                reading.index,
            )


def _location(observation: Observation, sheet: ComputedSheet) -> Location:
    return observation.location if observation.location.file else sheet.entry.location
