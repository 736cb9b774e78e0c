"""Edits a content file as text."""

from difflib import SequenceMatcher

from site_builder.editing.source import Source
from site_builder.loading.text import decode
from site_builder.model.problems import ContentError


def text_of(data: bytes) -> str | None:
    """Return a file's text as the loader reads it, or None if it is no text."""
    try:
        text = decode(data, "")
    except ContentError:
        return None
    return None if "\0" in text else text


def with_text(data: bytes, name: str, text: str) -> bytes:
    """Return the file with this text. Its encoding and its unchanged lines stay."""
    source = Source.read(data, name)
    if text and not text.endswith("\n"):
        text += "\n"
    if text == source.text:
        return data
    old, new = source.text.split("\n")[:-1], text.split("\n")[:-1]
    starts = source.line_starts
    return source.spliced(
        (starts[first], starts[end], "".join(f"{line}\n" for line in new[new_first:new_end]))
        for kind, first, end, new_first, new_end in SequenceMatcher(None, old, new).get_opcodes()
        if kind != "equal"
    ).encoded()
