"""Fits text to the fonts: PDF/A and PDF/UA forbid drawing a character that has no glyph."""

import io
import re
import unicodedata
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from fontTools.ttLib import TTFont

from site_builder.language import ENGLISH, _, current_language
from site_builder.model.problems import printable
from site_builder.rendering.pdf.log import LOG

# Controls and non-characters, which XML metadata cannot hold either.
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
# These steer line breaking and need no glyph.
_INVISIBLE = "\t\n\r\xad\u200b\u2060"
_NOT_DRAWN = {"head", "script", "style", "{http://www.w3.org/2000/svg}style"}
# Emoji, with their skin tones and key caps, and the older blocks of symbols and dingbats.
_PICTURES = re.compile(
    "[\u20e3\u231a\u231b\u23e9-\u23fa\u2600-\u27bf\u2b00-\u2bff\U0001f000-\U0001faff]"
)
_MEANINGFUL = re.compile(
    "PLUS|MINUS|MULTIPLICATION|DIVISION|EQUALS|ARROW|TRIANGLE|TREND|ASTERISK|CHECK|BALLOT|"
    "CROSS MARK|NO ENTRY|PROHIBITED|DIGIT|NUMBER|KEYCAP TEN|HUNDRED|SQUARED|CIRCLED|DOLLAR|EURO "
)
# Characters that say the same as a usual one: full-width forms, units and some emoji.
_TWINS = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | {"℃": "°C", "㎡": "m²", "㎥": "m³", "㎾": "kW", "㎿": "MW"}
    | dict(zip("➕➖✖➗✔✅⬅⬆➡⬇⌀", "+−×÷✓✓←↑→↓Ø", strict=True))
)
_DECORATION = "\0"  # marks the place of one while the text is fitted
_DECORATIONS = re.compile(" ?\0[ \0]*")
_END_OF_NUMBER, _REST_OF_NUMBER = re.compile(r"(\d[.,]?|[-−+])$"), re.compile(r"[.,]?\d")


def characters_of(fonts: Iterable[bytes]) -> frozenset[str]:
    maps = (TTFont(io.BytesIO(font), lazy=True).getBestCmap() or {} for font in fonts)
    return frozenset(chr(code) for character_map in maps for code in character_map)


def describe(character: str) -> str:
    # Unicode names its characters only in English, so other languages show the character itself.
    name = unicodedata.name(character, "unnamed").lower()
    shown = name if current_language() == ENGLISH else printable(character)
    return f"U+{ord(character):04X} ({shown})"


def without_controls(text: str) -> str:
    return _FORBIDDEN.sub("", text)


def missing_message(character: str) -> str:
    """Say what a PDF does about a character that its fonts lack."""
    sign = describe(character)
    if is_decoration(character):
        return _("The PDF's font lacks {sign}, so the PDF leaves it out.", sign=sign)
    return _("The PDF's font lacks {sign}, so the PDF shows a box in its place.", sign=sign)


def is_decoration(character: str) -> bool:
    """Whether the character is a picture that can be left out without changing the meaning."""
    return (
        _PICTURES.fullmatch(character) is not None
        and unicodedata.category(character) in ("So", "Sk", "Me", "Cn")
        and not _MEANINGFUL.search(unicodedata.name(character, ""))
    )


class TextFitter:
    """Fits text to a font, and logs a warning for each character that it lacks.

    A decoration such as an emoji is left out. Anything that could carry meaning gets a visible
    stand-in, so that no figure or statement reads as complete when it is not.
    """

    def __init__(self, available: frozenset[str]) -> None:
        self._available = available.union(_INVISIBLE)
        self._stand_in = "□" if "□" in available else "?"
        self._missing: set[str] = set()

    def fit_text(self, text: str) -> str:
        if self._available.issuperset(text):
            return text
        text = "".join(map(self._fit, unicodedata.normalize("NFC", without_controls(text))))
        return _DECORATIONS.sub(self._close_gap, text) if _DECORATION in text else text

    def fit_tree(self, element: Element) -> None:
        if element.tag in _NOT_DRAWN or not isinstance(element.tag, str):
            return
        for name, value in element.items():
            if name.startswith("data-"):  # A stylesheet prints these in header and footer.
                element.set(name, self.fit_text(value))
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
        if self._available.issuperset(twin := character.translate(_TWINS)):
            return twin
        if character not in self._missing:
            self._missing.add(character)
            LOG.warning(missing_message(character), extra={"character": character})
        return _DECORATION if is_decoration(character) else self._stand_in

    def _close_gap(self, gap: re.Match[str]) -> str:
        """Return what replaces a run of decorations and the spaces around it."""
        text, start, end = gap.string, gap.start(), gap.end()
        before, after = text[start - 1 : start], text[end : end + 1]
        in_number = _END_OF_NUMBER.search(text[max(start - 2, 0) : start])
        if not (before or after) or (in_number and _REST_OF_NUMBER.match(text, end)):
            # Without it, the text would be empty, or two numbers would read as one.
            return gap[0].replace(_DECORATION, self._stand_in)
        if not (before and after):  # The text may go on in a neighbouring element.
            outer = gap[0][-1] if before else gap[0][0]
            return " " if outer == " " or (before + after).isdigit() else ""
        return "" if after in ",.;:!?)“" or before in "(„" else " "
