"""Keeps a YAML file's text as it is stored, and maps edits of the tidied text back onto it."""

import codecs
import re
from bisect import bisect_right
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

from site_builder.loading.text import decode, marked_encoding
from site_builder.model.problems import ContentError

# Replaces the characters from the first offset up to the second with the text.
Splice = tuple[int, int, str]

_LINE_END = re.compile(r"\r\n?|\n")
# The UTF-32 marks come first, as one of them starts like a UTF-16 mark.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


@dataclass(frozen=True)
class Source:
    """`stored` keeps the byte order mark, line ends and no-break spaces, which `text` lacks."""

    name: str
    stored: str
    encoding: str

    @classmethod
    def read(cls, data: bytes, name: str) -> "Source":
        """Decode a file, and end its last line if that lacks a line end."""
        decode(data, name)  # refuses what the loader refuses
        marked = (codec for mark, codec in _BYTE_ORDER_MARKS.items() if data.startswith(mark))
        encoding = next(marked, None) or marked_encoding(data) or "utf-8"
        try:
            source = cls(name, data.decode(encoding), encoding)
        except UnicodeDecodeError:
            source = cls(name, data.decode("cp1252"), "cp1252")
        if source.text.endswith("\n") or not source.text:
            return source
        return replace(source, stored=source.stored + source._line_end)

    @cached_property
    def text(self) -> str:
        return decode(self.stored.encode(), self.name)

    def encoded(self) -> bytes:
        """Return the bytes in the file's encoding, or in UTF-8 if that cannot hold the text."""
        with suppress(UnicodeEncodeError, ContentError):
            data = self.stored.encode(self.encoding)
            if decode(data, self.name) == self.text:
                return data
        return self.stored.encode()

    def spliced(self, splices: Iterable[Splice]) -> "Source":
        """Apply splices, whose offsets refer to `text`, to the stored text. They may overlap."""
        pieces, done = [], 0
        for start, end, new in sorted(splices, key=lambda splice: splice[:2]):
            pieces.append(self.stored[done : self._stored_offset(start)])
            pieces.append(new.replace("\n", self._line_end))
            done = max(done, self._stored_offset(end))
        return replace(self, stored="".join([*pieces, self.stored[done:]]))

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.text.split("\n"))]

    @cached_property
    def _stored_line_starts(self) -> list[int]:
        first = int(self.stored.startswith("\ufeff"))
        return [first, *(end.end() for end in _LINE_END.finditer(self.stored)), len(self.stored)]

    @cached_property
    def _line_end(self) -> str:
        first = _LINE_END.search(self.stored)
        return first[0] if first else "\n"

    def _stored_offset(self, offset: int) -> int:
        """Convert an offset in `text` to one in `stored`. Both have the same lines."""
        number = bisect_right(self.line_starts, offset) - 1
        column = offset - self.line_starts[number]
        start, end = self._stored_line_starts[number : number + 2]
        line = self.stored[start:end].rstrip("\r\n")
        if not column or line == self.text[offset - column : self.line_starts[number + 1] - 1]:
            return start + column

        # Tidying has dropped or joined characters in this line.
        def tidied_length(length: int) -> int:
            return len(decode(line[:length].encode(), self.name))

        return start + bisect_right(range(len(line) + 1), column, key=tidied_length) - 1
