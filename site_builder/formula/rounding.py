"""Adds the roundings of a price's `round` settings to its syntax tree, so that sheets show them."""

from dataclasses import replace
from functools import lru_cache
from typing import Literal

from site_builder.formula.parser import parse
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
from site_builder.model.rounding import RoundingRules


@lru_cache(maxsize=1024)
def rounded_tree(formula: str, rules: RoundingRules) -> Expression:
    def rounded(node: Expression, of: Literal["ratios", "terms", "factor"]) -> Expression:
        for stage in getattr(rules, of):
            node = Rounded(node, stage, of)
        return node

    def visit(node: Expression) -> Expression:
        match node:
            case Number() | Name() | Percent() | Rounded():
                return node
            case Quotient(Name() | Percent(), Name() | Percent() | Number()):
                return rounded(node, "ratios")
            case Brackets(Sum(terms, signs)):
                total = Sum(tuple(rounded(visit(term), "terms") for term in terms), signs)
                return rounded(replace(node, inner=total), "factor")
            case Brackets(inner) | Negation(inner):
                return replace(node, inner=visit(inner))
            case Sum(terms, signs):
                return Sum(tuple(map(visit, terms)), signs)
            case Product(factors):
                return Product(tuple(map(visit, factors)))
            case Quotient(numerator, denominator):
                return Quotient(visit(numerator), visit(denominator))
            case Power(base, exponent):
                return Power(visit(base), visit(exponent))
            case Call(function, arguments):
                return Call(function, tuple(map(visit, arguments)))
            case Choice(left, comparison, right, then, otherwise):
                return Choice(visit(left), comparison, visit(right), visit(then), visit(otherwise))

    tree = parse(formula)
    return visit(tree) if rules.ratios or rules.terms or rules.factor else tree
