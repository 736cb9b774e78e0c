"""Writes a plain table as an Excel file, with real numbers and dates."""

import io
from collections.abc import Sequence
from datetime import date, datetime, time
from decimal import Decimal

import xlsxwriter

from site_builder.model.amounts import Amount
from site_builder.rendering.csv_table import Field

_LEAST_WIDTH, _MOST_WIDTH = 16, 50  # of a column, in characters


def excel_table(
    title: str, columns: Sequence[str], rows: Sequence[Sequence[Field]], day: date
) -> bytes:
    """Return the file, which is dated `day` so that it has the same bytes each time."""
    result = io.BytesIO()
    with xlsxwriter.Workbook(result, {"in_memory": True}) as book:
        book.set_properties({"title": title, "created": datetime.combine(day, time())})
        sheet = book.add_worksheet(title)
        head = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
        text = book.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
        dated = book.add_format({"num_format": "dd\\.mm\\.yyyy", "valign": "top"})
        sheet.freeze_panes(1, 0)
        for x, name in enumerate(columns):
            sheet.write_string(0, x, name, head)
            longest = max((len(str(row[x] or "")) for row in rows), default=0)
            sheet.set_column(x, x, min(max(longest + 2, _LEAST_WIDTH), _MOST_WIDTH))
            for y, value in enumerate((row[x] for row in rows), 1):
                if isinstance(value, Amount):
                    shape = f"#,##0.{'0' * (value.places or 0)}".rstrip(".")
                    figure = book.add_format({"num_format": shape, "valign": "top"})
                    sheet.write_number(y, x, Decimal(str(value)), figure)
                elif isinstance(value, date):
                    sheet.write_datetime(y, x, value, dated)
                elif value:
                    # XlsxWriter would take a text of the form <r>…</r> for its own markup.
                    sheet.write_string(y, x, f" {value}" if value[:3] == "<r>" else value, text)
    return result.getvalue()
