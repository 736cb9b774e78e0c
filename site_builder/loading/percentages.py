"""Keeps a percentage from being divided by 100 twice."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from site_builder.formula.parser import parse
from site_builder.formula.printer import to_text
from site_builder.formula.structure import summands
from site_builder.formula.tokens import tokenize
from site_builder.language import _
from site_builder.model.expression import Name, Number, Percent, Quotient, walk
from site_builder.model.problems import Problem
from site_builder.model.symbol import Formula, Symbol
from site_builder.model.tariff import Terms


def without_second_percent(formula: Formula, symbols: Mapping[str, Symbol]) -> Formula:
    """Read `z%` as `z` where z is typed as a percentage, as both say the same thing."""
    if "%" not in formula.text:
        return formula
    text, tokens = formula.text, tokenize(formula.text)
    for position, token in reversed(list(enumerate(tokens))):
        if token.text == "%":
            # The name stands before the sign, or inside `previous(...)`.
            name = tokens[position - (2 if tokens[position - 1].text == ")" else 1)].text
            if name in symbols and symbols[name].percent:
                text = text[: token.position].rstrip() + text[token.position + 1 :]
    return replace(formula, text=text, tree=parse(text))


def percentage_problems(formula: Formula, unit: str, terms: Terms) -> Iterator[Problem]:
    """`unit` is that of the formula's result."""

    def is_percentage(node: object) -> bool:
        symbol = terms.symbols.get(node.name) if isinstance(node, Name) else None
        return isinstance(node, Percent) or bool(symbol and symbol.percent)

    for node in walk(formula.tree):
        match node:
            case Quotient(part, Number(amount, percent=False)) if (
                amount.value == 100 and is_percentage(part)
            ):
                yield Problem(
                    formula.location,
                    _(
                        "{part} is a percentage already, and is divided by 100 once more.",
                        part=to_text(part),
                    ),
                    _(
                        "Remove the '/100' after {part}. If it converts a unit, write it after "
                        "another factor.",
                        part=to_text(part),
                    ),
                )
    for part in filter(is_percentage, summands(formula.tree)) if unit == "%" else ():
        yield Problem(
            formula.location,
            _(
                "The result is a number of percent, but {part} is a percentage, which counts as a "
                "hundredth of its number.",
                part=to_text(part),
            ),
            _("Write '100 * {part}', or state its value without '%'.", part=to_text(part)),
        )
