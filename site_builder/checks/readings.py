"""Checks that the index values used by a sheet are final and complete."""

from collections.abc import Iterator

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import ComputedSheet
from site_builder.checks.trading_days import holes, thin_months
from site_builder.language import _, ngettext
from site_builder.model.index import Observation
from site_builder.model.periods import ONE_DAY
from site_builder.model.problems import Location, quoted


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
    """Report months with few quotes, and holes anywhere in the window of a mean."""
    for reading in sheet.readings():
        if reading.method != "days" or not reading.observations:
            continue
        quotes = {quote.period.first: quote for quote in reading.observations}
        days = list(quotes)
        name = quoted(reading.index)
        if reading.product:
            name = _("{series} (product {name})", series=name, name=quoted(reading.product))
        cure = _("Add the missing trading days, as each quote counts alike in the mean.")
        thin = thin_months(days)
        for month, count in thin.items():
            message = ngettext(
                "The index {index} has only {count} quote for {month}.",
                "The index {index} has only {count} quotes for {month}.",
                count,
                index=name,
                month=month,
            )
            first = next(day for day in days if day in month)
            yield Fault(_location(quotes[first], sheet), message, cure, reading.index)
        for hole in holes(days, reading.window):
            if not any(month.overlap(hole) for month in thin):
                message = _(
                    "The index {index} has no quote from {first} to {last}.",
                    index=name,
                    first=hole.first,
                    last=hole.last,
                )
                neighbour = quotes.get(hole.first - ONE_DAY) or quotes[days[0]]
                yield Fault(_location(neighbour, sheet), message, cure, reading.index)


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
