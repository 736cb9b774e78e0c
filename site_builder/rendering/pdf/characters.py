"""Fits text to the fonts: PDF/A and PDF/UA forbid drawing a character that has no glyph."""

import io
import re
import unicodedata
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from fontTools.ttLib import TTFont

# Controls and non-characters, which XML metadata cannot hold either.
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
# These steer line breaking and need no glyph.
_INVISIBLE = "\t\n\r\xad\u200b\u2060"
_NOT_DRAWN = {"head", "script", "style", "{http://www.w3.org/2000/svg}style"}


def characters_of(fonts: Iterable[bytes]) -> frozenset[str]:
    maps = (TTFont(io.BytesIO(font), lazy=True).getBestCmap() or {} for font in fonts)
    return frozenset(chr(code) for character_map in maps for code in character_map)


def describe(character: str) -> str:
    return f"U+{ord(character):04X} ({unicodedata.name(character, 'unnamed').lower()})"


def without_controls(text: str) -> str:
    return _FORBIDDEN.sub("", text)


class TextFitter:
    """Puts a visible stand-in where the fonts lack a character, and lists those in `missing`."""

    def __init__(self, available: frozenset[str]) -> None:
        self._available = available.union(_INVISIBLE)
        self.stand_in = "□" if "□" in available else "?"
        self.missing: set[str] = set()

    def fit_text(self, text: str) -> str:
        if self._available.issuperset(text):
            return text
        return "".join(map(self._fit, unicodedata.normalize("NFC", without_controls(text))))

    def fit_tree(self, element: Element) -> None:
        if element.tag in _NOT_DRAWN or not isinstance(element.tag, str):
            return
        element.text = element.text and self.fit_text(element.text)
        for child in element:
            self.fit_tree(child)
            child.tail = child.tail and self.fit_text(child.tail)

    def _fit(self, character: str) -> str:
        if character in self._available:
            return character
        category = unicodedata.category(character)
        if category.startswith("Z"):
            return " "
        if category == "Cf" or "\ufe00" <= character <= "\ufe0f":
            return ""
        self.missing.add(character)
        return self.stand_in
