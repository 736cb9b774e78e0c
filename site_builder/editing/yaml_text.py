"""New YAML text: scalars that stay text, and maps in block or flow style."""

import json
import re
from collections.abc import Mapping
from typing import TypeAlias

# YAML text, a map of further edits, or None to remove the key.
Edit: TypeAlias = "str | Mapping[str, Edit] | None"

_SAFE_UNQUOTED = re.compile(r"[^\W\d_][\w ./()+-]*(?<! )|[0-9]{5}-[0-9]{4}")
_READ_AS_NO_TEXT = {"null", "true", "false", "yes", "no", "on", "off", "y", "n"}
_DATE_KEY = re.compile(r"[0-9]{4}[-.Q0-9]*")


class Inline(dict[str, Edit]):
    """A map that is written on one line."""


def text_scalar(text: str) -> str:
    if _SAFE_UNQUOTED.fullmatch(text) and text.lower() not in _READ_AS_NO_TEXT:
        return text
    return json.dumps(text, ensure_ascii=False)


def _key(key: str) -> str:
    return key if _DATE_KEY.fullmatch(key) else text_scalar(key)


def flow(edit: Edit) -> str:
    if not isinstance(edit, Mapping):
        return edit or ""
    return "{" + ", ".join(flow_entry(k, v) for k, v in edit.items() if v is not None) + "}"


def flow_entry(key: str, edit: Edit) -> str:
    return f"{_key(key)}: {flow(edit)}"


def is_block(edit: Edit) -> bool:
    return isinstance(edit, Mapping) and not isinstance(edit, Inline)


def block(entries: Mapping[str, Edit], indent: int = 0) -> str:
    """Whole lines, each with its line break."""
    lines = []
    for key, edit in entries.items():
        if isinstance(edit, Mapping) and is_block(edit):
            lines.append(f"{' ' * indent}{_key(key)}:\n{block(edit, indent + 2)}")
        elif edit is not None:
            lines.append(f"{' ' * indent}{flow_entry(key, edit)}\n")
    return "".join(lines)
