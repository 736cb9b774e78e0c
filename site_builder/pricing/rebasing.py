"""Refuses to divide an index value by a base value that is still on an older base year."""

from collections.abc import Iterator, Mapping
from datetime import date

from site_builder.formula.printer import to_text
from site_builder.formula.structure import ratios
from site_builder.language import _
from site_builder.model.expression import Name, Number
from site_builder.model.index import Index
from site_builder.model.problems import Location, Problem, quoted
from site_builder.model.symbol import Formula
from site_builder.model.tariff import Terms
from site_builder.pricing.results import Input


def stale_base_values(
    formula: Formula, terms: Terms, inputs: Mapping[str, Input], indices: Mapping[str, Index]
) -> Iterator[Problem]:
    for dividend, denominator in ratios(formula.text):
        value, symbol = inputs.get(dividend.key), terms.symbols.get(dividend.name)
        index = indices.get(symbol.index) if symbol else None
        if not (value and symbol and index and symbol.reads_index and value.base):
            continue
        divisor = inputs.get(denominator.key) if isinstance(denominator, Name) else None
        if divisor and (divisor.index or index.id) != index.id:
            continue
        if divisor and divisor.base:
            # Where the clerk has stated the bases, a mismatch is only a warning of `check`.
            if divisor.base != value.base and divisor.kind == "previous":
                yield _different_bases(value, divisor, formula)
        elif symbol.base or not index.bases:
            continue
        elif isinstance(denominator, Number):
            day = formula.written_on or _first_adjustment(terms)
            yield from _stale_constant(to_text(denominator), formula.location, day, value, index)
        elif divisor and (constant := terms.symbols.get(denominator.name)):
            if divisor.kind == "previous" and divisor.day:
                schedule = symbol.adjusts or terms.adjusts
                day = schedule.latest(divisor.day) if schedule else divisor.day
                yield from _stale_previous_value(divisor, day, value, index, formula)
            elif constant.value is not None:
                day = constant.written_on or _first_adjustment(terms)
                yield from _stale_constant(denominator.key, constant.location, day, value, index)


def _different_bases(value: Input, earlier: Input, formula: Formula) -> Problem:
    return Problem(
        formula.location,
        _(
            "{key} is on the base {base} of {index}, but is divided by {earlier_key} on the base "
            "{earlier_base}.",
            key=value.key,
            base=value.base,
            index=quoted(value.index),
            earlier_key=earlier.key,
            earlier_base=earlier.base,
        ),
        _(
            "Replace {key} by a symbol that reads the earlier window, such as 'mean: -27..-16'; "
            "both are then read on one base.",
            key=earlier.key,
        ),
    )


def _stale_constant(
    divisor: str, location: Location, written_on: date, value: Input, index: Index
) -> Iterator[Problem]:
    if (old_base := index.base_in_force(written_on).year) != value.base:
        yield Problem(
            location,
            _(
                "{divisor} was written when {index} was on the base {old_base}, but {key} is read "
                "on the base {base}.",
                divisor=divisor,
                index=quoted(index.id),
                old_base=old_base,
                key=value.key,
                base=value.base,
            ),
            _(
                "Say what is meant. To convert the base value, make it a symbol with 'index: "
                "{index}, chain_from: {old_base}'. To keep reading the old base, add 'base: "
                "{old_base}' to {key}. If it is on the new base already, give it 'base: {base}'.",
                index=index.id,
                old_base=old_base,
                key=value.key,
                base=value.base,
            ),
            details={"old_base": str(old_base), "new_base": str(value.base)},
        )


def _stale_previous_value(
    divisor: Input, set_on: date, value: Input, index: Index, formula: Formula
) -> Iterator[Problem]:
    if (old_base := index.base_in_force(set_on).year) != value.base:
        yield Problem(
            formula.location,
            _(
                "{divisor_key} stems from when {index} was on the base {old_base}, but {key} is "
                "read on the base {base}.",
                divisor_key=divisor.key,
                index=quoted(index.id),
                old_base=old_base,
                key=value.key,
                base=value.base,
            ),
            _(
                "Add 'base: {old_base}' to {key} to keep reading the old base. Or, under "
                "'changes', multiply {divisor_key} by the index's factor for this one adjustment.",
                old_base=old_base,
                key=value.key,
                divisor_key=divisor.key,
            ),
        )


def _first_adjustment(terms: Terms) -> date:
    if terms.start is None:
        return date.min
    return terms.adjusts.latest(terms.start) if terms.adjusts else terms.start
