"""Reads content files and decodes them to text."""

import codecs
import re
import unicodedata
from pathlib import Path

from site_builder.language import _
from site_builder.model import limits
from site_builder.model.invisible import without_stray_marks
from site_builder.model.problems import ContentError, Location
from site_builder.model.reasons import reason_of

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_REPLACEMENTS = {
    **dict.fromkeys("\u00a0\u202f\u2007\u2009\u2028\u2029", " "),
    **dict.fromkeys("\u00ad\x1a", ""),
}
_SIGN = r"[^\w\x00-\x7f]"
# Normalising takes quadratic time in the length of a run of accents.
_RUN_OF_SIGNS = re.compile(rf"{_SIGN}(?<!{_SIGN}{{2}}){_SIGN}{{30}}")
# What a DOS or Mac umlaut, or a word in another script, looks like when read as Windows-1252.
_OTHER_CODE_PAGE = re.compile("[„”ŠšŸ](?<=[A-Za-z].)[a-z]|[¡-ÿ]{4}")
# Lacks the rare characters whose bytes are usual in Windows-1252, such as those of ß“ or É–.
UTF_8_CHARACTER = re.compile(
    rb"[\xc2-\xc5\xc8\xcc\xce-\xd1][\x80-\xbf]|[\xe1-\xef][\x80-\xbf]{2}"
    rb"|\xf0[\x90-\xbf][\x80-\xbf]{2}"
)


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
    """Decode UTF-8, UTF-16 or Windows-1252, and normalise spaces, marks and line ends."""
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        where = Location(file, data.count(b"\n", 0, error.start) + 1)
        cure = _("Retype its umlauts and special signs, and save the file as UTF-8.")
        if not encoding and (utf_8 := UTF_8_CHARACTER.search(data)):
            line = data.count(b"\n", 0, utf_8.start()) + 1
            message = _(
                "The file has a mixed encoding: UTF-8 begins in line {line}, but a character in "
                "this line is not UTF-8.",
                line=line,
            )
            raise ContentError.at(where, message, cure) from None
        if not (text := "" if encoding else _as_windows_text(data)):
            message = _("This line holds characters in an unknown or mixed encoding.")
            raise ContentError.at(where, message, cure) from None
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii() and "\x1a" not in text:
        return text
    for character, plain in _REPLACEMENTS.items():
        text = text.replace(character, plain)
    text = without_stray_marks(text)
    return text if _RUN_OF_SIGNS.search(text) else unicodedata.normalize("NFC", text)


def _as_windows_text(data: bytes) -> str:
    """Decode Windows-1252. Return "" if the bytes suggest another code page."""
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
            _("The file cannot be read: {error}.", error=reason_of(error)),
            _("Check that it exists and is not locked by another program."),
        ) from None
    if len(data) > limits.FILE_BYTES:
        raise ContentError.at(
            Location(file, 1),
            _(
                "The file is larger than the limit of {file_bytes} MB.",
                file_bytes=limits.FILE_BYTES // 1000000,
            ),
            _("Remove what no sheet needs, or split it."),
        )
    return data
