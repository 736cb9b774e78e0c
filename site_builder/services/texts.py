"""Edits a content file as text."""

from site_builder.loading.text import decode
from site_builder.model.problems import ContentError


def text_of(data: bytes) -> str | None:
    """Return a file's text as the loader reads it, or None if it is no text."""
    try:
        text = decode(data, "")
    except ContentError:
        return None
    return None if "\0" in text else text
