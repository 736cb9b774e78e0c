"""Finds where the entries of a YAML document stand in its text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import yaml

from site_builder.editing.source import Source
from site_builder.loading.yaml_tree import UntypedLoader

_BETWEEN_TOKENS = re.compile(r"(?:\s|#.*|&[\w-]+)*")
_DECIMALS = re.compile(r"(?<=[0-9]),[0-9]")


@dataclass(slots=True)
class Node:
    """A value and its offsets. A block ends with its last value, before any comment."""

    kind: Literal["scalar", "map", "list", "alias"]
    start: int
    end: int
    text: str = ""  # of a scalar
    flow: bool = False  # written in {} or []
    entries: list["Entry"] = field(default_factory=list)

    def add_decimals(self, decimals: "Node") -> None:
        self.text, self.end = f"{self.text},{decimals.text}", decimals.end


@dataclass(slots=True)
class Entry:
    """A `key: value` of a map, or an item of a list, whose key is its position."""

    key: str | int
    start: int  # of the key or the dash
    head_end: int  # after the colon or the dash
    value: Node

    @property
    def end(self) -> int:
        return self.value.end


class Document:
    """The tree of a file that the loader has accepted."""

    def __init__(self, source: Source) -> None:
        self.text, self._line_starts = source.text, source.line_starts
        self._events: Iterator[Any] = yaml.parse(self.text, Loader=UntypedLoader)
        first = next((event for event in self._events if isinstance(event, yaml.NodeEvent)), None)
        self.root = self._node(first) if first else Node("scalar", 0, 0)

    def line_start(self, offset: int) -> int:
        return self.text.rfind("\n", 0, offset) + 1

    def next_line(self, offset: int) -> int:
        """Return the start of the line after the one in which something ends at `offset`."""
        return self.text.index("\n", offset - 1) + 1

    def column(self, offset: int) -> int:
        return offset - self.line_start(offset)

    def begins_line(self, offset: int) -> bool:
        return not self.text[self.line_start(offset) : offset].strip()

    def next_token(self, offset: int) -> int:
        """Skip spaces, comments and anchors."""
        skipped = _BETWEEN_TOKENS.match(self.text, offset)
        return skipped.end() if skipped else offset

    def _offset(self, mark: Any) -> int:
        return self._line_starts[int(mark.line)] + int(mark.column)

    def _node(self, event: Any) -> Node:
        start, end = self._offset(event.start_mark), self._offset(event.end_mark)
        if isinstance(event, yaml.AliasEvent):
            return Node("alias", start, end)
        if isinstance(event, yaml.ScalarEvent):
            # PyYAML counts the line ends after a `|` or `>` text as part of it.
            return Node("scalar", start, start + len(self.text[start:end].rstrip()), event.value)
        children = []
        while not isinstance(last := next(self._events), yaml.CollectionEndEvent):
            children.append(self._node(last))
        flow = bool(event.flow_style)
        is_map = isinstance(event, yaml.MappingStartEvent)
        entries = self._pairs(children, flow) if is_map else self._items(children, start, flow)
        end = self._offset(last.end_mark) if flow else entries[-1].end
        return Node("map" if is_map else "list", start, end, flow=flow, entries=entries)

    def _pairs(self, children: list[Node], flow: bool) -> list[Entry]:
        entries: list[Entry] = []
        for key, value in zip(children[::2], children[1::2], strict=True):
            colon = self.next_token(key.end)
            has_colon = self.text.startswith(":", colon)
            if flow and entries and not has_colon and _DECIMALS.match(self.text, entries[-1].end):
                # YAML takes the decimals of `{value: 25,00}` for another key.
                entries[-1].value.add_decimals(key)
                continue
            head_end = colon + 1 if has_colon else key.end
            if value.start == value.end:
                value.start = value.end = head_end
            entries.append(Entry(key.text, key.start, head_end, value))
        return entries

    def _items(self, children: list[Node], start: int, flow: bool) -> list[Entry]:
        entries: list[Entry] = []
        pieces = [
            (item.text, bool(_DECIMALS.match(self.text, item.start - 1))) for item in children
        ]
        decimals = decimal_parts(pieces) if flow else set()
        for position, value in enumerate(children):
            if position in decimals:
                entries[-1].value.add_decimals(value)
            elif flow:
                entries.append(Entry(len(entries), value.start, value.start, value))
            else:
                dash = self.next_token(entries[-1].end if entries else start)
                entries.append(Entry(position, dash, dash + 1, value))
        return entries


def decimal_parts(items: list[tuple[str, bool]]) -> set[int]:
    """Return the positions of the list items that are decimals, as 4 and 0 in `[118,4, 119,0]`.

    Each item comes with whether it follows a digit and a comma without a space. Where two such
    items follow each other, as in `[1,2,3]`, all commas separate.
    """
    positions = {
        position
        for position, (text, tight) in enumerate(items)
        if tight and text.isdigit() and items[position - 1][0].lstrip("-").isdigit()
    }
    return set() if any(position + 1 in positions for position in positions) else positions
