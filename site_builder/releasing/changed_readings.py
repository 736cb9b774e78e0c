"""Finds the index values that a released sheet used and that have changed or are gone."""

from collections.abc import Iterator, Mapping

from site_builder.language import _
from site_builder.model.index import Index, Observation, Series
from site_builder.model.problems import Location, abridged, quoted
from site_builder.pricing.results import Input, Reading

# A changed input: its place today, its name, the old value, and the new (empty if it is gone).
Difference = tuple[Location, str, str, str]

_MAX_LISTED = 12


def reading_differences(
    old: Reading, now: Input | None, indices: Mapping[str, Index], fallback: Location
) -> Iterator[Difference]:
    """Compare a stored reading with `now`, the same symbol today (None if not computable)."""
    new = now.reading if now else None
    if new and _definition(new) != _definition(old):
        assert now
        yield now.location, now.key, _describe(old), _describe(new)
    same_result = new is not None and new.amount.value == old.amount.value
    found = list(_changed_observations(old, indices.get(old.index), fallback, same_result))
    yield from found
    if new and not found and not same_result and _definition(new) == _definition(old):
        # A value has been added that now counts, or the quotes are withheld.
        known = {entry.period for entry in old.observations}
        added = (entry for entry in new.observations if entry.period not in known)
        where = next(added, new.observations[0]).location
        if not known and (series := indices[old.index].series_of(old.base, old.product)):
            where = series.location
        what = _value_name(old.window, old)
        yield where, what, str(old.amount), str(new.amount)


def _changed_observations(
    old: Reading, index: Index | None, fallback: Location, same_result: bool
) -> Iterator[Difference]:
    series = index.series_of(old.base, old.product) if index else None
    gone = []
    for entry in old.observations:
        today = _current_observation(entry, old, series) if series else None
        if today is None:
            gone.append(entry)
        elif today.amount.value != entry.amount.value:
            what = _value_name(entry.period, old)
            yield today.location, what, str(entry.amount), str(today.amount)
    # A stated mean may have been replaced by its months. With the same result, that is no change.
    if gone and not same_result:
        where = series.location if series else index.location if index else fallback
        periods = abridged([entry.period for entry in gone], _MAX_LISTED)
        values = abridged([entry.amount for entry in gone], _MAX_LISTED)
        yield where, _value_name(periods, old), values, ""


def _current_observation(old: Observation, reading: Reading, series: Series) -> Observation | None:
    if not series.valid_from:
        return series.values.get(old.period)
    day = reading.window.first if reading.method == "in_force" else old.period.first
    return next((entry for entry in reversed(series.valid_from) if entry.period.first <= day), None)


def _definition(reading: Reading) -> tuple[object, ...]:
    weights = [weight.value for weight in reading.weights]
    return reading.index, reading.product, reading.window, reading.base, reading.unit, weights


def _index_name(reading: Reading) -> str:
    return quoted(reading.index) + (f" ({reading.product})" if reading.product else "")


def _value_name(period: object, reading: Reading) -> str:
    return _(
        "the value for {period} of the index {reading}", period=period, reading=_index_name(reading)
    )


def _describe(reading: Reading) -> str:
    details = [
        _("{window} of the index {reading}", window=reading.window, reading=_index_name(reading)),
        _("base {base}", base=reading.base) if reading.base else reading.unit,
        _("weights {weights}", weights=" ".join(map(str, reading.weights)))
        if reading.weights
        else "",
    ]
    return f"{reading.amount} ({', '.join(filter(None, details))})"
