"""Evaluates a syntax tree in exact arithmetic, keeping the value of every node."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from site_builder.formula.printer import to_text
from site_builder.language import _
from site_builder.model import limits
from site_builder.model.amounts import bits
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
    children,
)
from site_builder.model.problems import quoted
from site_builder.model.rounding import Rounding

_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_MAX_BITS = int(limits.RESULT_DIGITS * 3.32)
_MAX_VALUE = 10**limits.WRITTEN_DIGITS


class EvaluationError(ArithmeticError):
    """A formula cannot be computed. `culprit` is the part whose value is at fault."""

    def __init__(self, message: str, cure: str, culprit: Expression) -> None:
        super().__init__(message)
        self.message, self.cure, self.culprit = message, cure, culprit


@dataclass(frozen=True, eq=False, slots=True)
class Evaluated:
    """A node with its value. A Choice's operands are its two sides and the branch taken."""

    node: Expression
    value: Fraction
    operands: tuple["Evaluated", ...] = ()


def holds(choice: Choice, left: Fraction, right: Fraction) -> bool:
    return bool(_COMPARE[choice.comparison](left, right))


def evaluate(node: Expression, value_of: Callable[[Name], Fraction]) -> Evaluated:
    """Evaluate a tree. A branch that is not taken is skipped, so its values need not exist."""
    if isinstance(node, Name):
        return Evaluated(node, value_of(node))
    if isinstance(node, Choice):
        left, right = evaluate(node.left, value_of), evaluate(node.right, value_of)
        branch = node.then if holds(node, left.value, right.value) else node.otherwise
        taken = evaluate(branch, value_of)
        return Evaluated(node, taken.value, (left, right, taken))
    operands = []
    for child in children(node):  # a comprehension would double the depth of the stack
        operands.append(evaluate(child, value_of))
    value = operate(node, [operand.value for operand in operands])
    return Evaluated(node, value, tuple(operands))


def operate(node: Expression, values: Sequence[Fraction]) -> Fraction:
    """Apply the operation of `node` to the values of its operands."""
    match node:
        case Number(amount, percent):
            return amount.value / 100 if percent else amount.value
        case Name() | Brackets() | Choice():
            return values[-1]
        case Percent():
            return values[0] / 100
        case Negation():
            return -values[0]
        case Sum(_, signs):
            result = values[0]
            for sign, value in zip(signs[1:], values[1:], strict=True):
                result = _within_limits(result + value if sign > 0 else result - value, node)
            return result
        case Product():
            result = values[0]
            for value in values[1:]:
                result = _within_limits(result * value, node)
            return result
        case Quotient(_, denominator):
            if not values[1]:
                raise _division_by_zero(denominator)
            return _within_limits(values[0] / values[1], node)
        case Power():
            return _power(node, values[0], values[1])
        case Rounded(_, rounding):
            return rounding.apply(values[0]).value
        case Call("min"):
            return min(values)
        case Call("max"):
            return max(values)
        case Call("abs"):
            return abs(values[0])
        case Call(function):
            rounding = Rounding(int(values[1]), "down" if function == "trunc" else "half-up")
            return rounding.apply(values[0]).value


def _division_by_zero(divisor: Expression) -> EvaluationError:
    return EvaluationError(
        _("it divides by {divisor}, which is 0", divisor=quoted(to_text(divisor))),
        _("State a value other than 0."),
        divisor,
    )


def _power(node: Power, base: Fraction, exponent: Fraction) -> Fraction:
    if exponent.denominator != 1 or abs(exponent) > limits.EXPONENT:
        raise EvaluationError(
            _(
                "the power {node_exponent} is not a whole number within the limit of {limit}",
                node_exponent=quoted(to_text(node.exponent)),
                limit=limits.EXPONENT,
            ),
            _("Use a small whole power."),
            node.exponent,
        )
    if not base and exponent < 0:
        raise _division_by_zero(node.base)
    if (bits(base) - 1) * abs(exponent) > _MAX_BITS:
        raise _too_long(node)
    return _within_limits(base**exponent.numerator, node)


def _too_long(node: Expression) -> EvaluationError:
    return EvaluationError(
        _(
            "{node} passes the limit of {written_digits} digits before the comma, or of "
            "{result_digits} as an exact fraction",
            node=quoted(to_text(node)),
            written_digits=limits.WRITTEN_DIGITS,
            result_digits=limits.RESULT_DIGITS,
        ),
        _("Check the formula, or round its intermediate results."),
        node,
    )


def _within_limits(value: Fraction, node: Expression) -> Fraction:
    length = bits(value)
    if length > 90 and (length > _MAX_BITS or abs(value) >= _MAX_VALUE):
        raise _too_long(node)
    return value
