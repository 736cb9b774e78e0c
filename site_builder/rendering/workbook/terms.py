"""Pieces of Excel formulas that know their exact value, and the arithmetic that joins them.

Excel computes in binary floats, where an exact 1.005 may come out as 1.00499999999999989. So a
value is first rounded to about ten places wherever it is then rounded or compared.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, log10
from typing import NamedTuple

from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rounding

# How tightly a term holds together, which decides whether it needs brackets as an operand.
SUM, PRODUCT, POWER, ATOM, CELL = range(5)

_GUARD_PLACES = 10
_SAFE_DIGITS = 14  # of the 15 to 16 that a float has
_LARGEST_SCALE, _MAX_BITS = 1e100, 330
# A longer operand gets a cell of its own. No formula has more than four such operands, so it stays
# far below Excel's limits of 8,192 characters, 64 levels and 255 arguments.
_MAX_CHARACTERS = 600
_MAX_BRACKETS = 30
_FUNCTIONS = {"half-up": "ROUND", "down": "ROUNDDOWN", "up": "ROUNDUP"}


class Term(NamedTuple):
    """`value` is None where it cannot be computed, in a branch that the sheet does not take.

    Excel's result may be off in the 16th digit of `scale`. That is far more than the value itself
    if large amounts have cancelled each other out.
    """

    text: str
    value: Fraction | None
    scale: float
    binding: int = ATOM

    def bracketed_below(self, binding: int) -> str:
        return f"({self.text})" if self.binding < binding else self.text


def magnitude(value: Fraction | None) -> float:
    return abs(value.numerator / value.denominator) if value else 0.0


def _in_range(value: Fraction | None) -> Fraction | None:
    """Drop a value that no float holds. Pricing refuses it, except in a branch that it skips."""
    if value and value.numerator.bit_length() - value.denominator.bit_length() > _MAX_BITS:
        return None
    return value


def cell_term(address: str, value: Fraction | None) -> Term:
    return Term(address, value, magnitude(value), CELL)


def literal(value: Fraction | int) -> Term:
    amount = Amount.exact(value)
    binding = SUM if value < 0 else PRODUCT if amount.places is None else ATOM
    return Term(str(amount), amount.value, magnitude(amount.value), binding)


def guard_places(scale: float, places: int = 0) -> int:
    """Return how many places of a result are free of float error, up to a few beyond `places`."""
    digits = ceil(log10(min(_LARGEST_SCALE, scale))) if scale else 0
    return min(max(_GUARD_PLACES, places + 4), _SAFE_DIGITS - digits)


class Arithmetic:
    """Joins terms. `store` puts a term into a cell of its own, and returns that cell."""

    def __init__(self, store: Callable[[Term], Term]) -> None:
        self._store = store

    def short(self, term: Term) -> Term:
        is_long = len(term.text) > _MAX_CHARACTERS or term.text.count("(") > _MAX_BRACKETS
        return self._store(term) if is_long else term

    def repeatable(self, term: Term) -> Term:
        """Return a term that is short enough to stand several times in one formula."""
        return term if term.binding == CELL else self._store(term)

    def plus(self, left: Term, right: Term, sign: int = 1) -> Term:
        left, right = self.short(left), self.short(right)
        value = None
        if left.value is not None and right.value is not None:
            value = left.value + right.value if sign > 0 else left.value - right.value
        text = f"{left.text}{'+' if sign > 0 else '-'}{right.bracketed_below(PRODUCT)}"
        return Term(text, value, left.scale + right.scale, SUM)

    def total(self, terms: Sequence[Term]) -> Term:
        result = terms[0]
        for term in terms[1:]:
            result = self.plus(result, term)
        return result

    def times(self, left: Term, right: Term) -> Term:
        left, right = self.short(left), self.short(right)
        value = None if left.value is None or right.value is None else left.value * right.value
        value = _in_range(value)
        scale = left.scale * magnitude(right.value) + right.scale * magnitude(left.value)
        text = f"{left.bracketed_below(PRODUCT)}*{right.bracketed_below(PRODUCT)}"
        return Term(text, value, min(_LARGEST_SCALE, scale), PRODUCT)

    def over(self, above: Term, below: Term) -> Term:
        above, below = self.short(above), self.short(below)
        value = above.value / below.value if above.value is not None and below.value else None
        value = _in_range(value)
        scale = (above.scale + below.scale * magnitude(value)) / (magnitude(below.value) or 1)
        text = f"{above.bracketed_below(PRODUCT)}/{below.bracketed_below(POWER)}"
        return Term(text, value, min(_LARGEST_SCALE, scale), PRODUCT)

    def scaled(self, term: Term, factor: Fraction) -> Term:
        """Multiply by a fixed fraction, written with whole numbers as in `*100/36`."""
        if factor.numerator != 1:
            term = self.times(term, literal(factor.numerator))
        return term if factor.denominator == 1 else self.over(term, literal(factor.denominator))

    def call(self, function: str, arguments: Sequence[Term], value: Fraction | None) -> Term:
        """Call a function whose result is as large as one of its arguments."""
        arguments = [self.short(argument) for argument in arguments]
        text = ",".join(argument.text for argument in arguments)
        return Term(f"{function}({text})", value, max(argument.scale for argument in arguments))

    def condition(self, left: Term, comparison: str, right: Term) -> str:
        difference = self.plus(left, right, -1)
        places = _guard(difference, 0, lambda value: (value > 0, value < 0))
        return f"ROUND({difference.text},{places}){comparison}0"

    def choice(self, condition: str, then: Term, otherwise: Term, holds: bool | None) -> Term:
        then, otherwise = self.short(then), self.short(otherwise)
        value = None if holds is None else (then if holds else otherwise).value
        text = f"IF({condition},{then.text},{otherwise.text})"
        return Term(text, value, max(then.scale, otherwise.scale))

    def rounded(self, term: Term, rounding: Rounding) -> Term:
        value = None if term.value is None else rounding.apply(term.value).value
        places = rounding.places
        if rounding.step or rounding.mode == "half-even":
            step = rounding.step.value if rounding.step else Fraction(1, 10**places)
            text = f"ROUND({self._whole_steps(term, step, rounding)}*{literal(step).text},{places})"
        else:
            text = f"{_FUNCTIONS[rounding.mode]}({_guarded(self.short(term), rounding)},{places})"
        return Term(text, value, magnitude(value))

    def _whole_steps(self, term: Term, step: Fraction, rounding: Rounding) -> str:
        if rounding.mode == "half-even":
            term = self.repeatable(term)
        steps = _guarded(self.over(term, literal(step)), Rounding(0, rounding.mode))
        if rounding.mode != "half-even":
            return f"{_FUNCTIONS[rounding.mode]}({steps},0)"
        # Excel has no such function. Only a tie above an even number differs from ROUND.
        return f"IF(MOD(ABS({steps}),2)=0.5,ROUNDDOWN({steps},0),ROUND({steps},0))"


def _guarded(term: Term, rounding: Rounding) -> str:
    places = _guard(term, rounding.places, rounding.apply)
    return f"ROUND({term.text},{places})" if places > rounding.places else term.text


def _guard(term: Term, places: int, outcome: Callable[[Fraction], object]) -> int:
    """Return the guard's places. They grow if it would turn a near tie into a tie."""
    guard = max(guard_places(term.scale, places), 0)
    if term.value is not None:
        expected = outcome(term.value)
        for candidate in range(guard, guard + 2 * _SAFE_DIGITS):
            if outcome(Rounding(candidate).apply(term.value).value) == expected:
                return candidate
    return guard
