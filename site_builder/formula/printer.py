"""Turns a syntax tree back into formula text, for messages."""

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


def to_text(node: Expression) -> str:
    match node:
        case Number(amount, percent):
            return f"{amount}%" if percent else str(amount)
        case Name():
            return node.key
        case Brackets(inner, square):
            return f"[{to_text(inner)}]" if square else f"({to_text(inner)})"
        case Percent(inner):
            return f"{inner.key}%"
        case Negation(inner):
            return f"-{to_text(inner)}"
        case Sum(terms, signs):
            rest = zip(signs[1:], terms[1:], strict=True)
            return to_text(terms[0]) + "".join(
                f" {'+' if sign > 0 else '-'} {to_text(term)}" for sign, term in rest
            )
        case Product(factors):
            return " * ".join(map(to_text, factors))
        case Quotient(numerator, denominator):
            return f"{to_text(numerator)}/{to_text(denominator)}"
        case Power(base, exponent):
            return f"{to_text(base)}^{to_text(exponent)}"
        case Call(function, arguments):
            return f"{function}({'; '.join(map(to_text, arguments))})"
        case Choice(left, comparison, right, then, otherwise):
            condition = f"{to_text(left)} {comparison} {to_text(right)}"
            return f"if({condition}; {to_text(then)}; {to_text(otherwise)})"
        case Rounded(inner):
            return to_text(inner)
