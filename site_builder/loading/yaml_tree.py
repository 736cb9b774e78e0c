"""Parses YAML into a tree of nodes with line numbers. Scalars stay text: no type is guessed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml

from site_builder.language import _
from site_builder.loading.yaml_errors import explain_syntax_error
from site_builder.model import limits
from site_builder.model.invisible import without_stray_marks
from site_builder.model.problems import ContentError, Location, quoted

UntypedLoader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(slots=True)
class Scalar:
    text: str
    line: int
    plain: bool = True  # not in quotes
    # Inside [] or {}: it follows the scalar before it with only a comma between.
    tight: bool = False

    @property
    def empty(self) -> bool:
        return self.plain and self.text in ("", "~", "null")


@dataclass(slots=True)
class Sequence:
    line: int
    items: list["Node"] = field(default_factory=list)


@dataclass(slots=True)
class Map:
    line: int
    entries: list[tuple[Scalar, "Node"]] = field(default_factory=list)


Node = Scalar | Sequence | Map


def read_yaml(text: str, file: str) -> Node:
    if match := _CONTROL_CHARACTER.search(text):
        raise _control_character(match[0], Location(file, text.count("\n", 0, match.start()) + 1))
    # A rough count first, as parsing that many values takes a second.
    if 2 * (text.count(": ") + text.count(":\n")) + text.count(",") > limits.YAML_NODES:
        raise _too_many_values(Location(file, 1))
    try:
        return _Composer(yaml.parse(text, Loader=UntypedLoader), file).document()
    except yaml.MarkedYAMLError as error:
        raise ContentError([explain_syntax_error(error, text, file)]) from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise ContentError.at(
            Location(file, 1),
            _("The file is not readable as YAML: {error}.", error=quoted(str(error))),
            _("Remove unusual characters, and save it as UTF-8."),
        ) from None


def _too_many_values(location: Location) -> ContentError:
    return ContentError.at(
        location,
        _(
            "The file passes the limit of {yaml_nodes} values or {file_bytes} characters, with "
            "each alias written out.",
            yaml_nodes=limits.YAML_NODES,
            file_bytes=limits.FILE_BYTES,
        ),
        _("Remove what no sheet needs, or use fewer aliases."),
    )


def _control_character(character: str, location: Location) -> ContentError:
    return ContentError.at(
        location,
        _("This line holds the invisible character U+{character:04X}.", character=ord(character)),
        _("Retype the line, and save the file as plain text in UTF-8."),
    )


class _Composer:
    """Builds the tree from parser events, within the limits on size and depth."""

    def __init__(self, events: Iterator[Any], file: str) -> None:
        self._events, self._file = events, file
        self._anchors: dict[str, tuple[Node, int, int]] = {}
        self._nodes = self._characters = 0
        self._scalar_end = -2

    def _error(self, event: Any, message: str, cure: str) -> ContentError:
        return ContentError.at(Location(self._file, event.start_mark.line + 1), message, cure)

    def document(self) -> Node:
        root: Node | None = None
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                node = self._node(event, 0)
                if root is None:
                    root = node
                elif not (isinstance(node, Scalar) and node.empty):
                    raise self._error(
                        event, _("A second document begins here."), _("Remove the '---' above.")
                    )
        return root or Scalar("", 1)

    def _count(self, event: Any, nodes: int, characters: int) -> None:
        self._nodes += nodes
        self._characters += characters
        if self._nodes > limits.YAML_NODES or self._characters > limits.FILE_BYTES:
            raise _too_many_values(Location(self._file, event.start_mark.line + 1))

    def _node(self, event: Any, depth: int) -> Node:
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(
                    event,
                    _(
                        "{value} refers to no finished '&' anchor above.",
                        value=quoted(f"*{event.anchor}"),
                    ),
                    _("Put text that starts with '*' in quotes."),
                )
            node, nodes, characters = self._anchors[event.anchor]
            self._count(event, nodes, characters)
            return node
        if event.tag:
            raise self._error(
                event,
                _("YAML tags such as {tag} are not read.", tag=quoted(event.tag)),
                _("Remove it, or put text that starts with '!' in quotes."),
            )
        if depth > limits.YAML_DEPTH:
            raise self._error(
                event,
                _(
                    "The file is nested deeper than the limit of {yaml_depth} levels.",
                    yaml_depth=limits.YAML_DEPTH,
                ),
                _("Check its brackets and indentation."),
            )
        nodes, characters = self._nodes, self._characters
        if isinstance(event, yaml.ScalarEvent):
            node = self._scalar(event)
        else:
            node = self._collection(event, depth)
        if event.anchor:
            self._anchors[event.anchor] = (node, self._nodes - nodes, self._characters - characters)
        return node

    def _scalar(self, event: Any) -> Scalar:
        self._count(event, 1, len(event.value))
        line = event.start_mark.line + 1
        if event.style == '"' and (match := _CONTROL_CHARACTER.search(event.value)):
            raise _control_character(match[0], Location(self._file, line))
        tight = event.start_mark.index == self._scalar_end + 1
        if event.value:
            self._scalar_end = event.end_mark.index
        # An escape such as "\u200f" gets past the cleaning of the file's text.
        return Scalar(without_stray_marks(event.value), line, not event.style, tight)

    def _collection(self, start: Any, depth: int) -> Node:
        self._count(start, 1, 0)
        parts = []
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            parts.append(self._node(event, depth + 1))
        line = start.start_mark.line + 1
        if isinstance(start, yaml.SequenceStartEvent):
            return Sequence(line, parts)
        entries: list[tuple[Scalar, Node]] = []
        inherited: list[tuple[Scalar, Node]] = []
        for key, value in zip(parts[::2], parts[1::2], strict=True):
            if not isinstance(key, Scalar):
                raise self._error(
                    start,
                    _("A bracket stands where a key should."),
                    _("Put text that starts with '{{' or '[' in quotes."),
                )
            if key.text == "<<" and key.plain and (merged := _merged_entries(value)):
                inherited += merged
            elif start.flow_style and entries and (whole := _rejoined(entries[-1][1], key, value)):
                entries[-1] = (entries[-1][0], whole)
            else:
                entries.append((key, value))
        if inherited:
            own = {key.text for key, _ in entries}
            first_wins = {key.text: (key, value) for key, value in reversed(inherited)}
            entries[:0] = [entry for name, entry in reversed(first_wins.items()) if name not in own]
        return Map(line, entries)


def _merged_entries(value: Node) -> list[tuple[Scalar, Node]]:
    sources = value.items if isinstance(value, Sequence) else [value]
    return [entry for source in sources if isinstance(source, Map) for entry in source.entries]


def split_at_decimal_comma(before: Node, after: Node) -> bool:
    """Whether YAML made two scalars out of what may have been one number, such as `41,20`."""
    return (
        isinstance(before, Scalar)
        and isinstance(after, Scalar)
        and before.plain
        and after.plain
        and after.tight
        and before.text[-1:].isdigit()
        and after.text[:1].isdigit()
    )


def _rejoined(before: Node, key: Scalar, value: Node) -> Scalar | None:
    """Rejoin a decimal comma: YAML parses `{value: 41,20}` as the value 41 and a key 20."""
    if isinstance(before, Scalar) and isinstance(value, Scalar) and not value.text:
        joined = f"{before.text},{key.text}"
        if split_at_decimal_comma(before, key) and len(joined) <= limits.FORMULA_CHARACTERS:
            return Scalar(joined, before.line)
    return None
