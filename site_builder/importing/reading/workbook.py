"""Reads the visible worksheets of an xlsx workbook as text."""

import re
import warnings
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import IO, Any

from site_builder.importing.reading import limits
from site_builder.importing.reading.table import Row, Table, WorkbookNumber, too_many_cells
from site_builder.language import _
from site_builder.model.problems import ContentError, Location

_FORMAT_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.')


def worksheets(stream: IO[bytes], file: str) -> list[Table]:
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = dict(_filled_sheets(stream, file))
    except ContentError:
        raise
    except Exception:
        # openpyxl has no error type of its own for a damaged part.
        raise ContentError.at(
            Location(file, 1),
            _("The workbook is damaged."),
            _("Open it in Excel and save it again, or download it again."),
        ) from None
    return [
        Table(file if len(sheets) == 1 else f"{file}[{name}]", name, rows.__iter__, True)
        for name, rows in sheets.items()
    ]


def _filled_sheets(stream: IO[bytes], file: str) -> Iterator[tuple[str, list[Row]]]:
    from openpyxl import load_workbook  # slow to load, and most downloads are CSV

    book = load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    cells_read = cells_kept = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        # The size that a sheet declares is often wrong.
        sheet.reset_dimensions()
        rows = []
        for line, cells in enumerate(sheet.iter_rows(), 1):
            texts = [_text(cell) for cell in cells]
            while texts and not texts[-1].strip():
                texts.pop()
            cells_read += len(cells) or 1
            cells_kept += len(texts)
            if cells_read > limits.WORKBOOK_CELLS or cells_kept > limits.TABLE_CELLS:
                raise too_many_cells(file, line)
            if texts:
                rows.append(Row(line, texts))
        if rows:
            yield sheet.title, rows


def _text(cell: Any) -> str:
    """Return the cell as text. Its number format can add trailing zeros, but never rounds."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    # Excel keeps 15 digits; anything beyond them is binary noise.
    number = Decimal(f"{value:.15g}")
    shown = _FORMAT_LITERALS.sub("", cell.number_format or "").split(";")[0]
    percent = "%" if "%" in shown else ""
    whole, _, decimals = f"{number.scaleb(2 if percent else 0):f}".partition(".")
    if zeros := re.search(r"\.(0+)", shown):
        decimals = decimals.ljust(len(zeros[1]), "0")
    return WorkbookNumber(f"{whole}.{decimals}{percent}" if decimals else whole + percent)
