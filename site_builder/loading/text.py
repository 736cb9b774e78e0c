"""Reads content files and decodes them to text."""

import codecs
import re
import unicodedata
from pathlib import Path

from site_builder.model import limits
from site_builder.model.problems import ContentError, Location

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_REPLACEMENTS = {
    **dict.fromkeys("\u00a0\u202f\u2007\u2009\u2028\u2029", " "),
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\u00ad\x1a", ""),
}
_SIGN = r"[^\w\x00-\x7f]"
# Normalising takes quadratic time in the length of a run of accents.
_RUN_OF_SIGNS = re.compile(rf"{_SIGN}(?<!{_SIGN}{{2}}){_SIGN}{{30}}")
# What a DOS or Mac umlaut, or a word in another script, looks like when read as Windows-1252.
_OTHER_CODE_PAGE = re.compile("[„”ŠšŸ](?<=[A-Za-z].)[a-z]|[¡-ÿ]{4}")


def marked_encoding(head: bytes) -> str | None:
    """Detect UTF-16, UTF-32 or a byte order mark from a file's first bytes; otherwise None."""
    for mark, encoding in _MARKED_ENCODINGS:
        if head.startswith(mark):
            return encoding
    sample = head[:200]
    if sample.count(0) > len(sample) // 3:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    return None


def decode(data: bytes, file: str) -> str:
    """Decode UTF-8, UTF-16 or Windows-1252, and normalise spaces and line ends."""
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        text = "" if encoding else _as_windows_text(data)
        if not text:
            raise ContentError.at(
                Location(file, data.count(b"\n", 0, error.start) + 1),
                "This line holds characters in an unknown or mixed encoding.",
                "Retype its umlauts and special signs, and save the file as UTF-8.",
            ) from None
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii() and "\x1a" not in text:
        return text
    for character, plain in _REPLACEMENTS.items():
        text = text.replace(character, plain)
    return text if _RUN_OF_SIGNS.search(text) else unicodedata.normalize("NFC", text)


def _as_windows_text(data: bytes) -> str:
    """Decode Windows-1252. Return "" if the bytes suggest UTF-8 umlauts or another code page."""
    if any(letter.encode() in data for letter in "äöüÄÖÜß€"):
        return ""
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        return ""
    return "" if _OTHER_CODE_PAGE.search(text) else text


def read_bytes(path: Path, file: str) -> bytes:
    """Read a file within the size limit. `file` is its name in messages."""
    try:
        with path.open("rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise ContentError.at(
            Location(file, 1),
            f"The file cannot be read: {error.strerror}.",
            "Check that it exists and is not locked by another program.",
        ) from None
    if len(data) > limits.FILE_BYTES:
        raise ContentError.at(
            Location(file, 1),
            f"The file is larger than the limit of {limits.FILE_BYTES // 1_000_000} MB.",
            "Remove what no sheet needs, or split it.",
        )
    return data
