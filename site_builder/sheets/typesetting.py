"""One line of a reduction as tokens, with every bracket and sign that it needs."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache

from site_builder.formula.evaluation import Evaluated, holds
from site_builder.model.amounts import Amount
from site_builder.model.expression import (
    YEAR,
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
from site_builder.sheets import german
from site_builder.sheets.document import Token
from site_builder.sheets.reduction import Reduction, Shown

FUNCTION_WORDS = {"min": "min", "max": "max", "abs": "Betrag", "round": "runden", "trunc": "kürzen"}
_COMPARISONS = {"<=": "≤", ">=": "≥", "<>": "≠"}
# A stacked fraction cannot be broken, so a longer one is set with a slash.
MAX_FRACTION_WIDTH = 26
_PERCENT_SIGN = f"{german.NBSP}%"

Tokens = list[Token]


@cache
def operator(text: str) -> Token:
    return Token("operator", text)


def number(amount: Amount) -> Tokens:
    if amount.places is None:
        above, below = (Amount.exact(n) for n in amount.value.as_integer_ratio())
        return [fraction(number(above), number(below))]
    might_be_a_year = amount.places == 0 and abs(amount.value) < 10_000
    return [Token("number", german.number(amount, grouped=not might_be_a_year))]


def operand(amount: Amount) -> Tokens:
    """Set a number that stands beside an operator, in brackets if needed: `(−1,2)`."""
    return number(amount) if _stands_bare(amount) else bracketed(number(amount))


def _stands_bare(amount: Amount) -> bool:
    return amount.value >= 0 and amount.places is not None


def unit(name: str) -> Tokens:
    return [Token("unit", german.unit(name))] if name else []


def fraction(above: Tokens, below: Tokens) -> Token:
    return Token("fraction", above=tuple(above), below=tuple(below))


def bracketed(tokens: Tokens, opening: str = "(", closing: str = ")") -> Tokens:
    return [Token("open", opening), *tokens, Token("close", closing)]


def joined(parts: Iterable[Tokens], sign: str) -> Tokens:
    return [token for part in parts for token in (operator(sign), *part)][1:]


def symbol(name: Name, show: str = "") -> Token:
    text, _, subscript = name.name.partition("_")
    if listed := re.fullmatch(r"(.+?)([₀-₉]+,[₀-₉]+)", show):
        # Unicode has no subscript comma.
        text, subscript = listed[1], unicodedata.normalize("NFKC", listed[2])
    elif show or not text:
        text, subscript = show or name.name, ""
    elif name.name == YEAR:
        text = "Jahr"
    parts = [subscript.replace("_", ","), "alt" if name.previous else ""]
    return Token("symbol", text, ",".join(filter(None, parts)))


def width(tokens: Sequence[Token]) -> int:
    """Estimate the printed width, in characters."""
    return sum(
        (max(width(t.above), width(t.below)) if t.kind in ("fraction", "exponent") else 0)
        + len(t.text + t.subscript)
        + (2 if t.kind == "operator" else 0)
        + len(t.period) * 2 // 3
        for t in tokens
    )


class Typesetter:
    """Sets one line of a reduction. `shortened` says whether it holds a shortened number."""

    def __init__(self, reduction: Reduction, line: int, symbol_of: Callable[[Name], Token]) -> None:
        self._reduction, self._line, self._symbol_of = reduction, line, symbol_of
        self.shortened = False
        tree = reduction.tree
        self.tokens = tuple(self._set(tree.node, tree, alone=True))

    def _as_number(self, node: Expression, part: Evaluated | None) -> Shown | None:
        if part:
            worked_out = 0 < self._reduction.line_of[part] <= self._line
            return self._reduction.shown[part] if worked_out else None
        if isinstance(node, Name) and self._line > 0:
            return self._reduction.common_inputs.get(node.key)
        return None

    def _set(self, node: Expression, part: Evaluated | None, alone: bool = False) -> Tokens:
        """Set a node. `alone` means that no operator stands beside it, so it needs no brackets.

        `part` is the evaluated node, or None in a branch that was not taken.
        """
        if isinstance(node, Number):
            (token,) = number(node.amount)
            return [replace(token, text=german.percent(node.amount)) if node.percent else token]
        if value := self._as_number(node, part):
            self.shortened |= value.shortened
            tokens = (
                [Token("number", german.percent(value.digits))]
                if value.percent
                else number(value.amount)
            )
            return tokens if alone or _stands_bare(value.amount) else bracketed(tokens)
        if isinstance(node, Name):
            return [self._symbol_of(node)]
        if isinstance(node, Choice):
            return self._choice(node, part, alone)
        nodes = children(node)
        parts = part.operands if part else (None,) * len(nodes)

        def child(position: int, alone: bool = False) -> Tokens:
            return self._set(nodes[position], parts[position], alone)

        match node:
            case Rounded():
                return child(0, alone)
            case Brackets(_, square):
                return bracketed(child(0, alone=True), *("[]" if square else "()"))
            case Percent():
                *before, last = child(0)
                if last.kind == "number":
                    return [*before, replace(last, text=last.text + _PERCENT_SIGN)]
                return [*before, last, Token("number", _PERCENT_SIGN)]
            case Negation():
                negated = [Token("sign", "−"), *child(0)]
                return negated if alone else bracketed(negated)
            case Sum(_, signs):
                tokens = child(0, alone=isinstance(nodes[0], Negation))
                for position, sign in enumerate(signs[1:], 1):
                    tokens += [operator("+" if sign > 0 else "−"), *child(position)]
                return tokens
            case Product():
                return joined(map(child, range(len(nodes))), "×")
            case Quotient():
                return _divided(child(0), child(1))
            case Power():
                return [*child(0), Token("exponent", above=tuple(_without_fractions(child(1))))]
            case Call(function):
                arguments = joined((child(n, alone=True) for n in range(len(nodes))), ";")
                return bracketed(arguments, f"{FUNCTION_WORDS[function]}(")

    def _choice(self, node: Choice, part: Evaluated | None, alone: bool) -> Tokens:
        left, right, taken = part.operands if part else (None, None, None)
        if part and taken and self._reduction.decided_on[part] <= self._line:
            branch = self._set(taken.node, taken, alone=True)
            return branch if alone or len(branch) == 1 else bracketed(branch)
        first = bool(left and right and holds(node, left.value, right.value))
        condition = [
            *self._set(node.left, left, alone=True),
            operator(_COMPARISONS.get(node.comparison, node.comparison)),
            *self._set(node.right, right, alone=True),
        ]
        then = self._set(node.then, taken if first else None, alone=True)
        otherwise = self._set(node.otherwise, None if first else taken, alone=True)
        return bracketed(joined([condition, then, otherwise], ";"), "wenn(")


def _divided(above: Tokens, below: Tokens) -> Tokens:
    nested = any(token.kind == "fraction" for token in (*above, *below))
    if nested or max(width(above), width(below)) > MAX_FRACTION_WIDTH:
        return [*above, operator("÷"), *below]
    return [fraction(above, below)]


def _without_fractions(tokens: Tokens) -> Tokens:
    """Write stacked fractions with ÷, as an exponent has no room for them."""
    flat: Tokens = []
    for token in tokens:
        flat += [*token.above, operator("÷"), *token.below] if token.kind == "fraction" else [token]
    return flat
