"""Refuses an index level of 0 or below, which is what an empty cell in a spreadsheet becomes."""

import re
from collections.abc import Iterator, Mapping
from itertools import compress
from statistics import median_low

from site_builder.formula.structure import ratios
from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.expression import Number
from site_builder.model.index import Index
from site_builder.model.problems import Location, Problem
from site_builder.pricing.results import Input, Reading

_POINTS = re.compile(r"(index)?(punkte?|points?)?|.*=\s*100", re.IGNORECASE)
# Index levels start at 100, while levies and the national CO₂ price lie below this range.
_USUAL_LEVELS = (70, 1000)


def holds_levels(index: Index, base_value: Amount | None = None) -> bool:
    """Whether the values are index levels, as opposed to prices or levies, which can be 0.

    A file that states neither base nor unit is judged by the size of its values, or else by that
    of the `base_value` that a formula divides them by.
    """
    if index.base or index.bases:
        return True
    if index.unit or index.products:
        return bool(index.unit and _POINTS.fullmatch(index.unit))
    values = [o.amount.value for s in index.all_series().values() for o in s.observations]
    positive = [value for value in values if value > 0]
    size = median_low(positive) if positive else base_value.value if base_value else 0
    return _USUAL_LEVELS[0] <= size <= _USUAL_LEVELS[1]


def impossible_level(index: Index, period: object, amount: Amount, location: Location) -> Problem:
    cure = _("Enter the published value. If there is none yet, leave the period out.")
    if not (index.base or index.bases or index.unit):
        cure += " " + _("If these are prices or levies, state their 'unit' in the index file.")
    message = _(
        "The index '{index}' is {value} for {period}, but an index level must be above 0.",
        index=index.id,
        value=amount,
        period=period,
    )
    return Problem(location, message, cure)


def impossible_values(
    reading: Reading, index: Index, base_value: Amount | None = None
) -> list[Problem]:
    """Return a problem for each level that goes into the reading and is not above 0."""
    weights = [weight.value > 0 for weight in reading.weights] or [True] * reading.count
    faulty = [o for o in compress(reading.observations, weights) if o.amount.value <= 0]
    if not faulty or not holds_levels(index, base_value):
        return []
    return [impossible_level(index, o.period, o.amount, o.location) for o in faulty]


def impossible_inputs(
    formula: str, inputs: Mapping[str, Input], indices: Mapping[str, Index]
) -> Iterator[Problem]:
    """Yield a problem for each base value not above 0, and each level that only a ratio reveals."""
    for value in inputs.values():
        index = indices.get(value.index)
        if _is_low_constant(value) and (value.base or (index and holds_levels(index))):
            yield _impossible_base_value(value)
    for dividend, denominator in ratios(formula):
        level = inputs.get(dividend.key)
        if not (level and level.reading and (index := indices.get(level.index))):
            continue
        if isinstance(denominator, Number):
            yield from impossible_values(level.reading, index, denominator.amount)
        elif divisor := inputs.get(denominator.key):
            yield from impossible_values(level.reading, index, divisor.amount)
            if _is_low_constant(divisor) and holds_levels(index):
                yield _impossible_base_value(divisor)


def _is_low_constant(value: Input) -> bool:
    return value.kind == "constant" and value.start.value <= 0


def _impossible_base_value(value: Input) -> Problem:
    message = _(
        "The base value {symbol} is {value}, but an index level must be above 0.",
        symbol=value.key,
        value=value.start,
    )
    return Problem(value.location, message, _("Enter the value that the contract states."))
