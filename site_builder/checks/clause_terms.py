"""Takes a clause apart into terms, each with the base price that it multiplies."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction

from site_builder.checks.at_base import AtBase
from site_builder.formula.parser import parse
from site_builder.model.expression import (
    Brackets,
    Call,
    Expression,
    Name,
    Negation,
    Number,
    Product,
    Quotient,
    Sum,
)
from site_builder.model.units import meaning


class Certainty(IntEnum):
    """How certain it is that a factor is a base price."""

    GUESSED = 0  # it merely stands before a bracket, like 406.70
    DECLARED = 1  # it has the unit of a price, or a name such as EP_0
    OWN = 2  # AP_0 or previous(AP) in the clause of AP


@dataclass(frozen=True)
class Term:
    """One summand: `base` times the `factors`, each with the exponent 1 or -1."""

    sign: int
    base: Name | Number | None
    certainty: Certainty
    factors: tuple[tuple[Expression, int], ...]


def terms_of(node: Expression, price: str, at_base: AtBase, expanded: set[str]) -> list[Term]:
    """Split `node` into terms, expanding the formula of each symbol not yet in `expanded`."""

    def split(part: Expression, sign: int) -> Iterator[Term]:
        symbol = at_base.input_of(part)
        match part:
            case Brackets(inner) | Call("round" | "trunc", (inner, *_)):
                yield from split(inner, sign)
            case Negation(inner):
                yield from split(inner, -sign)
            case Sum(parts, signs):
                for summand, own_sign in zip(parts, signs, strict=True):
                    yield from split(summand, sign * own_sign)
            case Name() if symbol and symbol.formula and not at_base.is_fixed(part):
                if symbol.key not in expanded:
                    expanded.add(symbol.key)
                    yield from split(parse(symbol.formula), sign)
            case _:
                yield _term(sign, list(_factors(part, 1)), price, at_base)

    return list(split(node, 1))


def _factors(node: Expression, power: int) -> Iterator[tuple[Expression, int]]:
    match node:
        case Product(factors):
            for factor in factors:
                yield from _factors(factor, power)
        case Quotient(numerator, denominator):
            yield from _factors(numerator, power)
            yield from _factors(denominator, -power)
        case Brackets(inner):
            yield from _factors(inner, power)
        case _:
            yield node, power


def _term(sign: int, factors: list[tuple[Expression, int]], price: str, at_base: AtBase) -> Term:
    """Build a term whose base is the factor most likely to be the base price."""
    candidates: list[tuple[Certainty, Fraction, int, Name | Number]] = []
    for position, (factor, power) in enumerate(factors):
        if power < 0 or not at_base.is_fixed(factor) or at_base.is_indexed(factor):
            continue
        if isinstance(factor, Number) and not factor.percent:
            candidates.append((Certainty.GUESSED, factor.amount.value, position, factor))
        elif isinstance(factor, Name) and (symbol := at_base.input_of(factor)):
            if factor.key in (f"{price}_0", f"{price}0", f"previous({price})"):
                certainty = Certainty.OWN
            elif meaning(symbol.unit) or factor.name.endswith("0"):
                certainty = Certainty.DECLARED
            else:
                certainty = Certainty.GUESSED
            candidates.append((certainty, symbol.amount.value, position, factor))
    if candidates:
        certainty, amount, position, base = max(candidates, key=lambda found: found[:3])
        # A bare number up to 1 is a weight.
        if certainty > Certainty.GUESSED or amount > 1:
            return Term(sign, base, certainty, (*factors[:position], *factors[position + 1 :]))
    return Term(sign, None, Certainty.GUESSED, tuple(factors))
