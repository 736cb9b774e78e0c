"""Plans the worked lines of an evaluated tree: which part becomes a number on which line.

Line 0 is the formula and line 1 has its values inserted. Every later line does what a pocket
calculator does in one go: a run of multiplications and divisions, one sum, or one function.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from site_builder.formula.evaluation import Evaluated, EvaluationError, holds, operate
from site_builder.model.amounts import Amount
from site_builder.model.expression import (
    Brackets,
    Call,
    Choice,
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
from site_builder.model.rounding import Rounding
from site_builder.sheets import german

# A result with more places than this is shortened for display.
_MAX_PLACES_IN_FULL = 7
_NEVER = 10**6


class TooFewPlacesError(Exception):
    """With so few places, a printed line would not lead to the next."""


@dataclass(frozen=True, slots=True)
class Shown:
    """A number as it is printed. If it is `shortened`, it is rounded for display only."""

    amount: Amount
    shortened: bool = False
    percent: bool = False  # the amount 0.2305 is printed as 23,05 %

    @property
    def digits(self) -> Amount:
        """The number that is printed, before any percent sign."""
        if not self.percent:
            return self.amount
        return Amount.exact(self.amount.value * 100, max((self.amount.places or 0) - 2, 0))

    @property
    def text(self) -> str:
        written = german.percent(self.digits) if self.percent else german.number(self.amount)
        return f"≈{german.NBSP}{written}" if self.shortened else written


def shown(amount: Amount, places: int | None) -> Shown:
    """Shorten a long amount to `places`. Without `places` it stays whole, even as a fraction."""
    if places is None or (
        amount.places is not None and amount.places <= max(places, _MAX_PLACES_IN_FULL)
    ):
        return Shown(amount)
    return Shown(Rounding(places).apply(amount.value), shortened=True)


def subtrees(tree: Evaluated) -> Iterator[Evaluated]:
    """Yield every part of the tree, each after its operands."""
    for operand in tree.operands:
        yield from subtrees(operand)
    yield tree


def _is_multiplicative(part: Evaluated) -> bool:
    if isinstance(part.node, Brackets | Negation):
        return _is_multiplicative(part.operands[0])
    return isinstance(part.node, Product | Quotient | Power)


class Reduction:
    """The steps that reduce a formula to its result.

    The `varying` names stay symbols until everything that does not depend on them is worked out.
    This lets variants share the lines up to `shared_lines`.
    """

    def __init__(self, tree: Evaluated, varying: Collection[str]) -> None:
        self.tree = tree
        self.line_of: dict[Evaluated, int] = {}  # from which line on a part is a number
        self.decided_on: dict[Evaluated, int] = {}  # from which line on a Choice is its branch
        self.shown: dict[Evaluated, Shown] = {}
        self.common_inputs: dict[str, Shown] = {}  # also for a branch that is not taken
        self._varying = varying
        self._plan(tree, _NEVER)
        lines = [1, *self.line_of.values(), *self.decided_on.values()]
        self.shared_lines = max(line for line in lines if line < _NEVER)
        self.last_line = max(self._plan(tree, self.shared_lines + 1), 1)

    def _plan(self, part: Evaluated, insertion: int) -> int:
        """Return the line on which `part` becomes a number; varying names do on `insertion`."""
        node, lines = part.node, [self._plan(operand, insertion) for operand in part.operands]
        match node:
            case Number():
                line = 0
            case Name():
                line = insertion if node.key in self._varying else 1
            case Brackets() | Percent() | Negation():
                line = lines[0]
            case Rounded():
                inner = part.operands[0]
                in_one_go = self._is_computed(inner) or inner.value == part.value
                line = lines[0] if in_one_go else max(lines[0], 1) + 1
            case Choice():
                self.decided_on[part] = max(lines[0], lines[1], 1) + 1
                line = max(self.decided_on[part], lines[2])
            case Product() | Quotient() | Power():
                runs = [_is_multiplicative(operand) for operand in part.operands]
                line = max(2, *(n if run else n + 1 for n, run in zip(lines, runs, strict=True)))
                for operand in filter(_is_multiplicative, part.operands):
                    self._postpone(operand, line)
            case Sum() | Call():
                line = max(1, *lines) + 1
        self.line_of[part] = line
        return line

    def _is_computed(self, part: Evaluated) -> bool:
        """Whether `part` is the result of an operation, which is rounded on the same line."""
        if isinstance(part.node, Brackets | Negation):
            return self._is_computed(part.operands[0])
        return isinstance(part.node, Sum | Product | Quotient | Power)

    def _postpone(self, part: Evaluated, line: int) -> None:
        self.line_of[part] = line
        for operand in filter(_is_multiplicative, part.operands):
            self._postpone(operand, line)

    def choose_numbers(self, inputs: Mapping[str, Shown], places: int | None) -> Shown:
        """Choose each printed number so that it is correct and follows from the line before."""
        self.common_inputs = {
            key: value for key, value in inputs.items() if key not in self._varying
        }
        try:
            for part in subtrees(self.tree):
                self.shown[part] = self._printed(part, inputs, places)
        except EvaluationError:
            raise TooFewPlacesError from None
        return self.shown[self.tree]

    def _printed(self, part: Evaluated, inputs: Mapping[str, Shown], places: int | None) -> Shown:
        node, operands = part.node, [self.shown[operand] for operand in part.operands]
        match node:
            case Name():
                return inputs[node.key]
            case Number():
                return Shown(Amount.exact(part.value, node.amount.places))
            case Brackets():
                return operands[0]
            case Negation():
                inner = operands[0].amount
                return replace(operands[0], amount=Amount(-inner.value, inner.places))
            case Percent():
                inner = operands[0].amount
                places = None if inner.places is None else inner.places + 2
                return Shown(Amount(inner.value / 100, places), operands[0].shortened, bool(places))
            case Choice():
                self._recompute(part, self.decided_on[part] - 1)
                return operands[2]
        recomputed = self._recompute(part, self.line_of[part] - 1)
        if isinstance(node, Rounded) or (
            isinstance(node, Call) and node.function in ("round", "trunc")
        ):
            if recomputed != part.value:
                raise TooFewPlacesError
            if isinstance(node, Call):
                return Shown(Amount(part.value, int(part.operands[1].value)))
            return (
                operands[0]
                if self.line_of[part] == 0
                else Shown(Amount(part.value, node.rounding.places))
            )
        kept = (operand.amount.places or 0 for operand in operands if not operand.shortened)
        true = Amount.exact(part.value, max(kept, default=0) if isinstance(node, Sum | Call) else 0)
        if not shown(true, places).shortened and recomputed == part.value:
            return Shown(true)
        for fewer in range(places or 0, -1, -1):
            short = Rounding(fewer).apply(part.value)
            if short == Rounding(fewer).apply(recomputed):
                return Shown(short, shortened=not short.value == part.value == recomputed)
        raise TooFewPlacesError

    def _recompute(self, part: Evaluated, line: int) -> Fraction:
        values = [self.value_from(operand, line) for operand in part.operands]
        if isinstance(part.node, Choice):
            left, right = (operand.value for operand in part.operands[:2])
            if holds(part.node, values[0], values[1]) != holds(part.node, left, right):
                raise TooFewPlacesError
        return operate(part.node, values)

    def value_from(self, part: Evaluated, line: int) -> Fraction:
        """Return what a reader gets by computing `part` from the numbers printed on `line`."""
        if self.line_of[part] <= line or not part.operands:
            return self.shown[part].amount.value
        if self.decided_on.get(part, _NEVER) <= line:
            return self.value_from(part.operands[2], line)
        return self._recompute(part, line)
