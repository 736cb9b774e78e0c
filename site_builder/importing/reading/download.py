"""Lists the series in a downloaded file, and reads the values of one of them."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from site_builder.importing.reading import limits
from site_builder.importing.reading.cells import is_mark
from site_builder.importing.reading.containers import tables_in
from site_builder.importing.reading.headings import Entry, Heading, Origin, Part
from site_builder.importing.reading.layouts import Layout, recognise
from site_builder.importing.reading.table import DOWNLOAD_LESS, Table, tidy
from site_builder.importing.reading.values import Values, read_values
from site_builder.language import _
from site_builder.model.problems import ContentError, Location


@dataclass(frozen=True)
class Offer:
    """One series of the download."""

    heading: Heading
    origin: Origin
    location: Location
    _layout: Layout
    _heading_in_table: Heading

    def values(self) -> Values:
        """Return the values. The file is read again, so that only one series is in memory."""
        return read_values(self.heading, self._entries(), self.location.file)

    def _entries(self) -> Iterator[Entry]:
        entries = (e for e in self._layout.entries() if e.heading == self._heading_in_table)
        for count, entry in enumerate(entries):
            if count == limits.SERIES_VALUES:
                message = _(
                    "The file has more than the limit of {count} values a series.", count=count
                )
                raise ContentError.at(
                    Location(self.location.file, entry.line), message, _(DOWNLOAD_LESS)
                )
            yield entry


def read_download(path: Path) -> list[Offer]:
    file = str(path)
    if not path.is_file():
        raise ContentError.at(
            Location(file), _("There is no such file."), _("Check the file's name.")
        )
    return _offers(tables_in(lambda: path.open("rb"), file, path.name), file)


def read_reply(data: bytes, name: str) -> list[Offer]:
    return _offers(tables_in(lambda: io.BytesIO(data), name, name), name)


def _offers(tables: list[Table], file: str) -> list[Offer]:
    found = [(table, layout) for table in tables if (layout := recognise(table))]
    offers = []
    for table, layout in found:
        sheet = (Part(tidy(table.name)),) if len(found) > 1 else ()
        for heading, line in _filled_series(layout, table).items():
            named = heading._replace(parts=sheet + heading.parts)
            offers.append(Offer(named, layout.origin, Location(table.file, line), layout, heading))
    if not offers:
        raise ContentError.at(
            Location(file, 1),
            _("The file holds no values with dates."),
            _(
                "It needs a column of dates, shown as 2024-01 or 15.01.2024, and a column of "
                "numbers."
            ),
        )
    return offers


def _filled_series(layout: Layout, table: Table) -> dict[Heading, int]:
    """Return each series that has a value, with the line of its first value."""
    lines: dict[Heading, int] = {}
    for entry in layout.entries():
        if entry.heading not in lines and not is_mark(entry.text):
            if len(lines) == limits.SERIES:
                raise _too_many_series(Location(table.file, entry.line), len(lines))
            lines[entry.heading] = entry.line
    return lines


def _too_many_series(location: Location, limit: int) -> ContentError:
    message = _("The file has more than the limit of {limit} series.", limit=limit)
    return ContentError.at(location, message, _(DOWNLOAD_LESS))
