"""Writes worksheets as an .xlsx file, with the same bytes each time."""

import io
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from textwrap import wrap
from typing import Any

from xlsxwriter import Workbook

from site_builder.rendering.workbook.grid import DIFFERS, FAILS, Cell, Grid, Style

_RULE = {"bottom": 1, "bottom_color": "#D9D9D9"}
_STYLES: dict[Style, dict[str, Any]] = {
    "plain": _RULE,
    "result": {**_RULE, "bold": True},
    "stated": {**_RULE, "font_color": "#595959"},
    # The frame tells an input from the rest without its colour too.
    "input": {
        "bg_color": "#FFF9DB",
        "font_color": "#0000C0",
        "border": 1,
        "border_color": "#7F7F7F",
    },
    "title": {"bold": True, "font_size": 15},
    "note": {"font_color": "#404040"},
    "warning": {"bold": True, "font_color": "#9C0006", "bg_color": "#FFC7CE"},
    "verdict": {"bold": True, "font_color": "#1E5B2A"},
    "head": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#33475B"},
    "group": {"bold": True, "bg_color": "#E4EAF0"},
}
_FAULT = {"font_color": "#9C0006", "bg_color": "#FFC7CE"}
_CHANGED = {"bg_color": "#FFC58A"}
_NUMBER_HEADS = ("Netto", "Brutto", "USt.", "Wert", "Laut", "Berechnet")
_A4, _LINE_HEIGHT, _MAX_HEIGHT = 9, 15, 409
_MAX_TEXT = 32_000  # a cell holds 32,767 characters


def xlsx_bytes(grids: Sequence[Grid], title: str, author: str, day: date, footer: str) -> bytes:
    """`day` stands in for the time of writing. `footer` must not hold a user's text."""
    file = io.BytesIO()
    book = Workbook(file, {"in_memory": True})
    created = datetime(day.year, day.month, day.day)
    book.set_properties({"title": title[:255], "author": author[:255], "created": created})
    writer = _Writer(book)
    for grid in grids:
        writer.write(grid, footer)
    book.close()
    return file.getvalue()


def _height(cells: Sequence[Cell], widths: Sequence[int]) -> float:
    """Return the height that a row's text needs, or 0 if the usual one will do.

    Excel does not fit merged rows to their text, and LibreOffice does not fit any.
    """
    size = 1.5 if cells and cells[0].style == "title" else 1
    widths = [int(sum(widths) / size)] if len(cells) == 1 else widths
    lines = 1
    for cell, width in zip(cells, widths, strict=False):
        if isinstance(text := cell.value, str) and (len(text) > width - 2 or "\n" in text):
            wrapped = (wrap(line[:_MAX_TEXT], width - 2) for line in text.split("\n"))
            lines = max(lines, sum(map(len, wrapped)))
    return min(lines * size * _LINE_HEIGHT + 2, _MAX_HEIGHT) if lines * size > 1 else 0


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._formats: dict[tuple[Style, str, bool], Any] = {}
        self._fault, self._changed = book.add_format(_FAULT), book.add_format(_CHANGED)

    def write(self, grid: Grid, footer: str) -> None:
        sheet = self._book.add_worksheet(grid.name)
        for column, width in enumerate(grid.widths):
            sheet.set_column(column, column, width)
        for row, cells in enumerate(grid.rows):
            if len(cells) == 1:
                self._span(sheet, grid, row, cells[0])
            if height := _height(cells, grid.widths):
                sheet.set_row(row, height)
            for column, cell in enumerate(cells):
                self._write_cell(sheet, row, column, cell)
        self._mark_changes(sheet, grid)
        sheet.hide_gridlines(2)
        sheet.freeze_panes(grid.head_row, 0)
        sheet.repeat_rows(grid.head_row - 1)
        if grid.prints_row_numbers:
            sheet.print_row_col_headers()
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.6, 0.6, 0.6, 0.75)
        sheet.set_footer(f"&L{footer}&C&A&RSeite &P von &N")

    def _span(self, sheet: Any, grid: Grid, row: int, cell: Cell) -> None:
        sheet.merge_range(row, 0, row, len(grid.widths) - 1, "", self._format(cell))
        if cell.style == "verdict":
            rule = {"type": "text", "criteria": "begins with", "value": "Achtung"}
            sheet.conditional_format(row, 0, row, 0, {**rule, "format": self._fault})

    def _write_cell(self, sheet: Any, row: int, column: int, cell: Cell) -> None:
        value, cell_format = cell.value, self._format(cell)
        if cell.formula:
            stored = float(value) if isinstance(value, Fraction) else value or "#N/A"
            sheet.write_formula(row, column, cell.formula, cell_format, stored)
        elif isinstance(value, Fraction):
            # XlsxWriter would write the float 9.95 as 9.949999999999999.
            number = Decimal(value.numerator) / value.denominator
            sheet.write_number(row, column, number, cell_format)
        elif value:
            # XlsxWriter takes a text between <r> and </r> for its own markup.
            text = f"{value} " if value.endswith("</r>") else value
            sheet.write_string(row, column, text[:_MAX_TEXT], cell_format)
        else:
            sheet.write_blank(row, column, None, cell_format)

    def _format(self, cell: Cell) -> Any:
        text = cell.value if isinstance(cell.value, str) else ""
        # Without the prefix, such a text would become a formula once its cell is edited.
        key = cell.style, cell.number_format, text.startswith(("=", "+", "-", "@"))
        if cell.style == "head" and text.startswith(_NUMBER_HEADS):
            key = "head", "General", False
        if key not in self._formats:
            style, number_format, is_quoted = key
            own = {"num_format": number_format, "align": "right"} if number_format else {}
            common = {"valign": "top", "text_wrap": True, "quote_prefix": is_quoted, "indent": 1}
            self._formats[key] = self._book.add_format(
                {"align": "left"} | common | own | _STYLES[style]
            )
        return self._formats[key]

    def _mark_changes(self, sheet: Any, grid: Grid) -> None:
        first, last = grid.head_row + 1, max(len(grid.rows), grid.head_row + 1)
        if column := grid.check_column:
            criteria = f'=OR({column}{first}="{DIFFERS}",{column}{first}="{FAILS}")'
            rule = {"type": "formula", "criteria": criteria, "format": self._fault}
            sheet.conditional_format(f"{column}{first}:{column}{last}", rule)
        if column := grid.input_column:
            cells = f"{column}{first}:{column}{last}"
            criteria = f"={column}{first}<>{chr(ord(column) + 1)}{first}"
            rule = {"type": "formula", "criteria": criteria, "format": self._changed}
            sheet.conditional_format(cells, rule)
            # A mean would pass over a text in silence.
            numbers_only = {"validate": "custom", "value": f"=ISNUMBER({column}{first})"}
            sheet.data_validation(
                cells, {**numbers_only, "error_message": "Bitte geben Sie eine Zahl ein."}
            )
