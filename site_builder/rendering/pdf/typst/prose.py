"""Turns a note's Markdown into data for sheet.typ, by way of the web page's sanitised HTML.

A block is a dictionary with a `kind`. Running text is a list of runs, each a string or a list of
a style and what it applies to.
"""

import re
from collections.abc import Iterator
from html.parser import HTMLParser
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder

from site_builder.model.addresses import encode_url
from site_builder.rendering.markdown import markdown_html
from site_builder.rendering.pdf.links import is_absolute

Data = dict[str, Any]
Runs = list[str | list[Any]]

_INLINE_TAGS = ("a", "br", "code", "em", "strong")
# Typst limits nesting, and each level takes room. Deeper lists and quotations are not indented.
_MAX_DEPTH = 6
_MAX_LINK_LENGTH = 8000  # Typst refuses a longer one
_WHITE_SPACE = re.compile(r"[ \t\n\r\f]+")


def prose_blocks(markdown: str, level: int) -> list[Data]:
    """Return the blocks of a note whose first heading has `level`. Level 0 allows no heading."""
    return list(_blocks(_Parser.parse(markdown_html(markdown, level, "")), 0))


def one_line(text: str) -> str:
    """Collapse white space as HTML does."""
    return _WHITE_SPACE.sub(" ", text)


def link(address: str, runs: Runs) -> Runs:
    """Return the runs as a link, or unchanged if the address cannot work in a PDF."""
    target = encode_url(address.strip())
    works = runs and is_absolute(target) and len(target) <= _MAX_LINK_LENGTH
    return [["link", runs, target]] if works else runs


class _Parser(HTMLParser):
    """Builds a tree from sanitised HTML, in which every element but br and hr is closed."""

    def __init__(self) -> None:
        super().__init__()
        self._tree = TreeBuilder()

    @classmethod
    def parse(cls, html: str) -> Element:
        parser = cls()
        parser.feed(f"<div>{html}</div>")
        return parser._tree.close()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._tree.start(tag, {name: value or "" for name, value in attrs})
        if tag in ("br", "hr"):
            self._tree.end(tag)

    def handle_endtag(self, tag: str) -> None:
        self._tree.end(tag)

    def handle_data(self, data: str) -> None:
        self._tree.data(data)


def _blocks(parent: Element, depth: int) -> Iterator[Data]:
    """Yield the blocks inside `parent`. Text between them, as in a list item, is a block too."""
    runs = _text(parent.text)
    for child in parent:
        if child.tag in _INLINE_TAGS:
            runs += _inline(child, 0)
        else:
            yield from _paragraph("line", runs)
            yield from _block(child, depth)
            runs = []
        runs += _text(child.tail)
    yield from _paragraph("line", runs)


def _block(element: Element, depth: int) -> Iterator[Data]:
    match element.tag:
        case "p":
            yield from _paragraph("text", _runs(element))
        case "pre":
            lines = "".join(element.itertext()).rstrip().expandtabs().split("\n")
            yield {
                "kind": "text",
                "runs": [run for line in lines for run in (line, ["break"])][:-1],
            }
        case "hr":
            yield {"kind": "rule"}
        case "table":
            yield _table(element)
        case "blockquote" if depth >= _MAX_DEPTH:
            yield from _blocks(element, depth)
        case "blockquote":
            yield {"kind": "quote", "blocks": list(_blocks(element, depth + 1))}
        case "ul" | "ol":
            yield from _list(element, depth)
        case _:
            # PDF/UA forbids an empty heading.
            if "".join(element.itertext()).strip():
                yield {"kind": "heading", "level": int(element.tag[1]), "runs": _runs(element)}


def _list(element: Element, depth: int) -> Iterator[Data]:
    start = element.get("start", "")
    first = int(start) if re.fullmatch("[0-9]{1,30}", start) else 1
    labels = [f"{first + n}." if element.tag == "ol" else "•" for n in range(len(element))]
    items = [list(_blocks(item, depth + 1)) for item in element]
    if depth < _MAX_DEPTH:
        yield {"kind": "list", "numbered": element.tag == "ol", "labels": labels, "items": items}
        return
    for label, blocks in zip(labels, items, strict=True):
        if blocks and "runs" in blocks[0]:
            blocks[0]["runs"].insert(0, f"{label} ")
        yield from blocks


def _table(element: Element) -> Data:
    head, *body = (
        [{"role": "text", "runs": _runs(cell)} for cell in row] for row in element.iter("tr")
    )
    columns = zip(*element.iter("tr"), strict=False)
    words = (" ".join("".join(cell.itertext()) for cell in column).split(" ") for column in columns)
    return {
        "kind": "table",
        "style": "note",
        "longest-words": [max(map(len, column)) for column in words],
        "head": [head],
        "groups": [{"rows": [{"cells": cells} for cells in body]}],
    }


def _paragraph(kind: str, runs: Runs) -> Iterator[Data]:
    if any(run != " " for run in runs):
        yield {"kind": kind, "runs": runs}


def _runs(element: Element, depth: int = 0) -> Runs:
    runs = _text(element.text)
    for child in element:
        runs += _inline(child, depth) + _text(child.tail)
    return runs


def _inline(element: Element, depth: int) -> Runs:
    if element.tag == "br":
        return [["break"]]
    runs = _runs(element, depth + 1)
    if element.tag == "a":
        return link(element.get("href", ""), runs)
    styled = element.tag in ("em", "strong") and depth < _MAX_DEPTH
    return [[element.tag, runs]] if styled else runs


def _text(text: str | None) -> Runs:
    return [one_line(text)] if text else []
