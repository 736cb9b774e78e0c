"""Reads Bundesbank files: a row of keys, a row of titles, rows of metadata, then the values."""

import re

from site_builder.importing.reading import headings
from site_builder.importing.reading.column_roles import Roles
from site_builder.importing.reading.column_table import ColumnTable
from site_builder.importing.reading.grid_shape import Shape
from site_builder.importing.reading.headings import Heading, Origin, Part
from site_builder.importing.reading.table import Row, Table
from site_builder.importing.reading.times import date_in, is_time
from site_builder.language import _

_KEY = re.compile(r"BB[A-Z0-9]{2,5}\.[-\w.]+", re.IGNORECASE)
_UNIT = ("einheit", "unit")
_MULTIPLIER = ("dimension", "unit multiplier")
_UPDATED = ("stand vom", "last update")


def is_bundesbank_header(row: Row) -> bool:
    return not row.at(0) and _KEY.fullmatch(row.at(1)) is not None


def bundesbank_table(table: Table, rows: list[Row]) -> ColumnTable:
    """Build the table from `rows`, which must begin with the row of keys."""
    keys = rows[0]
    start = next((n for n, row in enumerate(rows) if row.at(0)[:1].isdigit()), len(rows))
    # Excel turns 1948-07 into Jul 48.
    start = next((n for n, row in enumerate(rows[:start]) if is_time(row.at(0))), start)
    metadata = {row.at(0).lower(): row for row in reversed(rows[1:start])}

    def stated(names: tuple[str, ...], column: int) -> str:
        return next((metadata[name].at(column) for name in names if name in metadata), "")

    def heading(column: int) -> Heading:
        title, unit = stated(("",), column), stated(_UNIT, column)
        if (multiplier := stated(_MULTIPLIER, column)).lower() not in ("", "eins", "one"):
            unit = f"{multiplier} {unit}"
        rate = headings.names_change(title)
        base = None if rate else headings.base_year(f"{unit} {title}")
        return Heading((Part(title, keys.at(column)),), "" if base else unit, base, rate)

    values = {
        n: n + 1 if keys.at(n + 1).endswith("_FLAGS") else None
        for n, key in enumerate(keys.cells)
        if _KEY.fullmatch(key) and not key.endswith("_FLAGS")
    }
    body = rows[start:]
    for row in body[-1:]:
        if row.unterminated and row.at(0) and len(row.cells) < len(keys.cells):
            raise table.misaligned(row, _("its last row has fewer cells than the header"))
    return ColumnTable(
        table,
        Shape([], [keys], body),
        Roles(0, None, None, None, [], values),
        Origin(headings.BUNDESBANK, retrieved=date_in(stated(_UPDATED, 1))),
        {n: heading(n) for n in values},
    )
