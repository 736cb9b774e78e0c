"""Finds each table cell's headers, by the rules of HTML's scope, colspan and rowspan."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, product
from typing import Any

PDF_SCOPES = {"col": "/Column", "colgroup": "/Column", "row": "/Row", "rowgroup": "/Row"}


@dataclass(eq=False, slots=True)
class GridCell:
    """`tag` is the engine's structure element. `scope` is empty for a data cell."""

    tag: Any
    scope: str
    row_span: int = 1
    column_span: int = 1
    # Set by `place`.
    section: int = 0
    rows: range = range(0)
    columns: range = range(0)


def place(sections: Iterable[Sequence[Sequence[GridCell]]]) -> list[GridCell]:
    """Give the cells their positions and return them. A section is the head or a group of rows."""
    cells = []
    taken: set[tuple[int, int]] = set()
    end = 0
    for number, rows in enumerate(sections):
        start, end = end, end + len(rows)
        for y, row in enumerate(rows, start):
            x = 0
            for cell in row:
                while (y, x) in taken:
                    x += 1
                cell.section = number
                cell.rows = range(y, min(y + cell.row_span, end))
                cell.columns = range(x, x + cell.column_span)
                taken.update(product(cell.rows, cell.columns))
                cells.append(cell)
    return cells


def with_headers(cells: Sequence[GridCell]) -> Iterator[tuple[GridCell, list[GridCell]]]:
    """Yield each placed cell with its row headers and then its column headers, outermost first."""
    data_rows = {cell.rows.start for cell in cells if not cell.scope}
    # Row headers are looked up by row, so that a long table does not take quadratic time.
    shared_headers = [cell for cell in cells if cell.scope not in ("", "row")]
    by_row: defaultdict[int, list[GridCell]] = defaultdict(list)
    for cell in cells:
        for y in cell.rows if cell.scope == "row" else ():
            by_row[y].append(cell)
    for cell in cells:
        candidates = dict.fromkeys(chain(shared_headers, *(by_row[y] for y in cell.rows)))
        found = [header for header in candidates if header is not cell and _covers(header, cell)]
        current = [old for old in found if not any(_replaces(new, old, data_rows) for new in found)]
        yield cell, sorted(current, key=lambda header: header.scope.startswith("col"))


def _covers(header: GridCell, cell: GridCell) -> bool:
    if header.scope.startswith("col"):
        above = header.rows.stop <= cell.rows.start and header.section in (0, cell.section)
        return above and _overlap(header.columns, cell.columns)
    if header.scope == "rowgroup" and len(header.rows) == 1:
        return header.section == cell.section and header.rows.start <= cell.rows.start
    before = not cell.scope or header.columns.start < cell.columns.start
    return before and _overlap(header.rows, cell.rows)


def _replaces(later: GridCell, earlier: GridCell, data_rows: set[int]) -> bool:
    """Return whether `later` is the next subheading of the same kind, which ends `earlier`."""
    return (
        later.scope == earlier.scope != "row"
        and (later.section, later.columns) == (earlier.section, earlier.columns)
        and not data_rows.isdisjoint(range(earlier.rows.start, later.rows.start))
    )


def _overlap(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop
