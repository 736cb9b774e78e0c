"""Compares two versions of a file line by line."""

from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest

from site_builder.services.texts import text_of


@dataclass(frozen=True)
class Row:
    """A line of either version; None where only the other one has a line."""

    number: int | None  # in the left version
    left: str | None
    right: str | None
    changed: bool


def compared(left: bytes | None, right: bytes | None) -> list[list[Row]] | None:
    """Return the passages that differ, with the lines around them. None if one is no text."""
    old_text, new_text = text_of(left or b""), text_of(right or b"")
    if old_text is None or new_text is None:
        return None
    old, new = old_text.splitlines(), new_text.splitlines()
    return [
        [
            Row(
                None if i is None else i + 1,
                None if i is None else old[i],
                None if j is None else new[j],
                kind != "equal",
            )
            for kind, old_start, old_end, new_start, new_end in passage
            for i, j in zip_longest(range(old_start, old_end), range(new_start, new_end))
        ]
        for passage in SequenceMatcher(None, old, new).get_grouped_opcodes(2)
    ]
