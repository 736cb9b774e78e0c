"""A file's content as dicts, lists and strings, and what an edit should make of it."""

from collections.abc import Mapping, Sequence
from typing import Any

from site_builder.editing.key_order import canonical_key
from site_builder.editing.source import Source
from site_builder.editing.yaml_spans import decimal_parts
from site_builder.editing.yaml_text import Value, entries_of, scalar_text
from site_builder.loading import yaml_tree

# The keys and list positions that lead to a value, such as ("prices", "AP", "changes", 0).
KeyPath = Sequence[str | int]


def load(source: Source) -> Any:
    """Read the file as the loader does. An empty file is an empty map."""
    return _plain(yaml_tree.read_yaml(source.text, source.name)) or {}


def _plain(node: yaml_tree.Node) -> Any:
    if isinstance(node, yaml_tree.Scalar):
        return node.text
    if isinstance(node, yaml_tree.Map):
        return {key.text: _plain(value) for key, value in node.entries}
    scalars = [item for item in node.items if isinstance(item, yaml_tree.Scalar)]
    only_scalars = len(scalars) == len(node.items)
    decimals = decimal_parts([(item.text, item.tight) for item in scalars if only_scalars])
    items: list[Any] = []
    for position, item in enumerate(map(_plain, node.items)):
        items.append(f"{items.pop()},{item}" if position in decimals else item)
    return items


def find(content: Any, path: KeyPath) -> Any:
    """Return the value at the path, or None."""
    for key in path:
        if isinstance(content, dict):
            content = content.get(_spellings(content).get(canonical_key(key)))
        elif isinstance(content, list) and isinstance(key, int) and 0 <= key < len(content):
            content = content[key]
        else:
            return None
    return content


def edited(content: Any, path: KeyPath, value: Value, merge: bool) -> Any:
    """Return a copy of `content` with `value` at the path. None removes what is there."""
    if not path:
        return _updated(content, value, merge)
    key, rest = path[0], path[1:]
    if isinstance(key, int):
        if not isinstance(content, list) or not 0 <= key <= len(content) - bool(rest):
            raise IndexError(f"there is no list item {key}")
        items = [*content, None]
        items[key] = edited(items[key], rest, value, merge)
        return [item for item in items if item is not None]
    pairs = dict(content) if isinstance(content, dict) else {}
    key = _spellings(pairs).get(canonical_key(key), key)
    pairs[key] = edited(pairs.get(key), rest, value, merge)
    return {key: inner for key, inner in pairs.items() if inner is not None}


def _updated(old: Any, value: Value, merge: bool) -> Any:
    if isinstance(value, list):
        olds = dict(enumerate(old)) if isinstance(old, list) else {}
        return [_updated(olds.get(int(n)), item, merge=False) for n, item in entries_of(value)]
    if not isinstance(value, Mapping):
        return None if value is None else scalar_text(value)
    old = old if isinstance(old, dict) else {}
    pairs, spellings = dict(old) if merge else {}, _spellings(old)
    for key, inner in value.items():
        stored_key = spellings.get(canonical_key(key), key)
        pairs[stored_key] = _updated(old.get(stored_key), inner, merge)
    return {key: inner for key, inner in pairs.items() if inner is not None}


def _spellings(pairs: Mapping[str, Any]) -> dict[object, str]:
    return {canonical_key(key): key for key in pairs}
