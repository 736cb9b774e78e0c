"""Checks a clause without evaluating it: known names, no circles and matching units."""

from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from site_builder.formula.structure import summands, unconditional_names
from site_builder.language import _
from site_builder.loading.percentages import percentage_problems
from site_builder.model import limits
from site_builder.model.expression import YEAR, Call, Choice, Expression, Name, Sum, walk
from site_builder.model.index import Index
from site_builder.model.problems import Problem, quoted, suggestion
from site_builder.model.symbol import Formula
from site_builder.model.tariff import PriceVersion, Tariff, Terms
from site_builder.model.units import conversion_factor


def clause_problems(
    version: PriceVersion, tariff: Tariff, indices: Mapping[str, Index]
) -> Iterator[Problem]:
    in_any_variant = {name for terms in version.variants.values() for name in terms.symbols}
    for terms in version.variants.values():
        yield from (circles := list(_circles_and_depth(terms)))
        if circles or not terms.formula:
            continue
        for formula, unit, has_schedule in _formulas_in_use(terms, terms.formula):
            yield from _unknown_names(formula, terms, tariff, in_any_variant)
            yield from _mixed_units(formula, unit, terms, indices)
            yield from percentage_problems(formula, unit, terms)
            if not has_schedule and "adjusts" not in terms.faulty:
                yield from _missing_adjustment_days(formula, terms)
        own_previous = Name(terms.price, previous=True)
        if (
            terms.changed_on is None
            and terms.price not in terms.symbols
            and own_previous in unconditional_names(terms.formula.text)
        ):
            yield Problem(
                terms.formula.location,
                _(
                    "The price builds on {key}, but has no first value to start from.",
                    key=own_previous.key,
                ),
                _("State the first price as 'net', and this formula under 'changes'."),
            )


def _formulas_in_use(terms: Terms, main: Formula) -> list[tuple[Formula, str, bool]]:
    """List the formulas that the price uses, each with its unit and whether `adjusts` applies."""
    found = [(main, terms.unit, terms.adjusts is not None)]
    seen = set()
    for formula, _unit, has_schedule in found:
        for name in formula.names:
            symbol = terms.symbols.get(name.name)
            if symbol and symbol.formula and (symbol.id, has_schedule) not in seen:
                seen.add((symbol.id, has_schedule))
                found.append((symbol.formula, symbol.unit, has_schedule or bool(symbol.adjusts)))
    return found


def _circles_and_depth(terms: Terms) -> Iterator[Problem]:
    uses = {
        symbol.id: [name.name for name in symbol.formula.names if not name.previous]
        for symbol in terms.symbols.values()
        if symbol.formula
    }
    depths: dict[str, int] = {}
    try:
        for name in TopologicalSorter(uses).static_order() if uses else ():
            depths[name] = 1 + max((depths[used] for used in uses.get(name, ())), default=0)
            if depths[name] > limits.REFERENCE_DEPTH:
                yield Problem(
                    terms.symbols[name].location,
                    _(
                        "Symbols build on one another past the limit of {reference_depth}.",
                        reference_depth=limits.REFERENCE_DEPTH,
                    ),
                    _("Combine some of their formulas."),
                )
                return
    except CycleError as error:
        circle = error.args[1][::-1]
        yield Problem(
            terms.symbols[circle[0]].location,
            _(
                "These symbols are computed from each other in a circle: {circle}.",
                circle=" -> ".join(circle),
            ),
            _(
                "Give one of them a value, or use previous(...) for the value before the "
                "adjustment."
            ),
        )


def _unknown_names(
    formula: Formula, terms: Terms, tariff: Tariff, in_any_variant: set[str]
) -> Iterator[Problem]:
    for name in (used.name for used in formula.names):
        # A faulty key of that name is a wrongly indented symbol, which is reported already.
        if name == YEAR or name in terms.symbols or name in tariff.prices or name in terms.faulty:
            continue
        if name in in_any_variant:
            message = _(
                "{price} lacks the symbol {name}, which other variants have.",
                price=terms.label,
                name=quoted(name),
            )
            yield Problem(terms.location, message, _("Add it under this variant's 'symbols'."))
            continue
        known = [*in_any_variant, *(other for other in tariff.prices if other != terms.price), YEAR]
        yield Problem(
            formula.location,
            _(
                "The formula of {price} uses {name}, which is no symbol or price.",
                price=terms.price,
                name=quoted(name),
            ),
            _("{name} A new symbol goes under 'symbols'.", name=suggestion(name, known)),
        )


def _missing_adjustment_days(formula: Formula, terms: Terms) -> Iterator[Problem]:
    cure = _(
        "Add the days on which {price} is adjusted, such as 'adjusts: [01-01]'.", price=terms.price
    )
    for name in formula.names:
        symbol = terms.symbols.get(name.name)
        if name.previous:
            yield Problem(
                formula.location, _("{key} needs an adjustment date.", key=name.key), cure
            )
            return
        if symbol and symbol.has_relative_mean and not symbol.adjusts:
            message = _(
                "The mean of {symbol} is counted from an adjustment date.", symbol=quoted(symbol.id)
            )
            yield Problem(symbol.location, message, cure)
            return


def _mixed_units(
    formula: Formula, result_unit: str, terms: Terms, indices: Mapping[str, Index]
) -> Iterator[Problem]:
    """Report symbols that are added to an amount in another unit without being converted."""
    groups: list[tuple[str, list[Expression]]] = [(result_unit, summands(formula.tree))]
    for node in walk(formula.tree):
        if isinstance(node, Sum | Call):
            groups.append(("", summands(node)))
        elif isinstance(node, Choice):
            groups.append(("", summands(node.left) + summands(node.right)))
    reported = set()
    for target_unit, parts in groups:
        units = {}
        for part in parts:
            if isinstance(part, Name) and (symbol := terms.symbols.get(part.name)):
                index = indices.get(symbol.index) if symbol.reads_index else None
                units[symbol.id] = symbol.unit or (index.unit if index else "")
            elif isinstance(part, Name) and part.name != YEAR:
                target_unit = target_unit or terms.unit  # other prices are converted to it
        if not target_unit:
            stated = [unit for unit in units.values() if unit]
            target_unit = terms.unit if terms.unit in stated else next(iter(stated), "")
        for name, unit in units.items():
            if (
                name not in reported
                and unit
                and conversion_factor(unit, target_unit) not in (None, 1)
            ):
                reported.add(name)
                symbol = terms.symbols[name]
                yield Problem(
                    symbol.location,
                    _(
                        "{name} is in {unit}, but the formula on line {line} adds it to an amount "
                        "in {target_unit}.",
                        name=quoted(name),
                        unit=unit,
                        line=formula.location.line,
                        target_unit=target_unit,
                    ),
                    _(
                        "Add 'unit: {target_unit}' to {name}, and it is converted.",
                        target_unit=target_unit,
                        name=name,
                    )
                    if symbol.reads_index
                    else _(
                        "Give {name} 'unit: {target_unit}', and state its value in that unit.",
                        name=name,
                        target_unit=target_unit,
                    ),
                )
