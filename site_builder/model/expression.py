"""The syntax tree of a formula. Brackets are nodes, so a printed formula keeps them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rounding

YEAR = "YEAR"


@dataclass(frozen=True, slots=True)
class Number:
    amount: Amount
    percent: bool = False


@dataclass(frozen=True, slots=True)
class Name:
    """A symbol, another price or YEAR. `previous` means its value before the adjustment."""

    name: str
    previous: bool = False

    @property
    def key(self) -> str:
        return f"previous({self.name})" if self.previous else self.name


@dataclass(frozen=True, slots=True)
class Percent:
    """A name with a percent sign: `z%` is a hundredth of z."""

    inner: Name


@dataclass(frozen=True, slots=True)
class Brackets:
    inner: "Expression"
    square: bool = False


@dataclass(frozen=True, slots=True)
class Negation:
    inner: "Expression"


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple["Expression", ...]
    signs: tuple[int, ...]  # 1 or -1 for each term; the first is always 1


@dataclass(frozen=True, slots=True)
class Product:
    factors: tuple["Expression", ...]


@dataclass(frozen=True, slots=True)
class Quotient:
    """A division. It binds tighter than `*`: `0.4 * G/G_0` is 0.4 times the ratio G/G_0."""

    numerator: "Expression"
    denominator: "Expression"


@dataclass(frozen=True, slots=True)
class Power:
    base: "Expression"
    exponent: "Expression"


@dataclass(frozen=True, slots=True)
class Call:
    function: Literal["min", "max", "abs", "round", "trunc"]
    arguments: tuple["Expression", ...]


@dataclass(frozen=True, slots=True)
class Choice:
    """A condition, written `if(left > right; then; otherwise)`."""

    left: "Expression"
    comparison: str
    right: "Expression"
    then: "Expression"
    otherwise: "Expression"


@dataclass(frozen=True, slots=True)
class Rounded:
    """A rounding that the price's `round` settings add to the tree. Nobody types it."""

    inner: "Expression"
    rounding: Rounding
    of: Literal["ratios", "terms", "factor"]


Operation = Percent | Negation | Sum | Product | Quotient | Power | Call | Choice | Rounded
Expression = Number | Name | Brackets | Operation


def children(node: Expression) -> tuple[Expression, ...]:
    match node:
        case Number() | Name():
            return ()
        case Brackets() | Percent() | Negation() | Rounded():
            return (node.inner,)
        case Sum():
            return node.terms
        case Product():
            return node.factors
        case Quotient():
            return (node.numerator, node.denominator)
        case Power():
            return (node.base, node.exponent)
        case Call():
            return node.arguments
        case Choice():
            return (node.left, node.right, node.then, node.otherwise)


def walk(node: Expression) -> Iterator[Expression]:
    """Yield the node and all nodes below it, from left to right."""
    stack = [node]
    while stack:
        yield (current := stack.pop())
        stack.extend(reversed(children(current)))


def names_in(node: Expression) -> tuple[Name, ...]:
    return tuple(dict.fromkeys(part for part in walk(node) if isinstance(part, Name)))
