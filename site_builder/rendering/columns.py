"""Measures a table's columns, so that decimal commas line up and long figures have room."""

from collections.abc import Callable

from site_builder.sheets.document import Cell, Table
from site_builder.sheets.typesetting import width

_FIGURE_ROLES = ("number", "gross")
_MAX_PADDING = 8
# A column is widened by one grade for each of these lengths, in characters, that it exceeds.
_GRADES = {"figures": (9, 13, 17, 24), "symbols": (7, 13, 19)}


def missing_decimals(table: Table) -> Callable[[Cell], int]:
    """Return a function that counts the decimals that a figure has fewer than its column."""
    most = {
        role: min(max(map(_decimals, _cells(table, role)), default=0), _MAX_PADDING)
        for role in _FIGURE_ROLES
    }
    return lambda cell: max(most.get(cell.role, 0) - _decimals(cell), 0)


def width_grades(table: Table) -> dict[str, int]:
    """Return by how many grades the columns of `figures` and of `symbols` must be widened."""
    figures = max(
        max((len(cell.text) - _decimals(cell) for cell in column), default=0)
        + max(map(_decimals, column), default=0)
        for column in (_cells(table, role) for role in _FIGURE_ROLES)
    )
    symbols = (width([cell.symbol]) for cell in _cells(table, "header") if cell.symbol)
    lengths = {"figures": figures, "symbols": max(symbols, default=0)}
    return {name: sum(lengths[name] > step for step in steps) for name, steps in _GRADES.items()}


def _cells(table: Table, role: str) -> list[Cell]:
    rows = (row for group in table.groups for row in group.rows)
    return [cell for row in rows for cell in row.cells if cell.role == role]


def _decimals(cell: Cell) -> int:
    return len(cell.text.partition(",")[2])
