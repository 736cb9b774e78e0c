"""Finds the parts of a table that is laid out for people: titles, header, body and footer."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from site_builder.importing.reading import limits
from site_builder.importing.reading.cells import is_number, is_value
from site_builder.importing.reading.table import Row, Table, WorkbookNumber, tidy, too_many_cells
from site_builder.importing.reading.times import is_time

_END_OF_DATA = re.compile(r"_{5,}")
_MAX_ROWS_ABOVE = 200


@dataclass(frozen=True)
class Shape:
    titles: list[Row]
    header: list[Row]
    body: list[Row]

    def heading_of(self, column: int) -> str:
        return " ".join(filter(None, (row.at(column) for row in self.header)))

    def column(self, column: int) -> list[str]:
        """Return the non-empty cells of a column of the body."""
        return [cell for row in self.body if (cell := row.at(column))]


def mostly(test: Callable[[str], bool], cells: list[str]) -> bool:
    """Return whether at least half the cells pass, so that one bad cell can still be reported."""
    return bool(cells) and 2 * sum(map(test, cells)) >= len(cells)


def tidy_rows(table: Table) -> list[Row]:
    """Return all rows, without comment lines and without blank columns at the left."""
    rows: list[Row] = []
    width = 0
    for row in table.rows():
        cells = [cell if isinstance(cell, WorkbookNumber) else tidy(cell) for cell in row.cells]
        width = max(width, len(cells))
        if width * len(rows) > limits.TABLE_CELLS:
            raise too_many_cells(table.file, row.line)
        if any(cells) and not cells[0].startswith("# "):
            rows.append(row._replace(cells=cells))
    margin = min((next(n for n, cell in enumerate(row.cells) if cell) for row in rows), default=0)
    return [row._replace(cells=row.cells[margin:]) for row in rows] if margin else rows


def split_footer(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """Split the rows at the line of underscores with which GENESIS ends its data."""
    end = next((n for n, row in enumerate(rows) if _END_OF_DATA.fullmatch(row.at(0))), len(rows))
    return rows[:end], rows[end:]


def find_shape(rows: list[Row]) -> Shape | None:
    """Split the rows into titles, header and body. Return None if no value has a date."""
    dated_columns: set[int] = set()
    for position, row in enumerate(rows[:_MAX_ROWS_ABOVE]):
        times = [n for n, cell in enumerate(row.cells) if is_time(cell)]
        values = [n for n, cell in enumerate(row.cells) if is_value(cell)]
        if _is_time_header(row, times):
            dated_columns.update(times)
        elif times and (beside := [n for n in values if n != times[0]]):
            after = [n for n in beside if n > times[0]]
            return _shape_around(rows, position, (after or beside)[-1], times[0])
        elif row.at(0) and (under := [n for n in values if n in dated_columns]):
            return _shape_around(rows, position, under[0], None)
    return None


def _is_time_header(row: Row, times: list[int]) -> bool:
    """Return whether the row lists periods, such as `;;2023;2024` or `Jahr;Januar;Februar`."""
    if not times or times[0] == 0:
        return False
    return not any(is_value(cell) and not is_time(cell) for cell in row.cells)


def _shape_around(rows: list[Row], first: int, value_column: int, time_column: int | None) -> Shape:
    def is_data(row: Row) -> bool:
        """Accept a date or a value alone, so that a faulty row is not taken for a heading."""
        if time_column is None or not row.at(time_column):
            return False
        cell = row.at(value_column)
        return is_time(row.at(time_column)) or (is_number(cell) and not is_time(cell))

    def is_header(row: Row) -> bool:
        return any(row.cells[1:])

    start = first
    while start and is_data(rows[start - 1]):
        start -= 1
    # Rows with a single cell between header and values are section headings of the body.
    end = start
    while end and not is_header(rows[end - 1]):
        end -= 1
    end = top = end or start
    while top and is_header(rows[top - 1]):
        top -= 1
    return Shape(rows[:top], rows[top:end], rows[end:])
