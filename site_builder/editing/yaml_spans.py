"""Where the entries of a YAML map stand in its text."""

from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import yaml

from site_builder.loading.yaml_tree import UntypedLoader


@dataclass
class Span:
    """One `key: value`, by offsets into the text."""

    key: str
    column: int
    start: int
    value_start: int
    end: int
    value: Any  # PyYAML's node


class Document:
    """`text` ends with a line break."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.root = yaml.compose(text, Loader=UntypedLoader)
        self._line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]

    def offset(self, mark: Any) -> int:
        return self._line_starts[int(mark.line)] + int(mark.column)

    def spans(self, mapping: Any) -> list[Span]:
        spans: list[Span] = []
        for key, value in mapping.value:
            start = self.offset(key.start_mark)
            if mapping.flow_style and spans and value.value == "" and start == spans[-1].end + 1:
                # The decimals of `25,00`, which YAML takes for a key.
                spans[-1].end = self.offset(key.end_mark)
                continue
            begins = self.offset(value.start_mark)
            spans.append(
                Span(key.value, key.start_mark.column, start, begins, self._end(value), value)
            )
        return spans

    def _end(self, node: Any) -> int:
        """A block's own end mark lies beyond the comments that follow it."""
        while isinstance(node, yaml.CollectionNode) and not node.flow_style:
            node = node.value[-1][1] if isinstance(node, yaml.MappingNode) else node.value[-1]
        return self.offset(node.end_mark)

    def line_start(self, offset: int) -> int:
        return self.text.rfind("\n", 0, offset) + 1

    def next_line(self, offset: int) -> int:
        """Where the line after an entry that ends at `offset` begins."""
        return self.text.index("\n", offset - 1) + 1
