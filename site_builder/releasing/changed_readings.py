"""Index values that a released sheet has read, and that are different or gone today."""

from collections.abc import Iterator, Mapping

from site_builder.model.index import Index, Observation, Series
from site_builder.model.problems import Location, abridged, quoted
from site_builder.pricing.results import Input, Reading

# Where it stands today, what it is, its old value, and its new one (empty if it is gone).
Difference = tuple[Location, str, str, str]

_MAX_LISTED = 12


def reading_differences(
    old: Reading, now: Input | None, indices: Mapping[str, Index], home: Location
) -> Iterator[Difference]:
    """`now` is the same symbol from today's content, if that can be computed."""
    new = now.reading if now else None
    if new and _rule(new) != _rule(old):
        assert now
        yield now.location, now.key, _described(old), _described(new)
    unmoved = new is not None and new.amount.value == old.amount.value
    found = list(_observations(old, indices.get(old.index), home, unmoved))
    yield from found
    if new and not found and not unmoved and _rule(new) == _rule(old):
        # A value has been added that now counts, or the quotes are withheld.
        known = {each.period for each in old.observations}
        culprit = next((o for o in new.observations if o.period not in known), new.observations[0])
        where = culprit.location
        if not known and (series := indices[old.index].series_of(old.base, old.product)):
            where = series.location
        yield (
            where,
            f"the value for {old.window} {_of_index(old)}",
            str(old.amount),
            str(new.amount),
        )


def _observations(
    old: Reading, index: Index | None, home: Location, unmoved: bool
) -> Iterator[Difference]:
    series = index.series_of(old.base, old.product) if index else None
    gone = []
    for each in old.observations:
        today = _counterpart(each, old, series) if series else None
        if today is None:
            gone.append(each)
        elif today.amount.value != each.amount.value:
            what = f"the value for {each.period} {_of_index(old)}"
            yield today.location, what, str(each.amount), str(today.amount)
    # A stated mean may have given way to its months.
    if gone and not unmoved:
        where = series.location if series else index.location if index else home
        periods = abridged([each.period for each in gone], _MAX_LISTED)
        values = abridged([each.amount for each in gone], _MAX_LISTED)
        yield where, f"the value for {periods} {_of_index(old)}", values, ""


def _counterpart(old: Observation, reading: Reading, series: Series) -> Observation | None:
    if not series.valid_from:
        return series.values.get(old.period)
    day = reading.window.first if reading.method == "in_force" else old.period.first
    return next((each for each in reversed(series.valid_from) if each.period.first <= day), None)


def _rule(reading: Reading) -> tuple[object, ...]:
    weights = [weight.value for weight in reading.weights]
    return reading.index, reading.product, reading.window, reading.base, reading.unit, weights


def _of_index(reading: Reading) -> str:
    return f"of the index {quoted(reading.index)}{f' ({reading.product})' * bool(reading.product)}"


def _described(reading: Reading) -> str:
    details = [
        f"{reading.window} {_of_index(reading)}",
        f"base {reading.base}" if reading.base else reading.unit,
        f"weights {' '.join(map(str, reading.weights))}" if reading.weights else "",
    ]
    return f"{reading.amount} ({', '.join(filter(None, details))})"
