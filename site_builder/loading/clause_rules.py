"""Checks a clause without evaluating it: known names, no circles and matching units."""

from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from site_builder.formula.structure import summands, unconditional_names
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
                f"The price builds on {own_previous.key}, but has no first value to start from.",
                "State the first price as 'net', and this formula under 'changes'.",
            )


def _formulas_in_use(terms: Terms, main: Formula) -> list[tuple[Formula, str, bool]]:
    """List the formulas that the price uses, each with its unit and whether `adjusts` applies."""
    found = [(main, terms.unit, terms.adjusts is not None)]
    seen = set()
    for formula, _, has_schedule in found:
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
                    f"Symbols build on one another past the limit of {limits.REFERENCE_DEPTH}.",
                    "Combine some of their formulas.",
                )
                return
    except CycleError as error:
        circle = error.args[1][::-1]
        yield Problem(
            terms.symbols[circle[0]].location,
            f"These symbols are computed from each other in a circle: {' -> '.join(circle)}.",
            "Give one of them a value, or use previous(...) for the value before the adjustment.",
        )


def _unknown_names(
    formula: Formula, terms: Terms, tariff: Tariff, in_any_variant: set[str]
) -> Iterator[Problem]:
    for name in (used.name for used in formula.names):
        # A faulty key of that name is a wrongly indented symbol, which is reported already.
        if name == YEAR or name in terms.symbols or name in tariff.prices or name in terms.faulty:
            continue
        if name in in_any_variant:
            message = f"{terms.label} lacks the symbol {quoted(name)}, which other variants have."
            yield Problem(terms.location, message, "Add it under this variant's 'symbols'.")
            continue
        known = [*in_any_variant, *(other for other in tariff.prices if other != terms.price), YEAR]
        yield Problem(
            formula.location,
            f"The formula of {terms.price} uses {quoted(name)}, which is no symbol or price.",
            f"{suggestion(name, known)} A new symbol goes under 'symbols'.",
        )


def _missing_adjustment_days(formula: Formula, terms: Terms) -> Iterator[Problem]:
    cure = f"Add the days on which {terms.price} is adjusted, such as 'adjusts: [01-01]'."
    for name in formula.names:
        symbol = terms.symbols.get(name.name)
        if name.previous:
            yield Problem(formula.location, f"{name.key} needs an adjustment date.", cure)
            return
        if symbol and symbol.has_relative_mean and not symbol.adjusts:
            message = f"The mean of {quoted(symbol.id)} is counted from an adjustment date."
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
                    f"{quoted(name)} is in {unit}, but the formula on line "
                    f"{formula.location.line} adds it to an amount in {target_unit}.",
                    f"Add 'unit: {target_unit}' to {name}, and it is converted."
                    if symbol.reads_index
                    else f"Give {name} 'unit: {target_unit}', and state its value in that unit.",
                )
