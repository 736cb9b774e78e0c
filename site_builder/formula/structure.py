"""What the shape of a formula says about its parts."""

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
    """The parts that share the unit of `node`: terms, branches and the arguments of min or max."""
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
    """Each name with the name or number that it is divided by.

    Finds `G/G_0` in `0.4 * G/G_0`, `G * 0.4 / G_0`, `(0.4 * G)/G_0` and `(G - G_0)/G_0` alike.
    """
    found: list[tuple[Name, Name | Number]] = []
    for node in walk(parse(formula)):
        factors = node.factors if isinstance(node, Product) else (node,)
        for position, factor in enumerate(factors):
            if not isinstance(factor, Quotient):
                continue
            divisor = summands(factor.denominator)
            if len(divisor) != 1 or not isinstance(divisor[0], Name | Number):
                continue
            above = _bare_names(factor.numerator)
            if not above and position:
                above = _bare_names(factors[position - 1])
            found += [(name, divisor[0]) for name in above if name != divisor[0]]
    return tuple(dict.fromkeys(found))


def _bare_names(node: Expression) -> list[Name]:
    found: list[Name] = []
    for part in summands(node):
        factors = part.factors if isinstance(part, Product) else (part,)
        found += [factor for factor in factors if isinstance(factor, Name)]
    return found


def bare_amounts(node: Expression) -> list[Name | Number]:
    """The parts that stand where an amount of money would: `406.70` in `406.70 * (a + b)`."""
    found: list[Name | Number] = []
    for part in summands(node):
        factors = part.factors if isinstance(part, Product) else (part,)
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
    """The names that are needed whichever branches are taken."""

    def visit(node: Expression) -> list[Name]:
        if isinstance(node, Name):
            return [node]
        parts = (node.left, node.right) if isinstance(node, Choice) else children(node)
        return [name for part in parts for name in visit(part)]

    return tuple(dict.fromkeys(visit(parse(formula))))
