"""Finds the summands, ratios and amounts in a formula."""

from functools import lru_cache

from site_builder.formula.parser import parse
from site_builder.model.expression import (
    Brackets,
    Call,
    Choice,
    Expression,
    Name,
    Negation,
    Number,
    Product,
    Quotient,
    Sum,
    children,
    walk,
)


def summands(node: Expression) -> list[Expression]:
    """Return the parts that have the unit of `node`: terms, branches, arguments of min and max."""
    match node:
        case Brackets(inner) | Negation(inner) | Call("abs" | "round" | "trunc", (inner, *_)):
            return summands(inner)
        case Sum(parts) | Call(_, parts):
            return [leaf for part in parts for leaf in summands(part)]
        case Choice():
            return summands(node.then) + summands(node.otherwise)
    return [node]


@lru_cache(maxsize=1024)
def ratios(formula: str) -> tuple[tuple[Name, Name | Number], ...]:
    """Pair each name with the name or number that it is divided by.

    Finds `G/G_0` in `0.4 * G/G_0`, `G * 0.4 / G_0`, `(0.4 * G)/G_0` and `(G - G_0)/G_0` alike.
    """
    found: list[tuple[Name, Name | Number]] = []
    for node in walk(parse(formula)):
        factors = _factors(node)
        for position, factor in enumerate(factors):
            if not isinstance(factor, Quotient):
                continue
            divisor = summands(factor.denominator)
            if len(divisor) != 1 or not isinstance(divisor[0], Name | Number):
                continue
            dividends = _bare_names(factor.numerator)
            if not dividends and position:
                dividends = _bare_names(factors[position - 1])
            found += [(name, divisor[0]) for name in dividends if name != divisor[0]]
    return tuple(dict.fromkeys(found))


def _factors(node: Expression) -> tuple[Expression, ...]:
    return node.factors if isinstance(node, Product) else (node,)


def _bare_names(node: Expression) -> list[Name]:
    return [name for part in summands(node) for name in _factors(part) if isinstance(name, Name)]


def bare_amounts(node: Expression) -> list[Name | Number]:
    """Return the parts that stand for an amount of money: `406.70` in `406.70 * (a + b)`."""
    found: list[Name | Number] = []
    for part in summands(node):
        factors = _factors(part)
        bare = [factor for factor in factors if isinstance(factor, Name | Number)]
        leading = factors[0].numerator if isinstance(factors[0], Quotient) else factors[0]
        scales_a_price = any(isinstance(factor, Name) and factor.previous for factor in bare)
        if len(bare) == 1:
            found += bare
        elif isinstance(leading, Number) and not scales_a_price:
            found.append(leading)
    return found


@lru_cache(maxsize=1024)
def unconditional_names(formula: str) -> tuple[Name, ...]:
    """Return the names that are needed whichever branch each `if` takes."""

    def visit(node: Expression) -> list[Name]:
        if isinstance(node, Name):
            return [node]
        parts = (node.left, node.right) if isinstance(node, Choice) else children(node)
        return [name for part in parts for name in visit(part)]

    return tuple(dict.fromkeys(visit(parse(formula))))
