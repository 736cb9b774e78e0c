"""Edits YAML by splicing its text, so that comments, order and spelling stay."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from textwrap import indent
from typing import Any

import yaml

from site_builder.editing.key_order import identity, places
from site_builder.editing.yaml_spans import Document, Span
from site_builder.editing.yaml_text import Edit, block, flow, flow_entry, is_block

_Splice = tuple[int, int, str]
_REST_OF_LINE = re.compile(r"[ \t]*(,?)[ \t]*(?:#.*)?\n")
_ADDED_ON_ONE_LINE = 6


def merge(text: str, edits: Mapping[str, Edit]) -> str:
    document = Document(text)
    pieces, done = [], 0
    splices = _map_splices(document, document.root, edits, None)
    for start, end, new in sorted(splices, key=lambda splice: splice[:2]):
        pieces += [text[done:start], new]
        done = max(done, end)
    return "".join([*pieces, text[done:]])


def nest(text: str, key: str, outer: str, inner: str) -> str:
    """Moves a top-level entry two levels down, with its comments."""
    document = Document(text)
    span = next(span for span in document.spans(document.root) if span.key == key)
    if isinstance(document.root, yaml.MappingNode) and document.root.flow_style:
        entry = text[span.start : span.end]
        return f"{text[: span.start]}{outer}: {{{inner}: {{{entry}}}}}{text[span.end :]}"
    start, end = document.line_start(span.start), document.next_line(span.end)
    head = indent(f"{outer}:\n  {inner}:\n", " " * span.column)
    return text[:start] + head + indent(text[start:end], "    ") + text[end:]


def _map_splices(
    document: Document, node: Any, edits: Mapping[str, Edit], parent: Span | None
) -> Iterator[_Splice]:
    spans = document.spans(node)
    position = {identity(span.key): n for n, span in enumerate(spans)}
    added = {}
    for key, edit in edits.items():
        n = position.get(identity(key))
        if n is None:
            added.update({} if edit is None else {key: edit})
        elif edit is None:
            yield _removal(document, spans, n, node.flow_style)
        else:
            yield from _replacement(document, spans[n], edit, node.flow_style)
    groups: dict[int, dict[str, Edit]] = defaultdict(dict)
    for key, after in places([span.key for span in spans], list(added)):
        groups[after][key] = added[key]
    for after, entries in groups.items():
        if node.flow_style:
            yield from _flow_insertion(document, spans, after, entries)
        else:
            # A comment above the first entry belongs to that entry.
            top = document.next_line(parent.start + 1) if parent else None
            first = top or document.line_start(spans[0].start)
            at = document.next_line(spans[after].end) if after >= 0 else first
            yield at, at, block(entries, spans[0].column)


def _replacement(document: Document, span: Span, edit: Edit, in_flow: bool) -> Iterator[_Splice]:
    if isinstance(edit, Mapping) and isinstance(span.value, yaml.MappingNode) and span.value.value:
        yield from _map_splices(document, span.value, edit, span)
    elif isinstance(edit, Mapping) and is_block(edit) and not in_flow:
        after_colon = document.text.index(":", span.start) + 1
        at = document.next_line(span.end)
        yield after_colon, span.end, ""
        yield at, at, block(edit, span.column + 2)
    else:
        gap = " " if document.text[span.value_start - 1] == ":" else ""
        yield span.value_start, span.end, gap + flow(edit)


def _removal(document: Document, spans: list[Span], n: int, in_flow: bool) -> _Splice:
    span = spans[n]
    if in_flow:
        return (spans[n - 1].end, span.end, "") if n else (span.start, spans[1].start, "")
    end = document.next_line(span.end)
    if comment := document.text[span.end : end].strip():
        return span.start, end, comment + "\n"
    return document.line_start(span.start), end, ""


def _flow_insertion(
    document: Document, spans: list[Span], after: int, entries: Mapping[str, Edit]
) -> Iterator[_Splice]:
    texts = [flow_entry(key, edit) for key, edit in entries.items()]
    margin = " " * spans[0].column
    between = f",\n{margin}" if len(texts) > _ADDED_ON_ONE_LINE else ", "
    if after < 0:
        yield spans[0].start, spans[0].start, between.join(texts) + between
        return
    end = spans[after].end
    rest = _REST_OF_LINE.match(document.text, end)
    if not rest:
        yield end, end, between + between.join(texts)
        return
    # The entry ends its line, and keeps the comment that may follow it.
    yield end, end, "" if rest[1] else ","
    yield rest.end(), rest.end(), margin + f",\n{margin}".join(texts) + rest[1] + "\n"
