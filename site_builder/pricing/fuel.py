"""The weight of fuel costs in a clause."""

from dataclasses import dataclass
from fractions import Fraction

from site_builder.formula.evaluation import EvaluationError
from site_builder.formula.parser import parse
from site_builder.model.expression import Call, Choice, Expression, Sum, names_in, walk
from site_builder.pricing.replay import base_values, inputs_by_key, unrounded_value
from site_builder.pricing.results import Calculation


@dataclass(frozen=True, slots=True)
class FuelWeight:
    share: Fraction
    at_base_values: bool  # else of today's price, as the clause has no base values


def fuel_leaves(calculation: Calculation) -> set[str]:
    """Symbols with the role `fuel`, and those without a role inside such a symbol's formula."""
    inputs = inputs_by_key(calculation)
    keys = {each.key for each in calculation.inputs if each.role == "fuel"}
    for each in reversed(calculation.inputs):
        if each.key in keys and each.formula:
            inner = (inputs.get(name.key) for name in names_in(parse(each.formula)))
            keys.update(part.key for part in inner if part and part.role is None)
    return {key for key in keys if inputs[key].moves and inputs[key].kind != "previous"}


def fuel_weight(calculation: Calculation) -> FuelWeight | None:
    """What would fall away if fuel cost nothing: 0.4 for `AP_0 * (0.4 * G/G_0 + 0.6)`."""
    if not (fuel := fuel_leaves(calculation)):
        return None
    inputs, bases = inputs_by_key(calculation), base_values(calculation)
    at_base = fuel <= bases.keys()
    start = bases if at_base else {}
    tree = parse(calculation.formula)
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
    is_linear = not any(isinstance(node, Call | Choice) for node in walk(tree))
    return FuelWeight((whole - rest) / whole, at_base) if whole and is_linear else None


def _holds_weights(term: Expression) -> bool:
    return any(isinstance(node, Sum) for node in walk(term))
