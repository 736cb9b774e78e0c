"""Parses a formula by recursive descent, so that each mistake gets a message of its own."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NoReturn, cast

from site_builder.formula.tokens import Token, excerpt, tokenize
from site_builder.language import _
from site_builder.model import limits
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
    Sum,
)
from site_builder.model.notation import NotationError, read_number
from site_builder.model.problems import quoted, suggestion

_USAGE = {
    "min": "min(a; b)",
    "max": "max(a; b)",
    "abs": "abs(x)",
    "round": "round(x; 2)",
    "trunc": "trunc(x; 2)",
    "if": "if(a > b; x; y)",
    "previous": "previous(AP)",
}
_COMPARISONS = ("<", "<=", ">", ">=", "=", "<>")
_CLOSING = {"(": ")", "[": "]"}


@lru_cache(maxsize=1024)
def parse(text: str) -> Expression:
    """Return the syntax tree of a formula, or raise NotationError."""
    return _Parser(text).formula()


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = tokenize(text)
        self._position = 0
        self._depth = 0
        self._deepest = 0

    @property
    def _next(self) -> Token:
        return self._tokens[self._position]

    def _accept(self, *signs: str) -> str | None:
        token = self._next
        if token.kind != "sign" or token.text not in signs:
            return None
        self._position += 1
        return token.text

    def _fail(self, message: str, cure: str) -> NoReturn:
        raise NotationError(
            _(
                "{message}, near {text}.",
                message=message,
                text=excerpt(self._text, self._next.position),
            ),
            cure,
        )

    def _descend(self) -> None:
        self._depth += 1
        self._deepest = max(self._deepest, self._depth)
        if self._depth > limits.FORMULA_DEPTH:
            self._fail(
                _(
                    "The formula is nested deeper than the limit of {formula_depth} levels",
                    formula_depth=limits.FORMULA_DEPTH,
                ),
                _("Move parts of it into symbols with a 'formula' of their own."),
            )

    def _nested(self, part: Callable[[], Expression]) -> Expression:
        self._descend()
        node = part()
        self._depth -= 1
        return node

    def formula(self) -> Expression:
        if self._next.kind == "name" and self._tokens[1].text == "=":
            self._position = 2
        else:
            self._accept("=")  # as in a spreadsheet
        tree = self._sum()
        if self._next.kind != "end":
            self._fail_unexpected()
        return tree

    def _fail_unexpected(self) -> NoReturn:
        token = self._next
        if token.text in (")", "]"):
            self._fail(
                _("The formula's '{token}' matches no opening bracket", token=token.text),
                _("Close each '(' with ')' and each '[' with ']'."),
            )
        if token.text in _COMPARISONS or token.text == ";":
            self._fail(
                _("The formula has a misplaced '{token}'", token=token.text),
                _(
                    "Comparisons and ';' belong in functions, such as {example}.",
                    example=_USAGE["if"],
                ),
            )
        if token.text == "%":
            self._fail(
                _("'%' can only follow a number or a name"), _("Write (a + b)/100 for a bracket.")
            )
        self._fail(
            _("The formula lacks an operator before {token}", token=quoted(token.text)),
            _("Write each multiplication with '*' or '×', and leave units out."),
        )

    def _expect_closing(self, opening: str) -> None:
        if self._next.kind == "end":
            self._fail(
                _("The formula's '{opening}' is never closed", opening=opening),
                _("Add the '{closing}'.", closing=_CLOSING[opening]),
            )
        if not self._accept(_CLOSING[opening]):
            self._fail_unexpected()

    def _sum(self) -> Expression:
        self._accept("+")
        terms, signs = [self._product()], [1]
        while sign := self._accept("+", "-"):
            signs.append(1 if sign == "+" else -1)
            terms.append(self._product())
        return Sum(tuple(terms), tuple(signs)) if len(terms) > 1 else terms[0]

    def _product(self) -> Expression:
        factors = [self._quotient()]
        while self._accept("*"):
            factors.append(self._quotient())
        return Product(tuple(factors)) if len(factors) > 1 else factors[0]

    def _quotient(self) -> Expression:
        if self._accept("-"):
            return Negation(self._nested(self._quotient))
        depth, deepest_before = self._depth, self._deepest
        self._deepest = depth
        node = self._power()
        if self._accept("/"):
            node = Quotient(node, self._signed_power())
        while self._accept("/"):
            # In `a/b/c`, each further slash nests everything before it one level deeper.
            self._depth = self._deepest
            self._descend()
            self._depth = depth
            node = Quotient(node, self._signed_power())
        self._deepest = max(self._deepest, deepest_before)
        return node

    def _signed_power(self) -> Expression:
        return Negation(self._nested(self._signed_power)) if self._accept("-") else self._power()

    def _power(self) -> Expression:
        base = self._operand()
        return Power(base, self._nested(self._signed_power)) if self._accept("^") else base

    def _operand(self) -> Expression:
        token = self._next
        if token.kind == "number":
            self._position += 1
            return Number(read_number(token.text), percent=bool(self._accept("%")))
        if token.kind == "name":
            self._position += 1
            is_call = self._accept("(")
            node = self._nested(lambda: self._call(token.text)) if is_call else Name(token.text)
            return Percent(node) if isinstance(node, Name) and self._accept("%") else node
        if opening := self._accept("(", "["):
            inner = self._nested(self._sum)
            self._expect_closing(opening)
            return Brackets(inner, square=opening == "[")
        message = (
            _("The formula lacks a number or name at its end")
            if token.kind == "end"
            else _("The formula lacks a number or name before '{token}'", token=token.text)
        )
        self._fail(message, _("Add it, or remove the sign."))

    def _call(self, written: str) -> Expression:
        function = written.lower()
        if function not in _USAGE:
            self._fail(
                _("{written} is no function", written=quoted(written)),
                _(
                    "For a multiplication write '{written} * (...)'. Otherwise: {function}",
                    written=written[:40],
                    function=suggestion(function, _USAGE),
                ),
            )
        arguments = [self._sum()]
        comparison = self._accept(*_COMPARISONS) if function == "if" else None
        if comparison:
            arguments.append(self._sum())
        while self._accept(";"):
            arguments.append(self._sum())
        self._expect_closing("(")
        match function, arguments:
            case "if", [left, right, then, otherwise] if comparison:
                return Choice(left, comparison, right, then, otherwise)
            case "previous", [Name(name, previous=False)]:
                return Name(name, previous=True)
            case ("min" | "max", [_, _, *_]) | ("abs", [_]):
                return Call(cast(Any, function), tuple(arguments))
            case "round" | "trunc", [_, Number(places, percent=False)] if (
                places.places == 0 and places.value <= limits.ROUNDING_PLACES
            ):
                return Call(cast(Any, function), tuple(arguments))
        self._fail(
            _("The arguments of '{function}' do not fit", function=function),
            _("Write it like {usage}, with ';' between the arguments.", usage=_USAGE[function]),
        )
