"""The weight of fuel costs in a clause."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction

from site_builder.formula.evaluation import EvaluationError
from site_builder.formula.parser import parse
from site_builder.model.expression import Call, Choice, Expression, Sum, names_in, walk
from site_builder.pricing.replay import base_values, inputs_by_key, moving_keys, unrounded_value
from site_builder.pricing.results import Calculation


@dataclass(frozen=True, slots=True)
class FuelWeight:
    share: Fraction
    at_base_values: bool  # if not, the share is taken at the inserted values


def fuel_leaves(calculation: Calculation) -> set[str]:
    """Return the moving symbols that have the role `fuel`, or inherit it from a formula."""
    inputs = inputs_by_key(calculation)
    keys = {symbol.key for symbol in calculation.inputs if symbol.role == "fuel"}
    for symbol in reversed(calculation.inputs):
        if symbol.key in keys and symbol.formula:
            inner = map(inputs.get, _keys_in(symbol.formula))
            keys.update(part.key for part in inner if part and part.role is None)
    return {key for key in keys & moving_keys(calculation) if inputs[key].kind != "previous"}


def fuel_weight(calculation: Calculation) -> FuelWeight | None:
    """Return the share that would vanish if fuel were free: 0.4 for `P * (0.4 * G/G_0 + 0.6)`."""
    if not (fuel := fuel_leaves(calculation)):
        return None
    inputs, tree = inputs_by_key(calculation), parse(calculation.formula)
    start = _starting_values(calculation, fuel)
    fuel |= {key for key in start if inputs[key].role == "fuel"}
    at_base = fuel & _needed(calculation, start) <= start.keys()
    start = start if at_base else {}
    if at_base and isinstance(tree, Sum):
        # A surcharge added beside the weighted bracket, such as for CO₂, is not part of it.
        weighted = [term for term in tree.terms if any(n.key in fuel for n in names_in(term))]
        if len(weighted) == 1 and _holds_weights(weighted[0]):
            tree = weighted[0]
    try:
        whole = unrounded_value(tree, inputs, start)
        rest = unrounded_value(tree, inputs, {**start, **dict.fromkeys(fuel, Fraction(0))})
    except (EvaluationError, KeyError):
        return None
    inner = [
        node
        for symbol in calculation.inputs
        if symbol.formula
        for node in walk(parse(symbol.formula))
    ]
    branches = any(isinstance(node, Choice) for node in walk(tree))
    if not whole or branches or any(map(_is_bound, (*walk(tree), *inner))):
        return None
    return FuelWeight((whole - rest) / whole, at_base)


def _starting_values(calculation: Calculation, fuel: set[str]) -> dict[str, Fraction]:
    """Return the base values, except of intermediate results that are only partly fuel."""
    holds_fuel = set(fuel)
    for symbol in calculation.inputs:
        if symbol.formula and not holds_fuel.isdisjoint(_keys_in(symbol.formula)):
            holds_fuel.add(symbol.key)
    mixed = {
        symbol.key for symbol in calculation.inputs if symbol.formula and symbol.role != "fuel"
    } & holds_fuel
    return {key: value for key, value in base_values(calculation).items() if key not in mixed}


def _needed(calculation: Calculation, given: Collection[str]) -> set[str]:
    needed = _keys_in(calculation.formula)
    for symbol in reversed(calculation.inputs):
        if symbol.formula and symbol.key in needed and symbol.key not in given:
            needed |= _keys_in(symbol.formula)
    return needed


def _keys_in(formula: str) -> set[str]:
    return {name.key for name in names_in(parse(formula))}


def _is_bound(node: Expression) -> bool:
    return isinstance(node, Call) and node.function in ("min", "max")


def _holds_weights(term: Expression) -> bool:
    return any(isinstance(node, Sum) for node in walk(term))
