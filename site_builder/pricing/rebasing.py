"""Refuses to divide an index by a value that silently stayed on an older base."""

from collections.abc import Iterator, Mapping
from datetime import date

from site_builder.formula.printer import to_text
from site_builder.formula.structure import ratios
from site_builder.model.expression import Name
from site_builder.model.index import Index
from site_builder.model.problems import Problem, quoted
from site_builder.model.symbol import Formula
from site_builder.model.tariff import Terms
from site_builder.pricing.results import Input


def stale_base_values(
    formula: Formula, terms: Terms, inputs: Mapping[str, Input], indices: Mapping[str, Index]
) -> Iterator[Problem]:
    for above, below in ratios(formula.text):
        value, symbol = inputs.get(above.key), terms.symbols.get(above.name)
        index = indices.get(symbol.index) if symbol else None
        if not (value and symbol and index and index.bases and symbol.reads_index):
            continue
        if isinstance(below, Name) and below.previous:
            earlier = inputs.get(below.key)
            if earlier and earlier.index == index.id and earlier.base != value.base:
                yield Problem(
                    formula.location,
                    f"{above.key} is on the base {value.base} of {quoted(index.id)}, "
                    f"but {below.key} was on the base {earlier.base}.",
                    f"Replace {below.key} by a symbol that reads the earlier window, such as "
                    "'mean: -27..-16'; both are then read on one base.",
                )
            continue
        if symbol.base:
            continue
        written_on, location = formula.written_on, formula.location
        if isinstance(below, Name):
            constant = terms.symbols.get(below.name)
            if not constant or constant.value is None or constant.base or constant.chain_from:
                continue
            written_on, location = constant.written_on, constant.location
        then = index.base_in_force(written_on or _first_adjustment(terms)).year
        if then != value.base:
            yield Problem(
                location,
                f"{to_text(below)} was written when {quoted(index.id)} was on the base {then}, "
                f"but {above.key} is read on the base {value.base}.",
                f"Say what is meant. To convert the base value, make it a symbol with "
                f"'index: {index.id}, chain_from: {then}'. To keep reading the old base, add "
                f"'base: {then}' to {above.name}. If it is on the new base already, give it "
                f"'base: {value.base}'.",
            )


def _first_adjustment(terms: Terms) -> date:
    if terms.start is None:
        return date.min
    return terms.adjusts.latest(terms.start) if terms.adjusts else terms.start
