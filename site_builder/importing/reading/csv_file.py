"""Streams the rows of a CSV file in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, suppress
from typing import IO

from site_builder.importing.reading import limits
from site_builder.importing.reading.table import Row, Table, tidy
from site_builder.importing.reading.times import is_time
from site_builder.language import N_, _
from site_builder.loading.text import UTF_8_CHARACTER, marked_encoding
from site_builder.model.problems import ContentError, Location

Opener = Callable[[], AbstractContextManager[IO[bytes]]]

_MIXED = "windows-1252-fallback"
_SAMPLE_BYTES = 64_000
_SEPARATORS = ";\t,|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[\r\n]', re.IGNORECASE)
_NOT_A_TABLE = (
    (re.compile(r"\s*\Z"), N_("The file is empty.")),
    (
        re.compile(r"\s*<"),
        N_("This is a web page (HTML or XML), probably an error page, not a table."),
    ),
    (re.compile(r'\s*\{\s*"'), N_("This is a JSON message, probably an error reply, not a table.")),
    (re.compile(r"%PDF"), N_("This is a PDF, not a table.")),
    (re.compile(r"[^\x00]*\x00"), N_("This is not a text file.")),
)


def csv_table(open_bytes: Opener, file: str, name: str) -> Table:
    with open_bytes() as stream:
        head = stream.read(_SAMPLE_BYTES)
        encoding = marked_encoding(head) or _unmarked_encoding(head, stream)
    errors = _MIXED if encoding.startswith("utf-8") else "replace"
    sample = head.decode(encoding, errors).lstrip("\ufeff")
    for pattern, message in _NOT_A_TABLE:
        if pattern.match(sample):
            raise ContentError.at(
                Location(file, 1), _(message), _("Download the table as CSV or xlsx.")
            )
    declared = _DECLARED_SEPARATOR.match(sample)
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda s: _dates_in(sample, s))

    def rows() -> Iterator[Row]:
        with open_bytes() as stream, io.TextIOWrapper(stream, encoding, errors) as text:
            for row in _rows(text, separator, file):
                if not (declared and row.line == 1):
                    yield row

    return Table(file, name, rows)


def _unmarked_encoding(head: bytes, rest: IO[bytes]) -> str:
    """Return UTF-8 if any of the file is, else cp1252. A wrong guess spoils no number."""
    block = head
    while not UTF_8_CHARACTER.search(block):
        if not (more := rest.read(1 << 20)):
            return "cp1252"
        block = block[-3:] + more
    return "utf-8"


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """Decode what is not UTF-8 as Windows-1252, as in a row that another program has added."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_MIXED, _as_windows_text)


def _dates_in(sample: str, separator: str) -> int:
    """Count the dates that `separator` splits off. Counting commas would include decimal marks."""
    count = 0
    for line in sample.splitlines()[:100]:
        with suppress(csv.Error):
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            count += sum(is_time(tidy(cell)) for cell in cells[:50]) if len(cells) > 1 else 0
    return count


def _rows(text: IO[str], separator: str, file: str) -> Iterator[Row]:
    last, exhausted, start = "", False, 1

    def lines() -> Iterator[str]:
        nonlocal last, exhausted
        while last := text.readline(limits.LINE_CHARACTERS):
            if len(last) == limits.LINE_CHARACTERS:
                raise csv.Error
            yield last
        exhausted = True

    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            if exhausted:
                raise ContentError.at(
                    Location(file, start),
                    _("A quotation mark in this row is never closed; the file may be cut off."),
                    _("Remove the mark. Otherwise: Download the file again."),
                )
            if any(map(tidy, cells)):
                yield Row(start, cells, not last.endswith("\n"))
            start = reader.line_num + 1
    except csv.Error:
        raise ContentError.at(
            Location(file, start),
            _("This row is too long to be part of a table."),
            _("Look for a quotation mark that is not closed, or download the file again."),
        ) from None
