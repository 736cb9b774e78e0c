"""Works out the changes to the text that insert, replace or remove entries of a map or list."""

import re
from collections.abc import Collection, Iterator

from site_builder.editing.source import Splice
from site_builder.editing.yaml_spans import Document, Entry, Node
from site_builder.editing.yaml_text import Value, block, entries_of, flow, flow_entry, is_block

NewEntries = list[tuple[str | int, Value]]

_REST_OF_LINE = re.compile(r"[ \t]*(,?)[ \t]*(#.*)?\n")
_SPACES = re.compile(r"[ \t]*")
_MAX_ADDED_ON_ONE_LINE = 6


def replacement(document: Document, entry: Entry, value: Value, in_flow: bool) -> Iterator[Splice]:
    """Replace the entry's value. A comment after its key, or after a one-line value, stays."""
    old, below = entry.value, document.next_line(entry.head_end)
    as_block = is_block(value) and not in_flow
    lines = block(entries_of(value), document.column(entry.start) + 2) if as_block else ""
    if in_flow or not (as_block or old.start >= below):
        gap = " " if old.start == entry.head_end > entry.start else ""
        yield old.start, old.end, gap + flow(value)
    elif old.start >= below:
        yield entry.head_end, entry.head_end, "" if as_block else f" {flow(value)}"
        yield document.line_start(old.start), document.next_line(old.end), lines
    else:
        yield entry.head_end, old.end, ""
        yield document.next_line(old.end), document.next_line(old.end), lines


def insertion(
    document: Document, parent: Entry | None, node: Node, after: int, new: NewEntries
) -> Iterator[Splice]:
    """Insert entries after the one at position `after`, or at the top if that is -1."""
    if node.flow:
        yield from _flow_insertion(document, node, after, new)
        return
    first = node.entries[0].start
    column = document.column(first)
    lines = block(new, column)
    if after >= 0:
        at = document.next_line(node.entries[after].end)
    elif not document.begins_line(first):  # it follows the dash of a list item
        at, lines = first, lines[column:] + " " * column
    elif parent:  # a comment above the first entry belongs to that entry
        at = document.next_line(parent.head_end)
    else:
        at = document.line_start(first)
    yield at, at, lines


def _flow_insertion(
    document: Document, node: Node, after: int, new: NewEntries
) -> Iterator[Splice]:
    texts = [flow_entry(key, value) for key, value in new]
    first = node.entries[0].start if node.entries else node.end - 1
    margin = " " * document.column(first)
    comma = f",\n{margin}" if len(texts) > _MAX_ADDED_ON_ONE_LINE else ", "
    if after < 0:
        yield first, first, comma.join(texts) + (comma if node.entries else "")
        return
    end = node.entries[after].end
    if rest := _REST_OF_LINE.match(document.text, end):
        # The entry ends its line, so the new ones get their own lines, below its comment.
        yield end, end, "" if rest[1] else ","
        yield rest.end(), rest.end(), margin + f",\n{margin}".join(texts) + rest[1] + "\n"
    else:
        yield end, end, comma + comma.join(texts)


def swap(document: Document, first: Entry, second: Entry) -> Iterator[Splice]:
    """Swap two neighbouring entries. Those on lines of their own take their comments along."""
    text = document.text
    spans = [(entry.start, entry.end) for entry in (first, second)]
    if all(_has_own_lines(document, entry) for entry in (first, second)):
        spans = [_lines_with_comments(document, entry) for entry in (first, second)]
        spans[1] = (max(spans[0][1], spans[1][0]), spans[1][1])
    for (start, end), other in zip(spans, reversed(spans), strict=True):
        yield start, end, text[slice(*other)]


def _has_own_lines(document: Document, entry: Entry) -> bool:
    rest = _REST_OF_LINE.match(document.text, entry.end)
    return document.begins_line(entry.start) and rest is not None and not rest[1]


def _lines_with_comments(document: Document, entry: Entry) -> tuple[int, int]:
    start, margin = document.line_start(entry.start), " " * document.column(entry.start)
    while start and document.text.startswith(f"{margin}#", document.line_start(start - 1)):
        start = document.line_start(start - 1)
    return start, document.next_line(entry.end)


def removal(
    document: Document, parent: Entry | None, node: Node, positions: Collection[int]
) -> Iterator[Splice]:
    """Remove entries. Comments around them stay; those inside a value of several lines go."""
    removed = [entry for n, entry in enumerate(node.entries) if n in positions]
    kept = [entry for n, entry in enumerate(node.entries) if n not in positions]
    if node.flow:
        yield from _flow_removal(document, node, removed, kept)
        return
    first = node.entries[0]
    empty = "" if kept else "{}" if node.kind == "map" else "[]"
    if first is removed[0] and not document.begins_line(first.start):
        # It shares its line with the dash of a list item. The next entry moves up if it can.
        moves_up = kept and "#" not in document.text[first.end : kept[0].start]
        yield first.start, kept[0].start if moves_up else first.end, empty
        del removed[0]
    elif empty and parent:
        yield parent.head_end, parent.head_end, f" {empty}"
    for entry in removed:
        yield _line_removal(document, entry.start, entry.end)


def _line_removal(document: Document, start: int, end: int) -> Splice:
    """Remove text that begins its line, with its lines unless a comment has to stay."""
    below = document.next_line(end)
    comment = document.text.find("#", end, below)
    if comment >= 0 and below == document.next_line(start + 1):
        return start, comment, ""
    return document.line_start(start), below, ""


def _flow_removal(
    document: Document, node: Node, removed: list[Entry], kept: list[Entry]
) -> Iterator[Splice]:
    text = document.text
    for entry in removed:
        rest, comma = _REST_OF_LINE.match(text, entry.end), document.next_token(entry.end)
        if rest and document.begins_line(entry.start):
            yield _line_removal(document, entry.start, entry.end)
        else:
            yield entry.start, entry.end, ""
        if text[comma] == ",":
            yield _comma_removal(document, comma)
    if kept and removed[-1] is node.entries[-1] and text[comma] != ",":
        yield _comma_removal(document, document.next_token(kept[-1].end))


def _comma_removal(document: Document, comma: int) -> Splice:
    """Remove a comma with the spaces after it, unless a comment needs them."""
    spaces = _SPACES.match(document.text, comma + 1)
    return comma, spaces.end() if spaces and document.text[spaces.end()] != "#" else comma + 1, ""
