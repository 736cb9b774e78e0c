"""Corrects the HTML of a PDF before layout, whichever template it came from."""

import re
from xml.etree.ElementTree import Element

from site_builder.language import _
from site_builder.model.problems import NOWHERE, ContentError, quoted
from site_builder.rendering.pdf.links import is_absolute
from site_builder.rendering.pdf.weasy.structure import text_of
from site_builder.rendering.print_layout import continued

# A table row is taken to be too long to keep whole from this many characters on. Each paragraph or
# list item in it counts as a line of text.
_LONG_ROW, _CHARACTERS_A_LINE = 1500, 60
_HEADINGS = ("h2", "h3", "h4", "h5", "h6")


def prepare(html: Element) -> None:
    _remove_relative_links(html)
    _keep_list_numbers(html)
    _let_long_rows_break(html)
    _name_continued_sections(html, [])


def _name_continued_sections(element: Element, titles: list[str]) -> None:
    """Give each block in a section the line that stands above a page which begins with it."""
    heading = next((e for e in element.iter() if e.tag in _HEADINGS), None)
    inner = titles
    for child in element:
        if child.tag == "section" or child.find(".//section") is not None:
            _name_continued_sections(child, inner)
        elif element.tag == "section":
            child.set("data-continued", continued(inner))
            if heading is not None and heading in (child, *child):
                inner = [*titles, text_of(heading)]


def _remove_relative_links(html: Element) -> None:
    """Turn relative links into plain text, as they cannot work in a PDF. Refuse attachments."""
    for element in html.iter():
        if "attachment" in element.get("rel", "").lower().split():
            raise ContentError.at(
                NOWHERE,
                _(
                    "The template attaches {element} to the PDF, which carries no file but its own "
                    "data.",
                    element=quoted(element.get("href", "")),
                ),
                _('Remove rel="attachment".'),
            )
        if element.tag == "a":
            target = element.get("href", "").strip()
            if target == "#" or not (target.startswith("#") or is_absolute(target)):
                element.attrib.pop("href", None)


def _keep_list_numbers(html: Element) -> None:
    """Make a list begin at its `start`, which WeasyPrint would ignore."""
    for element in html.iter("ol"):
        if re.fullmatch("[0-9]{1,30}", start := element.get("start", "")):
            _add_style(element, f"counter-reset: list-item {int(start) - 1}")


def _let_long_rows_break(html: Element) -> None:
    """Let long rows break. WeasyPrint would else leave pages empty and drop the table's head."""
    for table in html.iter("table"):
        long_rows = [row for row in table.iter("tr") if _length(row) > _LONG_ROW]
        for element in (table, *long_rows) if long_rows else ():
            _add_style(element, "break-inside: auto; break-after: auto")


def _length(row: Element) -> int:
    lines = sum(element.tag in ("p", "li", "br", "tr") for element in row.iter())
    return sum(map(len, row.itertext())) + lines * _CHARACTERS_A_LINE


def _add_style(element: Element, declaration: str) -> None:
    element.set("style", f"{declaration}; {element.get('style', '')}")
