"""Edits a YAML file by splicing its text, and checks each edit by loading the result."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from typing import Any

from site_builder.editing import splices
from site_builder.editing.content import KeyPath, edited, find, load
from site_builder.editing.key_order import canonical_key, insertion_points
from site_builder.editing.source import Source, Splice
from site_builder.editing.yaml_spans import Document, Entry, Node
from site_builder.editing.yaml_text import (
    Inline,
    Value,
    block,
    entries_of,
    flow_entry,
    is_block,
    scalar_text,
)
from site_builder.language import _
from site_builder.model.problems import ContentError, Location

_TEXT_OF_LINE = re.compile(r"^.*\S", re.M)


class YamlEditor:
    """Changes values in a file whose top level is a map, and keeps everything else.

    Comments, order, spelling, line ends and encoding stay; only a missing last line end is added.
    Empty `data` starts a new file. `usual_order` says where new keys go. An edit that cannot be
    made safely, such as one that an alias would repeat, raises ContentError and changes nothing.
    """

    def __init__(self, data: bytes, name: str, usual_order: Sequence[str] = ()) -> None:
        self._usual_order = usual_order
        self._source = Source.read(data, name)
        self._content = load(self._source)

    def to_bytes(self, utf8: bool = False) -> bytes:
        """Return the edited file in its own encoding, or else as UTF-8."""
        if not utf8 or self._source.encoding == "utf-8":
            return self._source.encoded()
        return self._source.stored.removeprefix("\ufeff").encode()

    def get(self, path: KeyPath = ()) -> Any:
        """Return the value as dicts, lists and strings, or None if there is none."""
        return deepcopy(find(self._content, path))

    def set(self, path: KeyPath, value: Value) -> None:
        """Set a value, creating the maps that lead to it. Only the parts that differ change."""
        self._edit(path, value, merge=False)

    def merge(self, path: KeyPath, values: Mapping[str, Value]) -> None:
        """Like `set`, but keep the keys that `values` does not name. None removes a key."""
        self._edit(path, values, merge=True)

    def append(self, path: KeyPath, value: Value) -> None:
        """Add an item to a list. A missing list is created, and a single value becomes one."""
        items = find(self._content, path)
        if isinstance(items, list) and items:
            self.set((*path, len(items)), value)
        else:
            self.set(path, [items, value] if items else [value])

    def remove(self, path: KeyPath) -> None:
        """Remove a key or a list item, if it is there."""
        if find(self._content, path) is not None:
            self._edit(path, None, merge=False)

    def nest(self, key: str, outer: str, inner: str) -> None:
        """Move a top-level entry, with its comments, to `outer: {inner: {key: ...}}`."""
        document = Document(self._source)
        entry = next(entry for entry in document.root.entries if entry.key == key)
        if document.root.flow:
            changes = [(entry.start, entry.start, f"{outer}: {{{inner}: {{")]
            changes.append((entry.end, entry.end, "}}"))
        else:
            start, margin = document.line_start(entry.start), " " * document.column(entry.start)
            lines = _TEXT_OF_LINE.finditer(document.text, start, entry.end)
            changes = [(start, start, f"{margin}{outer}:\n{margin}  {inner}:\n")]
            changes += [(line.start(), line.start(), "    ") for line in lines]
        expected = dict(self._content)
        expected[outer] = {inner: {key: expected.pop(key)}}
        self._accept(self._source.spliced(changes), expected)

    def rename(self, path: KeyPath, key: str) -> None:
        """Give an entry of a map another key, which the map must not have yet."""
        document = Document(self._source)
        entries, position = _siblings(document, path, self._source.name)
        entry, expected = entries[position], deepcopy(self._content)
        parent = find(expected, path[:-1])
        parent[key] = parent.pop(entry.key)
        head = flow_entry(key, "x").removesuffix(" x")
        self._accept(self._source.spliced([(entry.start, entry.head_end, head)]), expected)

    def move_up(self, path: KeyPath) -> None:
        """Swap an entry of a map with the one before it. Comments move with their entries."""
        document = Document(self._source)
        entries, position = _siblings(document, path, self._source.name)
        if position:
            swap = splices.swap(document, entries[position - 1], entries[position])
            self._accept(self._source.spliced(swap), self._content)

    def _edit(self, path: KeyPath, value: Value, merge: bool) -> None:
        expected = edited(self._content, path, value, merge)
        first = _Pass(Document(self._source), self._usual_order, removing=False)
        source = self._source.spliced(first.splices(path, value, merge))
        # Removals get a pass of their own, as they share commas and lines with insertions.
        if first.has_removals:
            self._load(source)
            second = _Pass(Document(source), self._usual_order, removing=True)
            source = source.spliced(second.splices(path, value, merge))
        self._accept(source, expected)

    def _accept(self, source: Source, expected: Any) -> None:
        if self._load(source) != expected:
            raise unsafe_edit(source.name)
        self._source, self._content = source, expected

    def _load(self, source: Source) -> Any:
        try:
            return load(source)
        except ContentError as error:
            raise would_be_faulty(source.name, error) from None


def unsafe_edit(name: str) -> ContentError:
    """Return the refusal of an edit that would also change other values."""
    return ContentError.at(
        Location(name),
        _("This file cannot be changed safely, so nothing was written."),
        _("Write its values out one to a line, without YAML anchors (&) and aliases (*)."),
    )


def would_be_faulty(name: str, error: ContentError) -> ContentError:
    """Return the refusal of an edit after which loading the file raises `error`."""
    first = error.problems[0]
    message = _(
        "Nothing was written, as the file would be faulty afterwards: {message}",
        message=first.message,
    )
    return ContentError.at(Location(name), message, first.cure)


class _Pass:
    """Compares the document with a new value, and yields either the removals or all the rest."""

    def __init__(self, document: Document, usual_order: Sequence[str], removing: bool) -> None:
        self._document, self._usual_order, self._removing = document, usual_order, removing
        self.has_removals = False

    def splices(self, path: KeyPath, value: Value, merge: bool) -> Iterator[Splice]:
        # Follow the path as far as the file has it. What is left of it becomes nested maps.
        parent, node, keys = None, self._document.root, list(path)
        while len(keys) > 1 and (entry := _entry(node, keys[0])) and _holds(entry.value, keys[1]):
            parent, node = entry, entry.value
            del keys[0]
        for key in reversed(keys[1:]):
            value = {str(key): value}
        changes = {keys[0]: value} if keys else _changes(node, value, merge)
        if node.kind == "scalar":  # the file is empty, or has only comments
            end = len(self._document.text)
            yield end, end, block(entry for entry in changes.items() if entry[1] is not None)
        else:
            yield from self._in_collection(parent, node, changes, merge)

    def _in_collection(
        self, parent: Entry | None, node: Node, changes: dict[str | int, Value], merge: bool
    ) -> Iterator[Splice]:
        positions = {canonical_key(entry.key): n for n, entry in enumerate(node.entries)}
        added: dict[str | int, Value] = {}
        removed = set()
        for key, value in changes.items():
            position = positions.get(canonical_key(key))
            if position is None:
                if value is not None:
                    added[key] = _styled_like_last_item(node, value)
            elif value is None:
                removed.add(position)
            else:
                yield from self._in_entry(node.entries[position], value, merge, node.flow)
        if removed and self._removing:
            yield from splices.removal(self._document, parent, node, removed)
        self.has_removals |= bool(removed)
        if added and not self._removing:
            groups: dict[int, splices.NewEntries] = defaultdict(list)
            existing = [entry.key for entry in node.entries]
            for key, after in insertion_points(existing, list(added), self._usual_order):
                groups[after].append((key, added[key]))
            for after, new in groups.items():
                yield from splices.insertion(self._document, parent, node, after, new)

    def _in_entry(self, entry: Entry, value: Value, merge: bool, in_flow: bool) -> Iterator[Splice]:
        old = entry.value
        kind = (
            "map" if isinstance(value, Mapping) else "list" if isinstance(value, list) else "scalar"
        )
        unchanged = old.kind == kind == "scalar" and old.text == scalar_text(value)
        if old.kind == kind != "scalar" and (old.entries or not is_block(value)):
            merge = merge and kind == "map"
            yield from self._in_collection(entry, old, _changes(old, value, merge), merge)
        elif not (self._removing or unchanged):
            yield from splices.replacement(self._document, entry, value, in_flow)


def _entry(node: Node, key: str | int) -> Entry | None:
    wanted = canonical_key(key)
    return next((entry for entry in node.entries if canonical_key(entry.key) == wanted), None)


def _siblings(document: Document, path: KeyPath, name: str) -> tuple[list[Entry], int]:
    """Return the entries of the map that holds the path's last key, and that key's position."""
    node = document.root
    for key in path:
        if (entry := _entry(node, key)) is None:  # it comes from an alias
            raise unsafe_edit(name)
        entries, node = node.entries, entry.value
    return entries, next(n for n, sibling in enumerate(entries) if sibling is entry)


def _holds(node: Node, key: str | int) -> bool:
    """Whether the key can be put into the node. An empty `{}` is replaced instead."""
    return (
        node.kind == "list" if isinstance(key, int) else node.kind == "map" and bool(node.entries)
    )


def _changes(old: Node, value: Value, merge: bool) -> dict[str | int, Value]:
    """Return the new value of each entry that is to change, or None if it is to go."""
    changes = dict(entries_of(value))
    if merge and isinstance(value, Mapping):
        return {**dict.fromkeys(value), **changes}
    wanted = set(map(canonical_key, changes))
    return {e.key: None for e in old.entries if canonical_key(e.key) not in wanted} | changes


def _styled_like_last_item(node: Node, value: Value) -> Value:
    after_inline_item = node.kind == "list" and node.entries and node.entries[-1].value.flow
    return Inline(value) if after_inline_item and isinstance(value, Mapping) else value
