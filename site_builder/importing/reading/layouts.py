"""Recognises the layout of a table by its content."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Protocol

from site_builder.importing.reading import headings
from site_builder.importing.reading.bundesbank import bundesbank_table, is_bundesbank_header
from site_builder.importing.reading.column_roles import find_roles
from site_builder.importing.reading.column_table import ColumnTable
from site_builder.importing.reading.cross_table import CrossTable
from site_builder.importing.reading.flat import FlatTable
from site_builder.importing.reading.flat_header import is_flat_header
from site_builder.importing.reading.grid_shape import Shape, find_shape, split_footer, tidy_rows
from site_builder.importing.reading.headings import Entry, Origin
from site_builder.importing.reading.table import DOWNLOAD_AGAIN, Row, Table
from site_builder.importing.reading.times import date_in, read_time
from site_builder.language import _

_GENESIS_START = re.compile(r"(?:GENESIS-)?(?:Tabelle|Table): ?(?:[0-9]{3}|Tempor)", re.IGNORECASE)
_DESTATIS = re.compile(r"Statistisches Bundesamt|Federal Statistical Office|Destatis")
_CREATED = re.compile(r"(?:Stand|created|As at|Status): ?(.*)", re.IGNORECASE)
_ROWS_SEARCHED = 10


class Layout(Protocol):
    origin: Origin

    def entries(self) -> Iterator[Entry]: ...


def recognise(table: Table) -> Layout | None:
    """Return a reader for the table's layout, or None if it has no values with dates."""
    for row in islice(table.rows(), _ROWS_SEARCHED):
        if is_flat_header(row):
            return FlatTable(table, row)
    rows = tidy_rows(table)
    for position, row in enumerate(rows[:_ROWS_SEARCHED]):
        if is_bundesbank_header(row):
            return bundesbank_table(table, rows[position:])
    rows, footer = split_footer(rows)
    start = next((r.at(0) for r in rows[:_ROWS_SEARCHED] if _GENESIS_START.match(r.at(0))), "")
    if start and not footer:
        raise table.fault(
            rows[-1].line,
            _("The file is cut off: the line of underscores that ends a GENESIS table is missing."),
            _(DOWNLOAD_AGAIN),
        )
    shape = find_shape(rows)
    if shape is None:
        return None
    if start or any(_DESTATIS.search(row.at(0)) for row in footer):
        return CrossTable(table, shape, _genesis_origin(table, start, footer))
    if not _has_periods_across(shape):
        shape = _with_trimmed_header(shape)
        if roles := find_roles(shape):
            return ColumnTable(table, shape, roles, _other_origin(shape))
    return CrossTable(table, shape, _other_origin(shape))


def _genesis_origin(table: Table, start: str, footer: list[Row]) -> Origin:
    number = headings.table_number([start or f"{table.name} {table.file}"])
    created = [date_in(m[1]) for row in footer if (m := _CREATED.search(" ".join(row.cells)))]
    retrieved = next(filter(None, reversed(created)), None)
    return Origin(headings.DESTATIS, number, number[:5], retrieved=retrieved)


def _other_origin(shape: Shape) -> Origin:
    """Recognise Destatis open data by its title and headings. Other tables get no publisher."""
    names = shape.header[0].cells if len(shape.header) == len(shape.titles) == 1 else [""]
    measures = " ".join(names)
    typical = "Originalwert" in measures or ("=100" in measures and "/" in shape.body[0].at(0))
    if names[0] == "Datum" and typical:
        return Origin(headings.DESTATIS, title=shape.titles[0].at(0))
    return Origin()


def _has_periods_across(shape: Shape) -> bool:
    """Return whether months or quarters run across the top, with the years down the side."""
    times = [read_time(cell) for row in shape.header for cell in row.cells[1:]]
    return sum(1 for time in times if time and not time.year) > 1


def _with_trimmed_header(shape: Shape) -> Shape:
    """Move lines such as `Stand;01.02.2024` from the top of the header to the titles."""
    named = [n for n, row in enumerate(shape.header) if row.at(0)]
    top = named[-2] + 1 if len(named) > 1 else 0
    return Shape(shape.titles + shape.header[:top], shape.header[top:], shape.body)
