"""Computes a symbol that has no formula: reads, converts, rebases and rounds its value."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.index import Index
from site_builder.model.problems import ContentError, quoted
from site_builder.model.rounding import RoundingRules, Rule
from site_builder.model.symbol import Symbol
from site_builder.model.units import conversion_factor, converted
from site_builder.pricing.index_levels import impossible_values
from site_builder.pricing.readings import read
from site_builder.pricing.results import Input, Step


def rounding_steps(amount: Amount, rule: Rule) -> list[Step]:
    steps = []
    for stage in rule:
        amount = stage.apply(amount.value)
        steps.append(Step(amount, rounding=stage))
    return steps


def conversion_steps(amount: Amount, source: str, target: str) -> list[Step]:
    factor = conversion_factor(source, target)
    if factor is None or factor == 1:
        return []
    return [Step(converted(amount, factor), Amount.exact(factor), unit=target)]


def leaf_input(
    symbol: Symbol, indices: Mapping[str, Index], adjusted_on: date, rules: RoundingRules
) -> Input:
    index = indices.get(symbol.index)
    reading = read(symbol, index, adjusted_on) if index and symbol.reads_index else None
    if index and reading and (problems := impossible_values(reading, index)):
        raise ContentError(problems)
    start = reading.amount if reading else symbol.value or _value_for_year(symbol, adjusted_on.year)
    start_unit = reading.unit if reading else symbol.unit
    unit = symbol.unit or start_unit
    steps = conversion_steps(start, start_unit, unit)

    def latest() -> Amount:
        return steps[-1].result if steps else start

    chain = _rebasing_factors(symbol, index, adjusted_on) if index and symbol.chain_from else []
    is_computed_mean = reading is not None and reading.method in ("months", "quarters", "days")
    if is_computed_mean:
        steps += rounding_steps(latest(), symbol.round or rules.means)
    elif not chain:
        steps += rounding_steps(latest(), symbol.round)
    for year, factor in chain:
        rebased = Amount.exact(latest().value * factor.value, latest().places)
        steps += [Step(rebased, factor, base=year), *rounding_steps(rebased, symbol.round)]
    return replace(
        named_input(symbol, start),
        kind="index" if reading else "constant",
        steps=tuple(steps),
        unit=unit,
        start_unit=start_unit,
        reading=reading,
        index=symbol.index,
        start_base=reading.base if reading else symbol.chain_from or symbol.base,
        moves=symbol.moves,
        day=date(adjusted_on.year, 1, 1) if symbol.by_year else None,
    )


def named_input(symbol: Symbol, start: Amount) -> Input:
    """Return a constant input with the symbol's name, unit and description."""
    return Input(
        key=symbol.id,
        kind="constant",
        start=start,
        name=symbol.name,
        show=symbol.show,
        unit=symbol.unit,
        start_unit=symbol.unit,
        description=symbol.description,
        role=symbol.role,
        percent=symbol.percent,
        location=symbol.location,
    )


def _value_for_year(symbol: Symbol, year: int) -> Amount:
    if year not in symbol.by_year:
        message = _(
            "The symbol {symbol} has no value for {year}.", symbol=quoted(symbol.id), year=year
        )
        raise ContentError.at(
            symbol.location, message, _("Add '{year}: ...' to its 'by_year'.", year=year)
        )
    return symbol.by_year[year]


def _rebasing_factors(symbol: Symbol, index: Index, adjusted_on: date) -> list[tuple[int, Amount]]:
    """List each base year after `chain_from`, up to the one that applies, with its factor."""
    if not index.bases or symbol.chain_from is None:
        return []
    target = symbol.base or index.base_in_force(adjusted_on).year
    if target < symbol.chain_from:
        raise ContentError.at(
            symbol.location,
            _(
                "{symbol} starts on the base {chain_from}, but for {adjusted_on} the older base "
                "{target} applies.",
                symbol=quoted(symbol.id),
                chain_from=symbol.chain_from,
                adjusted_on=adjusted_on,
                target=target,
            ),
            _("Start from that base, or move this symbol into a later change."),
        )
    chain = []
    for base in index.bases:
        if symbol.chain_from < base.year <= target:
            if base.factor is None:
                raise ContentError.at(
                    base.series.location,
                    _(
                        "The base {year} has no 'factor', which {symbol} in {location} needs for "
                        "its 'chain_from'.",
                        year=base.year,
                        symbol=symbol.id,
                        location=symbol.location,
                    ),
                    _("Add the factor: old value × factor = new value."),
                )
            chain.append((base.year, base.factor))
    return chain
