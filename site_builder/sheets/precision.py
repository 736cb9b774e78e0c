"""Finds the fewest places with which every worked line of a clause leads to its result."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass

from site_builder.formula.evaluation import EvaluationError
from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rule, apply_rule
from site_builder.pricing.replay import evaluated_tree
from site_builder.pricing.results import Input, PriceValue
from site_builder.sheets.reduction import Reduction, Shown, TooFewPlacesError, shown

_FEWEST_PLACES = 4
_MAX_PLACES = 16
NET = ""  # the key of the price's own formula among those of its symbols


def rule_of(symbol: Input) -> Rule:
    return tuple(step.rounding for step in symbol.steps if step.rounding)


@dataclass(frozen=True)
class Solution:
    """The printed numbers of one price value. `places` is None where all are in full."""

    value: PriceValue
    reductions: dict[str, Reduction]
    inputs: dict[str, Shown]
    places: int | None = None


def solve(values: Sequence[PriceValue], held: Collection[str]) -> list[Solution]:
    """One precision for all of `values`, as they share lines."""
    reductions = [_reductions(value, held) for value in values]

    def with_places(places: int | None) -> list[Solution]:
        return [_settled(*pair, places) for pair in zip(values, reductions, strict=True)]

    for places in range(max(_FEWEST_PLACES, values[0].rules.net[0].places + 2), _MAX_PLACES + 1):
        with suppress(TooFewPlacesError, EvaluationError):
            return with_places(places)
    # An exact tie can lie out of reach of any decimal; fractions always get there.
    return with_places(None)


def _reductions(value: PriceValue, held: Collection[str]) -> dict[str, Reduction]:
    inputs = {each.key: each for each in value.inputs}
    formulas = {key: each.formula for key, each in inputs.items() if each.formula}
    formulas[NET] = value.calculation.formula if value.calculation else ""
    return {
        key: Reduction(evaluated_tree(formula, inputs, value.rules), held)
        for key, formula in formulas.items()
    }


def _settled(value: PriceValue, reductions: dict[str, Reduction], places: int | None) -> Solution:
    inputs: dict[str, Shown] = {}
    for each in value.inputs:
        if each.formula:
            inputs[each.key] = _result(reductions[each.key], inputs, rule_of(each), places)
        else:
            as_written = not each.steps and (
                each.kind == "constant" or (each.reading and each.reading.count == 1)
            )
            inputs[each.key] = shown(each.amount, None if as_written else _places_of(each, places))
    _result(reductions[NET], inputs, value.rules.net, places)
    return Solution(value, reductions, inputs, places)


def _places_of(each: Input, places: int | None) -> int | None:
    """An index near 100 needs two places fewer than the ratio that is made of it."""
    leading_digits = len(str(abs(int(each.amount.value))))
    return places and max(places - leading_digits + 1, _FEWEST_PLACES)


def _result(
    reduction: Reduction, inputs: dict[str, Shown], rule: Rule, places: int | None
) -> Shown:
    result, tree = reduction.settle(inputs, places), reduction.tree
    if result.shortened and (result.amount.places or 0) < (
        rule[0].places + 1 if rule else _FEWEST_PLACES
    ):
        raise TooFewPlacesError
    if not rule:
        return result
    if any(each.shortened for each in reduction.shown.values()):
        for line in range(1, reduction.last_line + 1):
            if rule[0].apply(reduction.value_from(tree, line)) != rule[0].apply(tree.value):
                raise TooFewPlacesError
    return Shown(apply_rule(rule, Amount(tree.value, None)))
