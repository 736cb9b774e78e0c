"""Writes values as new YAML text, in block or flow style."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, TypeAlias

from site_builder.model.amounts import Amount

# A `str` is quoted where YAML could misread it. A key whose value is None is left out.
Value: TypeAlias = "str | int | bool | date | Amount | Mapping[str, Value] | list[Any] | None"

_SAFE_UNQUOTED = re.compile(r"[^\W\d_][\w ./()*+-]*(?<! )|[0-9]{5}-[0-9]{4}")
_KEYWORDS = {"null", "true", "false", "yes", "no", "on", "off", "y", "n"}
_DATE_KEY = re.compile(r"[1-9][0-9]{3}(?:[-.][-.Q0-9]+)?")
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}
_MAX_FLOW_LIST_CHARACTERS = 72


class Inline(dict[str, Value]):
    """A map that is written on one line."""


def scalar_text(value: Value) -> str:
    """Return the text that the loader will read for a scalar."""
    if isinstance(value, bool):
        return str(value).lower()
    return unicodedata.normalize("NFC", str(value))


def is_block(value: Value) -> bool:
    """Whether the value is written on lines of its own, where its place allows that."""
    if isinstance(value, list):
        nested = any(isinstance(item, Mapping | list) for item in value)
        return nested or len(flow(value)) > _MAX_FLOW_LIST_CHARACTERS
    return isinstance(value, Mapping) and not isinstance(value, Inline) and bool(entries_of(value))


def entries_of(value: Value) -> list[tuple[str | int, Value]]:
    """Return the pairs of a map, or the items of a list with their positions."""
    pairs: Iterable[tuple[Any, Value]] = ()
    if isinstance(value, Mapping):
        pairs = value.items()
    elif isinstance(value, list):
        pairs = enumerate(item for item in value if item is not None)
    return [(key, inner) for key, inner in pairs if inner is not None]


def flow(value: Value) -> str:
    """Return the value on one line."""
    if isinstance(value, Mapping | list):
        inner = ", ".join(flow_entry(*entry) for entry in entries_of(value))
        return f"[{inner}]" if isinstance(value, list) else f"{{{inner}}}"
    text = scalar_text(value)
    if not isinstance(value, str) or (
        _SAFE_UNQUOTED.fullmatch(text) and text.lower() not in _KEYWORDS
    ):
        return text
    return '"' + "".join(map(_escaped, text)) + '"'


def flow_entry(key: str | int, value: Value) -> str:
    return flow(value) if isinstance(key, int) else f"{_key(key)}: {flow(value)}"


def block(entries: Iterable[tuple[str | int, Value]], indent: int = 0) -> str:
    """Return the entries as whole lines, each with its line end."""
    lines = []
    for key, value in entries:
        head = " " * indent + ("-" if isinstance(key, int) else f"{_key(key)}:")
        if not is_block(value):
            lines.append(f"{head} {flow(value)}\n")
        elif isinstance(key, int):
            lines.append(f"{head} {block(entries_of(value), indent + 2).lstrip()}")
        else:
            lines.append(f"{head}\n{block(entries_of(value), indent + 2)}")
    return "".join(lines)


def _key(key: str) -> str:
    return key if _DATE_KEY.fullmatch(key) else flow(key)


def _escaped(character: str) -> str:
    if character in _ESCAPES or character.isprintable():
        return _ESCAPES.get(character, character)
    code = ord(character)
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
