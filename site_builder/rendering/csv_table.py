"""Writes CSV that a German Excel opens with a double click."""

import csv
import io
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import date

from site_builder.model.amounts import Amount
from site_builder.sheets import german

Field = str | Amount | date | None


def csv_table(columns: Sequence[str], rows: Iterable[Sequence[Field]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";", lineterminator="\r\n")
    writer.writerow(columns)
    writer.writerows(map(_written, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _written(value: Field) -> str:
    if isinstance(value, Amount):
        return str(value).replace(".", ",")
    if isinstance(value, date):
        return german.short_day(value)
    text = " ".join((value or "").split())
    # A spreadsheet would run such a name as a formula.
    return f"'{text}" if unicodedata.normalize("NFKC", text).startswith(tuple("=+-@")) else text
