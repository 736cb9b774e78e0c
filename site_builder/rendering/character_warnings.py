"""Warns of characters that will not appear as they were typed, with their file and line."""

import html
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import islice

from site_builder.language import _
from site_builder.loading.files import MARKDOWN, YAML
from site_builder.loading.text import decode
from site_builder.model.invisible import REVERSE
from site_builder.model.problems import NOWHERE, Location, Problem
from site_builder.rendering.pdf.characters import is_decoration, missing_message

_YAML_ESCAPE = re.compile(r"\\(?:u([0-9a-fA-F]{4})|U(000[0-9a-fA-F]{5}))")
_ENTITY = re.compile(r"&#?\w{1,32};")
# What ä, ö, ü, ß, é, ², ³, § or € become when UTF-8 is opened as Windows-1252 and saved again.
_GARBLED = re.compile("Ã[¤¶¼„–œŸ©]|Â[²³§°]|â‚¬|â€[“žœ]|\ufffd")
_MAX_LINES_PER_WARNING = 10


def character_warnings(
    sources: Mapping[str, bytes], missing: Collection[str] = ()
) -> list[Problem]:
    """Find garbled and reversed text in the content, and the characters `missing` from a font."""
    lines = list(_unusual_lines(sources))
    warnings = _at(
        (where for where, line in lines if REVERSE in line),
        _(
            "This line holds the invisible character U+202E, which makes an editor show text "
            "backwards. It is left out, so what is published may read differently."
        ),
        _("Retype the line."),
    )
    warnings += _at(
        (where for where, line in lines if _GARBLED.search(line)),
        _("This line holds garbled characters, as if the file was opened in the wrong encoding."),
        _("Retype its umlauts and special signs."),
    )
    # Neither a free page nor a comment is part of a PDF.
    printed = [
        (where, line)
        for where, line in lines
        if where.file.lower().endswith(YAML) and not line.lstrip().startswith("#")
    ]
    for character in missing:
        cure = (
            _("If it says something, write that in words.")
            if is_decoration(character)
            else _("Write it another way, or use a font that has it.")
        )
        # It may also come from a template, or from the reason for a correction.
        places = [where for where, line in printed if character in line] or [NOWHERE]
        warnings += _at(places, missing_message(character), cure)
    return sorted(warnings)


def _at(places: Iterable[Location], message: str, cure: str) -> list[Problem]:
    return [Problem(where, message, cure) for where in islice(places, _MAX_LINES_PER_WARNING)]


def _unusual_lines(sources: Mapping[str, bytes]) -> Iterator[tuple[Location, str]]:
    """Yield the content's lines that are not plain ASCII, with escapes and entities resolved."""
    for file, data in sources.items():
        if not file.lower().endswith(YAML + MARKDOWN):
            continue
        text = _YAML_ESCAPE.sub(lambda match: _character(match[1] or match[2]), decode(data, file))
        text = _ENTITY.sub(lambda match: html.unescape(match[0]).strip(), text)
        for number, line in enumerate(text.split("\n"), 1):
            if not line.isascii():
                yield Location(file, number), line


def _character(code: str) -> str:
    return chr(int(code, 16)).strip()  # An escaped line break must not count as a line.
