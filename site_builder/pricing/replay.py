"""Evaluates a recorded calculation again, without the project that it came from."""

from collections.abc import Mapping
from fractions import Fraction

from site_builder.formula.evaluation import Evaluated, EvaluationError, evaluate
from site_builder.formula.parser import parse
from site_builder.formula.rounding import rounded_tree
from site_builder.formula.structure import ratios
from site_builder.language import _
from site_builder.model.expression import Expression, Name, Number
from site_builder.model.rounding import RoundingRules
from site_builder.pricing.results import Calculation, Input


def evaluated_tree(formula: str, inputs: Mapping[str, Input], rules: RoundingRules) -> Evaluated:
    """Evaluate the formula of a price or symbol with the recorded values."""
    return evaluate(rounded_tree(formula, rules), lambda name: inputs[name.key].amount.value)


def unrounded_value(
    node: Expression, inputs: Mapping[str, Input], replaced: Mapping[str, Fraction]
) -> Fraction:
    """Evaluate a formula without rounding its parts, with some values `replaced`.

    Raises EvaluationError, or KeyError for a name in a branch that was never taken.
    """
    known = dict(replaced)

    def value_of(name: Name) -> Fraction:
        if name.key not in known:
            value = inputs[name.key]
            inner = evaluate(parse(value.formula), value_of) if value.formula else value.amount
            known[name.key] = inner.value
        return known[name.key]

    try:
        return evaluate(node, value_of).value
    except RecursionError:
        raise EvaluationError(_("it is nested too deeply"), _("Simplify it."), node) from None


def inputs_by_key(calculation: Calculation) -> dict[str, Input]:
    return {value.key: value for value in calculation.inputs}


def moving_keys(calculation: Calculation) -> set[str]:
    """Return the inputs that follow the date, and those with a role that are typed by hand."""
    divisors = {below.key for _, below in all_ratios(calculation) if isinstance(below, Name)}
    return {
        value.key
        for value in calculation.inputs
        if value.moves or (value.role and not value.formula and value.key not in divisors)
    }


def all_ratios(calculation: Calculation) -> list[tuple[Name, Name | Number]]:
    formulas = [
        calculation.formula,
        *(part.formula for part in calculation.inputs if part.formula),
    ]
    return [pair for formula in formulas for pair in ratios(formula)]
