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


class Evidence(IntEnum):
    """How sure it is that a factor is a base price."""

    PLACE = 0  # only that it stands before a bracket: 406.70
    DECLARED = 1  # it has the unit of a price, or a name such as EP_0
    OWN = 2  # AP_0 or previous(AP) in the clause of AP


@dataclass(frozen=True)
class Term:
    """`base` times the `factors`, each to the power of 1 or -1."""

    sign: int
    base: Name | Number | None
    evidence: Evidence
    factors: tuple[tuple[Expression, int], ...]


def terms_of(node: Expression, price: str, at_base: AtBase, opened: set[str]) -> list[Term]:
    """`opened` collects the symbols whose formulas were entered, so each is entered once."""

    def split(part: Expression, sign: int) -> Iterator[Term]:
        each = at_base.input_of(part)
        match part:
            case Brackets(inner) | Call("round" | "trunc", (inner, *_)):
                yield from split(inner, sign)
            case Negation(inner):
                yield from split(inner, -sign)
            case Sum(parts, signs):
                for summand, own_sign in zip(parts, signs, strict=True):
                    yield from split(summand, sign * own_sign)
            case Name() if each and each.formula and not at_base.is_fixed(part):
                if each.key not in opened:
                    opened.add(each.key)
                    yield from split(parse(each.formula), sign)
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
    candidates: list[tuple[Evidence, Fraction, int, Name | Number]] = []
    for position, (factor, power) in enumerate(factors):
        if power < 0 or not at_base.is_fixed(factor) or at_base.is_indexed(factor):
            continue
        if isinstance(factor, Number) and not factor.percent:
            candidates.append((Evidence.PLACE, factor.amount.value, position, factor))
        elif isinstance(factor, Name) and (each := at_base.input_of(factor)):
            if factor.key in (f"{price}_0", f"{price}0", f"previous({price})"):
                evidence = Evidence.OWN
            elif meaning(each.unit) or factor.name.endswith("0"):
                evidence = Evidence.DECLARED
            else:
                evidence = Evidence.PLACE
            candidates.append((evidence, each.amount.value, position, factor))
    if candidates:
        evidence, amount, position, base = max(candidates, key=lambda each: each[:3])
        # A bare number up to 1 is a weight.
        if evidence > Evidence.PLACE or amount > 1:
            return Term(sign, base, evidence, (*factors[:position], *factors[position + 1 :]))
    return Term(sign, None, Evidence.PLACE, tuple(factors))
