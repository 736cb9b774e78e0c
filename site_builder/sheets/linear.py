"""Formulas as one line of text: to be typed, or to be read aloud."""

import re
import unicodedata
from collections.abc import Sequence

from site_builder.sheets.document import Token, WorkedRow

_SPOKEN = {
    **{"+": "plus", "−": "minus", "×": "mal", "÷": "geteilt durch", ";": "Semikolon"},
    **{"=": "gleich", "≈": "ungefähr gleich", "→": "gerundet", "≠": "ungleich"},
    **{"<": "kleiner als", ">": "größer als", "≤": "höchstens", "≥": "mindestens"},
    **{"(": "Klammer auf", ")": "Klammer zu", "[": "eckige Klammer auf", "]": "eckige Klammer zu"},
    **{"min(": "Minimum von Klammer auf", "max(": "Maximum von Klammer auf"},
}
_SPOKEN_UNITS = {
    **{"€": "Euro", "ct": "Cent", "kWh": "Kilowattstunde", "MWh": "Megawattstunde"},
    **{
        "kW": "Kilowatt",
        "m³": "Kubikmeter",
        "m²": "Quadratmeter",
        "GJ": "Gigajoule",
        "t": "Tonne",
        "h": "Stunde",
    },
}


def typed(tokens: Sequence[Token]) -> str:
    """Write tokens as plain text: `AP_0 × (0,4 × G/G_0 + 0,6)`."""
    return "".join(map(_typed, tokens))


def _typed(token: Token) -> str:
    match token.kind:
        case "fraction":
            return f"{typed(token.above)}/{typed(token.below)}"
        case "exponent":
            return f"^{typed(token.above)}"
        case "operator":
            return "; " if token.text == ";" else f" {token.text} "
        case "unit":
            return f" {token.text}"
    return f"{token.text}_{token.subscript}" if token.subscript else token.text


def typed_row(row: WorkedRow) -> str:
    parts = [typed([row.subject])] if row.subject else []
    parts += [part for line in row.lines for part in (line.relation, typed(line.tokens)) if part]
    return " ".join(parts)


def spoken(tokens: Sequence[Token]) -> str:
    """Write tokens in German words, for screen readers."""
    return " ".join(map(_spoken, tokens))


def _spoken(token: Token) -> str:
    match token.kind:
        case "fraction":
            return f"{spoken(token.above)} geteilt durch {spoken(token.below)}"
        case "exponent":
            return f"hoch {spoken(token.above)}"
        case "number":
            return token.text.replace("−", "minus ").replace("\u00a0%", " Prozent")
        case "unit":
            return " je ".join(_SPOKEN_UNITS.get(part, part) for part in token.text.split("/"))
        case "symbol":
            name = unicodedata.normalize("NFKC", re.sub("([₀-₉]+)", r" \1", token.text))
            period = f"für {token.period}" if token.period else ""
            return " ".join(filter(None, (name, token.subscript, period)))
    return _SPOKEN.get(token.text) or token.text.replace("(", " Klammer auf")


def spoken_row(row: WorkedRow) -> str:
    parts = [spoken([row.subject])] if row.subject else []
    for line in row.lines:
        parts += [_SPOKEN[line.relation]] if line.relation else []
        parts.append(spoken(line.tokens))
    return " ".join(parts)
