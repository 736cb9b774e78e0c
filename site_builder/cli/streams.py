"""Sets up the output streams so that signs such as −, ≈ and ₂ are not lost."""

import codecs
import io
import unicodedata
from typing import TextIO

_ASCII_SIGNS = str.maketrans(
    dict(zip("−–—×÷·≈„“”‚‘’─", "---x/*~\"\"\"'''-", strict=True))
    | {"→": "->", "≤": "<=", "≥": ">=", "≠": "!=", "€": "EUR", "§": "Par.", "‰": "per mille"}
    | {"²": "^2", "³": "^3", "½": " 1/2", "ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"}
)


def keep_signs(stream: TextIO) -> None:
    """Write UTF-8 to a file or pipe. On a terminal that lacks a sign, spell it in ASCII."""
    if isinstance(stream, io.TextIOWrapper):
        codecs.register_error("ascii-signs", _spell_in_ascii)
        encoding = stream.encoding if stream.isatty() else "utf-8"
        stream.reconfigure(encoding=encoding, errors="ascii-signs")


def _spell_in_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(_ASCII_SIGNS)
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "".join(letters).encode("ascii", "replace").decode(), error.end
