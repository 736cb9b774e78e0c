"""Reads a PDF's tag tree, and the text that is drawn for each tag."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pikepdf

from site_builder.releasing.signing.revisions import read_signed_revision

_MAX_PAGE_BYTES = 10_000_000
_MAX_MAPPING_BYTES = 1_000_000
_CODE_AND_TEXT = re.compile(rb"<(\w{2,4})>\s*<(\w*)>")


class _Pages:
    """Parses a page only when its text is asked for, as the prices are on the first pages."""

    def __init__(self, check_time: Callable[[], None]) -> None:
        self.check_time = check_time
        self._texts: dict[int, dict[int, str]] = {}

    def text(self, holder: Any, mark: int) -> str:
        """Return the text of one piece of marked content on a page or in a form."""
        if id(holder) not in self._texts:
            self._texts[id(holder)] = self._marked_texts(holder)
        return self._texts[id(holder)].get(mark, "")

    def _marked_texts(self, holder: Any) -> dict[int, str]:
        fonts = _entry(holder["/Resources"], "/Font", {})
        characters = {name: self._characters(fonts[name]) for name in fonts}
        texts: dict[int, str] = defaultdict(str)
        open_marks, saved_fonts = [-1], [""]
        for operator, operands in _instructions(holder):
            self.check_time()
            if operator in ("BDC", "BMC"):
                properties: Any = (
                    operands[-1] if isinstance(operands[-1], pikepdf.Dictionary) else {}
                )
                open_marks.append(int(properties.get("/MCID", open_marks[-1])))
            elif operator == "EMC":
                open_marks.pop()
            elif operator == "q":
                saved_fonts.append(saved_fonts[-1])
            elif operator == "Q":
                saved_fonts.pop()
            elif operator == "Tf":
                saved_fonts[-1] = str(operands[0])
            else:
                parts = operands[0] if operator == "TJ" else operands
                codes = b"".join(bytes(part) for part in parts if isinstance(part, pikepdf.String))
                texts[open_marks[-1]] += _decode(codes, characters[saved_fonts[-1]])
        return texts

    def _characters(self, font: Any) -> dict[bytes, str]:
        """Return the text for each of a font's codes. Both PDF engines list them one by one."""
        self.check_time()
        mapping = font["/ToUnicode"].data[:_MAX_MAPPING_BYTES] if "/ToUnicode" in font else b""
        listed = b"".join(
            part.partition(b"endbfchar")[0] for part in mapping.split(b"beginbfchar")[1:]
        )
        return {
            bytes.fromhex(code.decode()): bytes.fromhex(text.decode()).decode(
                "utf-16-be", "replace"
            )
            for code, text in _CODE_AND_TEXT.findall(listed)
        }


@dataclass(eq=False)
class Tag:
    """A structure element, such as a table, a row or a cell."""

    _element: Any
    _page: Any
    _pages: _Pages

    @property
    def role(self) -> str:
        return str(_entry(self._element, "/S", "/"))[1:]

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
        groups = (
            group for group in _items(_entry(self._element, "/A", [])) if isinstance(group, dict)
        )
        return max((int(_entry(group, f"/{name}", 1)) for group in groups), default=1)

    def _parts(self) -> Iterator["Tag | tuple[Any, int]"]:
        for kid in _items(_entry(self._element, "/K", [])):
            self._pages.check_time()
            if not isinstance(kid, dict):
                yield self._page, int(kid)
            elif "/MCID" in kid:
                yield _entry(kid, "/Stm", _entry(kid, "/Pg", self._page)), int(kid["/MCID"])
            elif "/S" in kid:
                yield Tag(kid, _entry(kid, "/Pg", self._page), self._pages)


def read_tags(pdf: bytes, check_time: Callable[[], None]) -> Tag:
    """Return the root of the tag tree as it was signed.

    It is read on demand. `check_time` is called often, and may raise an error to stop the reading.
    """
    return Tag(read_signed_revision(pdf).root["/StructTreeRoot"], None, _Pages(check_time))


def _instructions(holder: Any) -> Iterator[tuple[str, Any]]:
    """Yield the operators that concern text, with their operands.

    pyHanko reads the file, as it bounds what a stream may expand to. But it cannot parse a page.
    """
    content = b""
    for part in _items(_entry(holder, "/Contents", holder)):
        content += part.data + b"\n"
        if len(content) > _MAX_PAGE_BYTES:
            raise ValueError("too large for a page")
    with pikepdf.new() as scratch:
        stream = scratch.make_stream(content)
        for instruction in pikepdf.parse_content_stream(stream, "BDC BMC EMC q Q Tf Tj TJ"):
            yield str(instruction.operator), instruction.operands


def _decode(codes: bytes, characters: dict[bytes, str]) -> str:
    width = len(next(iter(characters), b"00"))
    return "".join(characters.get(codes[n : n + width], "?") for n in range(0, len(codes), width))


def _entry(dictionary: Any, key: str, default: Any) -> Any:
    """Like `get`, which in pyHanko does not follow references."""
    return dictionary[key] if key in dictionary else default  # noqa: SIM401


def _items(value: Any) -> list[Any]:
    """Return an array's objects, or a single object as a list."""
    return [item.get_object() for item in value] if isinstance(value, list) else [value]
