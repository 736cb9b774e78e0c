"""Splits a formula into tokens, with one spelling for each operator and name."""

import re
from dataclasses import dataclass
from typing import Literal

from site_builder.language import N_, _
from site_builder.model import limits
from site_builder.model.notation import NotationError
from site_builder.model.problems import quoted

_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_DIGITS = str.maketrans(_SUBSCRIPTS, "0123456789")
_OPERATORS = {
    **dict.fromkeys("×·⋅∙•∗", "*"),
    **dict.fromkeys("−–—‑‐", "-"),
    **{"÷": "/", "∕": "/", "**": "^", "≥": ">=", "≤": "<=", "≠": "<>", "!=": "<>", "==": "="},
}
_NAME = r"[^\W\d²³¹][^\W²³¹]*"
_TOKEN = re.compile(
    rf"""\s*(?:
      (?P<number>[1-9][0-9]{{0,2}}(?:\ [0-9]{{3}}(?![0-9]))+(?:[.,][0-9]+)?|[0-9]+(?:[.,][0-9]+)*)
    | (?P<name>{_NAME})
    | (?P<sign>\*\*|[<>=!]=|<>|[-+*/^%()\[\];<>=×·⋅∙•∗−–—‑‐÷∕≥≤≠])
    | (?P<other>\S))""",
    re.VERBOSE,
)
_CURES = {
    ",": N_("Separate a function's arguments with ';', and write decimals as 0,5."),
    ".": N_("Write a decimal with a digit on both sides, such as 0,5."),
    ":": N_("Write a division with '/'."),
    "{": N_("Use ( ) or [ ] as brackets."),
    "²": N_("Write a power as ^2."),
    "³": N_("Write a power as ^3."),
    "€": N_("Leave units out of the formula."),
}


@dataclass(frozen=True, slots=True)
class Token:
    kind: Literal["number", "name", "sign", "end"]
    text: str
    position: int


def canonical_name(name: str) -> str:
    """Write subscripts with an underscore: `AP₀` becomes `AP_0`."""
    return re.sub(f"_?([{_SUBSCRIPTS}]+)", r"_\1", name).translate(_DIGITS)


def is_name(text: str) -> bool:
    return re.fullmatch(_NAME, text) is not None


def excerpt(text: str, position: int) -> str:
    return quoted(text[max(position - 20, 0) : position + 20])


def tokenize(text: str) -> list[Token]:
    if len(text) > limits.FORMULA_CHARACTERS:
        raise NotationError(
            _(
                "The formula is longer than the limit of {formula_characters} characters.",
                formula_characters=limits.FORMULA_CHARACTERS,
            ),
            _("Move parts of it into symbols with a 'formula' of their own."),
        )
    tokens = []
    for match in _TOKEN.finditer(text.rstrip()):
        if written := match["number"]:
            tokens.append(Token("number", written, match.start("number")))
        elif written := match["name"]:
            tokens.append(Token("name", canonical_name(written), match.start("name")))
        elif written := match["sign"]:
            tokens.append(Token("sign", _OPERATORS.get(written, written), match.start("sign")))
        else:
            raise NotationError(
                _(
                    "The formula cannot hold {other}, near {text}.",
                    other=quoted(match["other"]),
                    text=excerpt(text, match.start("other")),
                ),
                _(_CURES.get(match["other"], N_("Use numbers, names, + - * / ^ % and brackets."))),
            )
    return [*tokens, Token("end", "", len(text))]
