"""Reads a PDF's tag tree, and the text that is drawn for each tag."""

import io
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pikepdf
from pikepdf.settings import set_qpdf_limits

from site_builder.releasing.signing.revisions import signed_length

_MAX_STREAM_BYTES = 100_000_000
_MAX_PAGE_BYTES = 10_000_000
_MAX_MAPPING_BYTES = 1_000_000
_CODE_AND_TEXT = re.compile(rb"<(\w{2,4})>\s*<(\w*)>")


class _Pages:
    """Parses a page only when its text is asked for, as the prices are on the first pages."""

    def __init__(self, pdf: pikepdf.Pdf, check_time: Callable[[], None]) -> None:
        self._pdf = pdf  # its objects are valid only while it is referred to
        self.check_time = check_time
        self._texts: dict[tuple[int, int], dict[int, str]] = {}

    def text(self, holder: Any, mark: int) -> str:
        """Return the text of one piece of marked content on a page or in a form."""
        if holder.objgen not in self._texts:
            self._texts[holder.objgen] = self._marked_texts(holder)
        return self._texts[holder.objgen].get(mark, "")

    def _marked_texts(self, holder: Any) -> dict[int, str]:
        size = 0
        for stream in _items(holder.get("/Contents", holder)):
            if (size := size + len(stream.read_bytes())) > _MAX_PAGE_BYTES:
                raise ValueError("too large for a page")
        fonts = holder["/Resources"].get("/Font", {})
        characters = {name: self._characters(font) for name, font in fonts.items()}
        texts: dict[int, str] = defaultdict(str)
        open_marks, saved_fonts = [-1], [""]
        for instruction in pikepdf.parse_content_stream(holder, "BDC BMC EMC q Q Tf Tj TJ"):
            self.check_time()
            operator = str(instruction.operator)
            operands: Any = instruction.operands
            if operator in ("BDC", "BMC"):
                has_mark = isinstance(operands[-1], pikepdf.Dictionary) and "/MCID" in operands[-1]
                open_marks.append(int(operands[-1]["/MCID"]) if has_mark else open_marks[-1])
            elif operator == "EMC":
                open_marks.pop()
            elif operator == "q":
                saved_fonts.append(saved_fonts[-1])
            elif operator == "Q":
                saved_fonts.pop()
            elif operator == "Tf":
                saved_fonts[-1] = str(operands[0])
            else:
                parts = _items(operands[0])
                codes = b"".join(bytes(part) for part in parts if isinstance(part, pikepdf.String))
                texts[open_marks[-1]] += _decode(codes, characters[saved_fonts[-1]])
        return texts

    def _characters(self, font: Any) -> dict[bytes, str]:
        """Return the text for each of a font's codes. Both PDF engines list them one by one."""
        self.check_time()
        mapping = font["/ToUnicode"].read_bytes() if "/ToUnicode" in font else b""
        characters = {}
        for part in mapping[:_MAX_MAPPING_BYTES].split(b"beginbfchar")[1:]:
            for digits in _CODE_AND_TEXT.findall(part.partition(b"endbfchar")[0]):
                code, text = (bytes.fromhex(number.decode()) for number in digits)
                characters[code] = text.decode("utf-16-be", "replace")
        return characters


@dataclass(eq=False)
class Tag:
    """A structure element, such as a table, a row or a cell."""

    _element: Any
    _page: Any
    _pages: _Pages

    @cached_property
    def role(self) -> str:
        return str(self._element.get("/S", "/"))[1:]

    @cached_property
    def children(self) -> list["Tag"]:
        return [part for part in self._parts() if isinstance(part, Tag)]

    @cached_property
    def text(self) -> str:
        """All text that is drawn for this tag, with one space between its pieces."""
        pieces = (p.text if isinstance(p, Tag) else self._pages.text(*p) for p in self._parts())
        return " ".join(" ".join(pieces).split())

    def span(self, name: str) -> int:
        """Return a cell's "RowSpan" or "ColSpan"."""
        groups = _items(self._element.get("/A", {}))
        return max((int(group.get(f"/{name}", 1)) for group in groups), default=1)

    def _parts(self) -> Iterator["Tag | tuple[Any, int]"]:
        for kid in _items(self._element["/K"]) if "/K" in self._element else ():
            self._pages.check_time()
            if not isinstance(kid, pikepdf.Dictionary):
                yield self._page, int(kid)
            elif "/MCID" in kid:
                yield kid.get("/Stm", kid.get("/Pg", self._page)), int(kid["/MCID"])
            elif "/S" in kid:
                yield Tag(kid, kid.get("/Pg", self._page), self._pages)


def read_tags(pdf: bytes, check_time: Callable[[], None]) -> Tag:
    """Return the root of the tag tree as it was signed.

    It is read on demand. `check_time` is called often, and may raise an error to stop the reading.
    """
    # A few kilobytes can expand to gigabytes. This setting holds for the whole process.
    set_qpdf_limits(flate_max_memory=_MAX_STREAM_BYTES, run_length_max_memory=_MAX_STREAM_BYTES)
    document = pikepdf.open(io.BytesIO(pdf[: signed_length(pdf)]))
    return Tag(document.Root["/StructTreeRoot"], None, _Pages(document, check_time))


def _decode(codes: bytes, characters: dict[bytes, str]) -> str:
    width = len(next(iter(characters), b"00"))
    return "".join(characters.get(codes[n : n + width], "?") for n in range(0, len(codes), width))


def _items(value: Any) -> list[Any]:
    """Return an array's objects, or a single object as a list."""
    return list(value) if isinstance(value, pikepdf.Array) else [value]
