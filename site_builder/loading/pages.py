"""Reads a free page from its Markdown file."""

import re

from site_builder.language import _
from site_builder.model import limits
from site_builder.model.invisible import visible
from site_builder.model.problems import ContentError, Location
from site_builder.model.site import Page

_FRONT_MATTER = re.compile(r"---[ \t]*\n((?:\w+:.*\n)+)---[ \t]*\n")
_HEADING = re.compile(r"#(?!#)(.+)|(\S.*)\n=+[ \t]*(?=\n|$)")


def read_page(text: str, file: str, page_id: str) -> Page:
    """Read a page. Its title is the first heading, else a `title:` line, else the file's name."""
    if len(text) > limits.TEXT_CHARACTERS:
        raise ContentError.at(
            Location(file, 1),
            _(
                "The page passes the limit of {text_characters} characters.",
                text_characters=limits.TEXT_CHARACTERS,
            ),
            _("Split it into several pages."),
        )
    if match := re.search(r"[\x00-\x08\x0e-\x1f]", text):
        raise ContentError.at(
            Location(file, text.count("\n", 0, match.start()) + 1),
            _("This line holds an invisible control character."),
            _("Save the page as plain text in UTF-8."),
        )
    title, body = page_id.replace("-", " ").capitalize(), visible(text).lstrip()
    if front := _FRONT_MATTER.match(body + "\n"):
        body = body[front.end() :].lstrip()
        if stated := re.search(r"^title:(.+)", front[1], re.MULTILINE):
            title = stated[1].strip().strip("\"'")
    if heading := _HEADING.match(body):
        title, body = (heading[1] or heading[2]).strip(" \t#") or title, body[heading.end() :]
    return Page(page_id, Location(file, 1), title, body.strip())
