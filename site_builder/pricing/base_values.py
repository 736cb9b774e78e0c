"""Tells the base values of a clause from its other divisors, such as 10 or an efficiency."""

from fractions import Fraction

from site_builder.model.expression import Name, Number
from site_builder.pricing.clause_weights import clause_weights
from site_builder.pricing.replay import all_ratios, inputs_by_key, moving_keys
from site_builder.pricing.results import Calculation, Input


def base_values(calculation: Calculation) -> dict[str, Fraction]:
    """Return the base value of each moving symbol, where its name or the weights prove one."""
    inputs, weights = inputs_by_key(calculation), clause_weights(calculation)
    named = {
        key: inputs[divisor.key].amount.value
        for key, divisor in _fixed_divisors(calculation)
        if isinstance(divisor, Name) and _is_named_as_base(inputs[divisor.key])
    }
    return named | dict(weights.base_values if weights else {})


def base_value_keys(calculation: Calculation) -> frozenset[str]:
    """Return the symbols that are base values."""
    inputs, bases = inputs_by_key(calculation), base_values(calculation)
    return frozenset(
        divisor.key
        for _, divisor in all_ratios(calculation)
        if isinstance(divisor, Name) and (symbol := inputs.get(divisor.key)) and not symbol.moves
        if _is_named_as_base(symbol) or symbol.amount.value in bases.values()
    )


def first_divisors(calculation: Calculation) -> dict[str, Fraction]:
    """Return the fixed value that each moving symbol is divided by, whatever that stands for."""
    inputs = inputs_by_key(calculation)
    return {
        key: (divisor if isinstance(divisor, Number) else inputs[divisor.key]).amount.value
        for key, divisor in _fixed_divisors(calculation)
    }


def _fixed_divisors(calculation: Calculation) -> list[tuple[str, Name | Number]]:
    inputs, moving = inputs_by_key(calculation), moving_keys(calculation)
    return [
        (above.key, below)
        for above, below in all_ratios(calculation)
        if above.key in inputs and (above.key in moving or inputs[above.key].formula)
        if isinstance(below, Number)
        or (below.key in inputs and (below.previous or below.key not in moving))
    ]


def _is_named_as_base(symbol: Input) -> bool:
    return bool(symbol.index or symbol.kind == "previous" or symbol.key.endswith("0"))
