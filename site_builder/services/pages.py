"""Edits a free page as a title and a text."""

import re

from site_builder.loading.pages import read_page
from site_builder.loading.text import decode
from site_builder.services.saving import StoredFile
from site_builder.services.texts import with_text

_HEADING = re.compile(r"(\s*#(?!#)[ \t]*)(.+)(\n*)")


def title_and_text(file: StoredFile) -> tuple[str | None, str]:
    """Split a page at its heading. If it does not begin with `# Title`, the title is None."""
    text = decode(file.data or b"", file.name)
    heading = _HEADING.match(text)
    return (heading[2].strip(), text[heading.end() :]) if heading else (None, text)


def edited_page(file: StoredFile, title: str | None, text: str) -> bytes:
    """Return the page's new content. Raises ContentError if the site could not show it."""
    if title is not None:
        old = _HEADING.match(decode(file.data or b"", file.name))
        if old and old[2].strip() == title and (not text or len(old[3]) > 0):
            text = old[0] + text
        else:
            text = f"# {' '.join(title.split())}\n\n{text}"
    read_page(text, file.name, "")
    return with_text(file.data or b"", file.name, text)
