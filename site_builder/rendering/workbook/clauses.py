"""Translates the formula of a price or symbol into Excel's, with rows for its parts."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction

from site_builder.formula.evaluation import EvaluationError, holds, operate
from site_builder.formula.printer import to_text
from site_builder.model.amounts import Amount
from site_builder.model.expression import (
    Brackets,
    Call,
    Choice,
    Expression,
    Name,
    Negation,
    Number,
    Percent,
    Power,
    Product,
    Quotient,
    Rounded,
    Sum,
)
from site_builder.model.rounding import Rounding, RoundingMode
from site_builder.rendering.workbook.steps import Steps, with_rounding
from site_builder.rendering.workbook.terms import ATOM, POWER, SUM, Term, literal, magnitude

_PARTS = {"ratios": "Verhältnis", "terms": "Summand", "factor": "Klammer"}
_MAX_ARGUMENTS = 4
_MAX_WORDING = 400


def wording(node: Expression) -> str:
    """Write a formula for a German reader, and cut it off if it would fill a page."""
    text = re.sub(r"(?<=\d)\.(?=\d)", ",", to_text(node)).replace(" * ", " × ").replace("-", "−")
    return text if len(text) <= _MAX_WORDING else f"{text[:_MAX_WORDING]} …"


class Translator:
    def __init__(self, steps: Steps, cell_of: Callable[[Name], Term]) -> None:
        self._steps, self._arithmetic, self._cell_of = steps, steps.arithmetic, cell_of
        self._branches = 0  # how many branches of an `if` lie around the current node

    def term(self, node: Expression) -> Term:
        arithmetic = self._arithmetic
        match node:
            case Number(amount, percent):
                number = literal(amount.value)
                return _hundredth(number) if percent else number
            case Name():
                return self._cell_of(node)
            case Percent(inner):
                return arithmetic.over(self._cell_of(inner), literal(100))
            case Brackets(Sum() as inner):
                return self._row("Klammer", inner, self.term(inner))
            case Brackets(inner):
                return self.term(inner)
            case Negation(inner):
                term = arithmetic.short(self.term(inner))
                # Excel reads -A1^2 as (-A1)^2.
                return Term(f"-{term.bracketed_below(ATOM)}", _value(node, [term]), term.scale, SUM)
            case Sum(terms, signs):
                result = self.term(terms[0])
                for sign, summand in zip(signs[1:], terms[1:], strict=True):
                    result = arithmetic.plus(result, self.term(summand), sign)
                return result
            case Product(factors):
                result = self.term(factors[0])
                for factor in factors[1:]:
                    result = arithmetic.times(result, self.term(factor))
                return result
            case Quotient(above, below):
                term = arithmetic.over(self.term(above), self.term(below))
                is_ratio = isinstance(above, Name) and isinstance(below, Name)
                return self._row("Verhältnis", node, term) if is_ratio else term
            case Power():
                return self._power(node)
            case Rounded(inner, rounding, of):
                term = arithmetic.rounded(self.term(inner), rounding)
                return self._row(f"{_PARTS[of]}, gerundet", inner, term, rounding)
            case Call("round" | "trunc" as function, (inner, places)):
                mode: RoundingMode = "down" if function == "trunc" else "half-up"
                rounding = Rounding(int(self.term(places).value or 0), mode)
                term = arithmetic.rounded(self.term(inner), rounding)
                return self._row("Rundung", inner, term, rounding)
            case Call(_, arguments):
                return self._call(node, list(map(self.term, arguments)))
            case Choice():
                return self._choice(node)

    def _row(
        self, name: str, node: Expression, term: Term, rounding: Rounding | None = None
    ) -> Term:
        """Give a part its own row, unless it is in a branch, where it may never be computed."""
        if self._branches or term.value is None:
            return term
        if rounding is None:
            return self._steps.shared(name, wording(node), term)
        how = with_rounding(wording(node), (rounding,))
        return self._steps.shared(name, how, term, Amount(term.value, rounding.places))

    def _power(self, node: Power) -> Term:
        arithmetic = self._arithmetic
        base, exponent = (arithmetic.short(self.term(n)) for n in (node.base, node.exponent))
        value, power = _value(node, [base, exponent]), exponent.bracketed_below(ATOM)
        is_plain = isinstance(node.exponent, Number) and exponent.value
        if not isinstance(node.exponent, Number | Name):
            # A negative base has no power but an exactly whole one.
            power = f"ROUND({exponent.text},10)"
        text = f"{base.bracketed_below(ATOM)}^{power}"
        growth = magnitude(exponent.value) * base.scale / (magnitude(base.value) or 1)
        scale = magnitude(value) * (1 + growth)
        if is_plain:
            return Term(text, value, scale, POWER)
        return Term(f"IF({power}=0,1,{text})", value, scale)  # Excel refuses 0^0.

    def _call(self, node: Call, arguments: Sequence[Term]) -> Term:
        if len(arguments) > _MAX_ARGUMENTS:
            half = len(arguments) // 2
            arguments = [self._call(node, arguments[:half]), self._call(node, arguments[half:])]
        return self._arithmetic.call(node.function.upper(), arguments, _value(node, arguments))

    def _choice(self, node: Choice) -> Term:
        left, right = self.term(node.left), self.term(node.right)
        condition = self._arithmetic.condition(left, node.comparison, right)
        self._branches += 1
        then, otherwise = self.term(node.then), self.term(node.otherwise)
        self._branches -= 1
        outcome = None
        if left.value is not None and right.value is not None:
            outcome = holds(node, left.value, right.value)
        return self._arithmetic.choice(condition, then, otherwise, outcome)


def _hundredth(number: Term) -> Term:
    value = None if number.value is None else number.value / 100
    return Term(f"{number.bracketed_below(ATOM)}%", value, number.scale / 100)


def _value(node: Expression, operands: Sequence[Term]) -> Fraction | None:
    values = [operand.value for operand in operands if operand.value is not None]
    try:
        return operate(node, values) if len(values) == len(operands) else None
    except EvaluationError:
        return None
