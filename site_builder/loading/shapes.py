"""Shapes of content. Each one reads a YAML node, and also describes itself as JSON Schema."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

from site_builder.language import _, translate
from site_builder.loading.fields import Entry, Fields, Reader
from site_builder.loading.yaml_tree import Map, Node, Scalar, Sequence, split_at_decimal_comma
from site_builder.model import limits
from site_builder.model.notation import NotationError
from site_builder.model.problems import nearest, quoted, suggestion

Schema = dict[str, Any]
# A shape's `expected` and `name` are marked with N_, and their German is in the accusative.

# German words that a clerk may type for a key. They are refused, and the key is suggested.
_IN_GERMAN = {
    "ab": ("from",),
    "anpassung": ("adjusts",),
    "brutto": ("gross",),
    "bis": ("until", "up_to"),
    "einheit": ("unit",),
    "mwst": ("vat",),
    "preis": ("net", "prices"),
    "quelle": ("source",),
    "rundung": ("round",),
    "ust": ("vat",),
    "verschoben": ("postponed",),
    "von": ("from",),
    "wert": ("value",),
    "werte": ("values",),
}


class Shape(Protocol):
    def read(self, node: Node, key: str, reader: Reader) -> Any:
        """Return the value of the node under `key`, or None after reporting a problem."""

    def schema(self, definitions: dict[str, Schema]) -> Schema: ...


def _wrong_shape(
    node: Node, key: str, reader: Reader, expected: str, is_text: bool = False
) -> None:
    names = {"key": quoted(key), "expected": expected}
    cure = _("Write {expected}.", expected=expected)
    if isinstance(node, Scalar):
        message = (
            _("{key} needs {expected}, but has nothing.", **names)
            if node.empty
            else _("{key} needs {expected}, but has {text}.", text=quoted(node.text), **names)
        )
        if ":" in node.text:
            cure = _("Write {expected}, with a space after each colon.", expected=expected)
    else:
        message = (
            _("{key} needs {expected}, but has a list.", **names)
            if isinstance(node, Sequence)
            else _("{key} needs {expected}, but has keys of its own.", **names)
        )
        if is_text:
            cure = _("Put text that starts with a bracket or dash, or holds a colon, in quotes.")
    reader.report(reader.locate(node), message, cure)


@dataclass(frozen=True)
class Value:
    """One scalar, which `convert` reads."""

    expected: str
    convert: Callable[[str], Any]
    json: Schema
    may_be_empty: bool = False

    def read(self, node: Node, key: str, reader: Reader) -> Any:
        if not isinstance(node, Scalar) or (node.empty and not self.may_be_empty):
            expected = translate(self.expected).replace(
                "{choices}", ", ".join(map(str, self.json.get("enum", ())))
            )
            return _wrong_shape(node, key, reader, expected, self.expected == "text")
        try:
            if len(node.text) > limits.TEXT_CHARACTERS:
                raise NotationError(
                    _(
                        "The text passes the limit of {text_characters} characters.",
                        text_characters=limits.TEXT_CHARACTERS,
                    ),
                    _("Shorten it."),
                )
            return self.convert(node.text)
        except NotationError as error:
            return reader.report(reader.locate(node), f"{key[:60]}: {error.message}", error.cure)

    def schema(self, definitions: dict[str, Schema]) -> Schema:
        return self.json


@dataclass(frozen=True)
class ListOf:
    """A list of one shape. With `decimals`, `[118,4, 119,0]` is two numbers, not four."""

    item: Shape
    expected: str
    decimals: bool = False

    def read(self, node: Node, key: str, reader: Reader) -> Any:
        if not isinstance(node, Sequence):
            return _wrong_shape(node, key, reader, translate(self.expected))
        items = _rejoin_decimals(node.items) if self.decimals else node.items
        values = [self.item.read(item, key, reader) for item in items]
        return None if any(value is None for value in values) else tuple(values)

    def schema(self, definitions: dict[str, Schema]) -> Schema:
        return {"type": "array", "items": self.item.schema(definitions)}


def _rejoin_decimals(items: list[Node]) -> list[Node]:
    runs: list[list[Any]] = []
    for item in items:
        if runs and split_at_decimal_comma(runs[-1][-1], item):
            runs[-1].append(item)
        else:
            runs.append([item])
    if any(len(run) > 2 for run in runs):
        return items  # typed without spaces, so each comma separates; the count is checked later
    return [
        Scalar(f"{run[0].text},{run[1].text}", run[0].line) if run[1:] else run[0] for run in runs
    ]


def _unique_entries(
    node: Map, reader: Reader, read_key: Callable[[Scalar, Node], Any]
) -> Iterator[tuple[Any, Scalar, Node]]:
    first_lines: dict[Any, int] = {}
    for written, value in node.entries:
        if (key := read_key(written, value)) is None:
            continue
        if key in first_lines:
            reader.report(
                reader.locate(written),
                _(
                    "{written} is stated twice, on line {first_lines} and on line {line}.",
                    written=quoted(written.text),
                    first_lines=first_lines[key],
                    line=written.line,
                ),
                _("Keep one of the two."),
            )
        else:
            first_lines[key] = written.line
            yield key, written, value


def _as_map(node: Node) -> Map | None:
    if isinstance(node, Scalar) and node.empty:
        return Map(node.line)
    return node if isinstance(node, Map) else None


@dataclass(frozen=True)
class MapOf:
    """A map whose keys the user chooses, such as ids, dates or periods."""

    key: Value
    item: Shape
    expected: str

    def read(self, node: Node, key: str, reader: Reader) -> Any:
        if (entries := _as_map(node)) is None:
            return _wrong_shape(node, key, reader, translate(self.expected))
        fields = Fields(reader.locate(node))
        for name, written, value in _unique_entries(
            entries, reader, lambda written, __: self.key.read(written, key, reader)
        ):
            fields[name] = Entry(
                self.item.read(value, written.text, reader), reader.locate(written)
            )
        fields.lost_keys = len(fields) < len(entries.entries)
        return fields

    def schema(self, definitions: dict[str, Schema]) -> Schema:
        return {"type": ["object", "null"], "additionalProperties": self.item.schema(definitions)}


@dataclass(frozen=True)
class Record:
    """A map with fixed keys, each with its shape and a line of help for the editor."""

    name: str
    keys: Mapping[str, tuple[Shape, str]]
    required: tuple[str, ...] = ()

    def read(self, node: Node, key: str, reader: Reader) -> Any:
        if (entries := _as_map(node)) is None:
            return _wrong_shape(
                node, key, reader, _("keys such as '{keys}: ...'", keys=next(iter(self.keys)))
            )
        fields = Fields(reader.locate(node))
        for name, written, value in _unique_entries(
            entries, reader, lambda written, value: self._known_key(written, value, reader, fields)
        ):
            shape = self.keys[name][0]
            fields[name] = Entry(shape.read(value, name, reader), reader.locate(written))
        for name in self.required:
            if name not in fields:
                reader.report(
                    fields.location,
                    _("{key} lacks '{name}'.", key=quoted(key), name=name),
                    _("Add '{name}:'.", name=name),
                )
        return fields

    def _known_key(
        self, written: Scalar, value: Node, reader: Reader, fields: Fields
    ) -> str | None:
        if written.text in self.keys:
            return written.text
        name = written.text.partition(":")[0]
        meant = next((key for key in _IN_GERMAN.get(name.lower(), ()) if key in self.keys), None)
        meant = meant or nearest(name, self.keys)
        # Marked as faulty, so that it is not reported as missing too.
        fields.setdefault(meant or name, Entry(None, reader.locate(written)))
        cure = suggestion(meant or name, self.keys)
        if isinstance(value, Scalar) and not value.text:
            if ":" in written.text:
                cure = _("Put a space after the colon.")
            elif not meant:
                cure = _("Inside {{ }}, a value that holds a comma needs quotes. {cure}", cure=cure)
        message = _(
            "{key} is no key of {record}.", key=quoted(written.text), record=translate(self.name)
        )
        reader.report(reader.locate(written), message, cure)
        return None

    def schema(self, definitions: dict[str, Schema]) -> Schema:
        name = self.name.split(maxsplit=1)[-1].replace(" ", "-")
        definitions[name] = {
            "type": "object" if self.required else ["object", "null"],
            "properties": {
                key: {"description": text, **shape.schema(definitions)}
                for key, (shape, text) in self.keys.items()
            },
            "additionalProperties": False,
            **({"required": list(self.required)} if self.required else {}),
        }
        return {"$ref": f"#/$defs/{name}"}


@dataclass(frozen=True)
class Either:
    """A different shape for a scalar, a list and a map."""

    scalar: Shape
    sequence: Shape | None = None
    map: Shape | None = None

    def read(self, node: Node, key: str, reader: Reader) -> Any:
        shape = {Sequence: self.sequence, Map: self.map}.get(type(node)) or self.scalar
        return shape.read(node, key, reader)

    def schema(self, definitions: dict[str, Schema]) -> Schema:
        shapes = (self.scalar, self.sequence, self.map)
        return {"anyOf": [shape.schema(definitions) for shape in shapes if shape]}


@dataclass(frozen=True)
class Then:
    """Reads `inner`, then converts a valid result with `build`, which may raise NotationError."""

    inner: Shape
    build: Callable[[Any], Any] = field(repr=False)

    def read(self, node: Node, key: str, reader: Reader) -> Any:
        count_before = reader.report_count
        value = self.inner.read(node, key, reader)
        if reader.report_count > count_before:
            return None
        try:
            return self.build(value)
        except NotationError as error:
            return reader.report(reader.locate(node), f"{key[:60]}: {error.message}", error.cure)

    def schema(self, definitions: dict[str, Schema]) -> Schema:
        return self.inner.schema(definitions)
