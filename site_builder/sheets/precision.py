"""Finds the fewest places with which every worked line of a clause leads to its result."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from site_builder.formula.evaluation import EvaluationError
from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rule, apply_rule
from site_builder.pricing.replay import evaluated_tree
from site_builder.pricing.results import Input, PriceValue
from site_builder.sheets.reduction import Reduction, Shown, TooFewPlacesError, shown

_MIN_PLACES = 4
_MAX_PLACES = 16
NET = ""  # the key of the price's own formula among those of its symbols


def rounding_rule(symbol: Input) -> Rule:
    return tuple(step.rounding for step in symbol.steps if step.rounding)


@dataclass(frozen=True)
class PrintedNumbers:
    """The numbers that the worked lines of one price value print."""

    value: PriceValue
    reductions: dict[str, Reduction]
    inputs: dict[str, Shown]


def choose_precision(
    values: Sequence[PriceValue], varying: Collection[str]
) -> list[PrintedNumbers]:
    """Return the numbers of each value, all with the same precision, as they share lines."""
    reductions = [_reductions(value, varying) for value in values]

    def with_places(places: int | None) -> list[PrintedNumbers]:
        return [_printed_numbers(*pair, places) for pair in zip(values, reductions, strict=True)]

    for places in range(max(_MIN_PLACES, values[0].rules.net[0].places + 2), _MAX_PLACES + 1):
        with suppress(TooFewPlacesError, EvaluationError):
            return with_places(places)
    # If the result lies exactly on a rounding boundary, only fractions may reproduce it.
    return with_places(None)


def _reductions(value: PriceValue, varying: Collection[str]) -> dict[str, Reduction]:
    inputs = {symbol.key: symbol for symbol in value.inputs}
    formulas = {key: symbol.formula for key, symbol in inputs.items() if symbol.formula}
    formulas[NET] = value.calculation.formula if value.calculation else ""
    return {
        key: Reduction(evaluated_tree(formula, inputs, value.rules), varying)
        for key, formula in formulas.items()
    }


def _printed_numbers(
    value: PriceValue, reductions: dict[str, Reduction], places: int | None
) -> PrintedNumbers:
    inputs: dict[str, Shown] = {}
    for symbol in value.inputs:
        if symbol.formula:
            inputs[symbol.key] = _printed_result(
                reductions[symbol.key], inputs, rounding_rule(symbol), places
            )
        else:
            as_written = not symbol.steps and (
                symbol.kind == "constant" or (symbol.reading and symbol.reading.count == 1)
            )
            kept = None if as_written or symbol.percent else _places_of(symbol, places)
            inputs[symbol.key] = replace(shown(symbol.amount, kept), percent=symbol.percent)
    _printed_result(reductions[NET], inputs, value.rules.net, places)
    return PrintedNumbers(value, reductions, inputs)


def _places_of(symbol: Input, places: int | None) -> int | None:
    """Return the places for an input: an index near 100 needs two fewer than its ratio."""
    leading_digits = len(str(abs(int(symbol.amount.value))))
    return places and max(places - leading_digits + 1, _MIN_PLACES)


def _printed_result(
    reduction: Reduction, inputs: dict[str, Shown], rule: Rule, places: int | None
) -> Shown:
    """Return a formula's result. Raise TooFewPlacesError if a line would round to another."""
    result, tree = reduction.choose_numbers(inputs, places), reduction.tree
    needed = rule[0].places + 1 if rule else _MIN_PLACES
    if result.shortened and (result.amount.places or 0) < needed:
        raise TooFewPlacesError
    if not rule:
        return result
    if any(number.shortened for number in reduction.shown.values()):
        for line in range(1, reduction.last_line + 1):
            if rule[0].apply(reduction.value_from(tree, line)) != rule[0].apply(tree.value):
                raise TooFewPlacesError
    return Shown(apply_rule(rule, Amount(tree.value, None)))
