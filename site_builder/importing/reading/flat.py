"""Reads GENESIS flat CSV, old and new: one row for each period and combination of attributes."""

import re
from collections.abc import Iterator
from functools import lru_cache

from site_builder.importing.reading import headings
from site_builder.importing.reading.cells import is_flag, is_mark, is_value
from site_builder.importing.reading.flat_header import flat_columns
from site_builder.importing.reading.headings import Entry, Heading, Origin, Part
from site_builder.importing.reading.table import DOWNLOAD_AGAIN, Row, Table, tidy
from site_builder.importing.reading.times import Time, read_time
from site_builder.language import _
from site_builder.model.periods import quarter_number
from site_builder.model.problems import quoted

_WHOLE_COUNTRY = "DG"
_CACHE_SIZE = 50_000


class FlatTable:
    def __init__(self, table: Table, header: Row) -> None:
        self._table, self._header = table, header
        columns = flat_columns(header)
        if columns is None:
            raise table.misaligned(header, _("the header lacks columns of a flat file"))
        first = next(self._body(), None)
        if first is None:
            raise table.fault(
                header.line, _("The file is cut off after its header."), _(DOWNLOAD_AGAIN)
            )
        self._columns = columns
        statistic = tidy(first.at(columns.statistic))
        number = headings.table_number([table.name, table.file])
        table_number = number if number.startswith(statistic) else ""
        self.origin = Origin(headings.DESTATIS, table_number, statistic)

    def _body(self) -> Iterator[Row]:
        rows = (row for row in self._table.rows() if row.line > self._header.line)
        return (row for row in rows if row.cells != self._header.cells)

    def entries(self) -> Iterator[Entry]:
        labels: set[str] = set()
        for row in self._body():
            cells = self._checked_cells(row)
            time, parts = self._time_and_parts(row, cells)
            for measure in self._columns.measures:
                described = measure.fixed or tuple(cells[n] for n in measure.described_in)
                if row.unterminated and _is_truncated(described[1], labels):
                    raise self._table.misaligned(
                        row, _("it ends in {described}", described=quoted(described[1]))
                    )
                labels.add(described[1])
                text = cells[measure.column]
                flag = None if measure.flag_column is None else cells[measure.flag_column].strip()
                if not _is_value(text):
                    raise self._table.misaligned(
                        row, _("{text} is not a number", text=quoted(text))
                    )
                if flag and not _is_flag(flag):
                    raise self._table.misaligned(
                        row, _("{flag} is not a quality flag", flag=quoted(flag))
                    )
                may_be_cut = row.unterminated and measure.column == len(row.cells) - 1
                yield Entry(_heading(parts, *described), row.line, time, text, flag, "", may_be_cut)

    def _checked_cells(self, row: Row) -> list[str]:
        cells = row.cells
        if len(cells) < self._columns.needed or any(map(str.strip, cells[self._columns.width :])):
            reason = _(
                "it has {count} cells and the header has {width}",
                count=len(cells),
                width=self._columns.width,
            )
            raise self._table.misaligned(row, reason)
        if (code := cells[self._columns.statistic].strip()) != self.origin.statistic:
            raise self._table.misaligned(
                row, _("{code} is not the number of the statistic", code=quoted(code))
            )
        return cells + [""] * (self._columns.width - len(cells))

    def _time_and_parts(self, row: Row, cells: list[str]) -> tuple[Time, tuple[Part, ...]]:
        within_year, parts = None, []
        for variable, code, label in self._columns.variables:
            attribute = _attribute(cells[variable], cells[code], cells[label])
            if isinstance(attribute, Part):
                if attribute.code != _WHOLE_COUNTRY:
                    parts.append(attribute)
            elif attribute is None:
                raise self._table.misaligned(
                    row, _("{cells} is no month or quarter", cells=quoted(cells[code]))
                )
            else:
                within_year = attribute
        year = cells[self._columns.time]
        time = _time(year, within_year)
        if time is None:
            raise self._table.misaligned(row, _("{year} is not a year", year=quoted(year)))
        return time, tuple(parts)


def _is_truncated(label: str, known: set[str]) -> bool:
    return label not in known and any(other.startswith(label) for other in known)


@lru_cache(maxsize=_CACHE_SIZE)
def _is_value(text: str) -> bool:
    return is_value(tidy(text))


@lru_cache(maxsize=100)
def _is_flag(text: str) -> bool:
    return is_flag(text) or is_mark(text) or (len(text) <= 2 and text.isalpha())


@lru_cache(maxsize=_CACHE_SIZE)
def _time(text: str, within_year: Time | None) -> Time | None:
    time = read_time(tidy(text))
    if time is None or not time.year:
        return None
    return time.completed_by(within_year) if within_year else time


@lru_cache(maxsize=_CACHE_SIZE)
def _attribute(variable: str, code: str, label: str) -> Part | Time | None:
    variable, code, label = tidy(variable), tidy(code), tidy(label)
    month = re.fullmatch(r"MONAT(0[1-9]|1[0-2])", code)
    if variable.startswith("QUARM"):
        # A quarterly survey, labelled by the month in which it is made.
        named = read_time(label)
        number = int(month[1]) if month else named.month if named else 0
        return Time(quarter=quarter_number(number)) if number else None
    if month:
        return Time(month=int(month[1]))
    if quarter := re.fullmatch(r"QUART([1-4])", code):
        return Time(quarter=int(quarter[1]))
    if variable in ("MONAT", "QUARTG") or variable.startswith("HALBJ"):
        return read_time(label)
    return Part(label, code, variable)


@lru_cache(maxsize=_CACHE_SIZE)
def _heading(parts: tuple[Part, ...], code: str, label: str, unit: str) -> Heading:
    code, label, unit = tidy(code), tidy(label), tidy(unit)
    base = headings.base_year(unit)
    rate = headings.is_rate(f"{code} {label} {unit}")
    return Heading((*parts, Part(label)), "" if base else unit, base, rate, code)
