"""Reads tables with a date column and value columns: a clerk's own, Destatis or Bundesbank."""

import re
from collections.abc import Iterator

from site_builder.importing.reading import headings
from site_builder.importing.reading.cells import is_number, is_value
from site_builder.importing.reading.column_roles import Roles, time_within_year
from site_builder.importing.reading.grid_shape import Shape
from site_builder.importing.reading.headings import Entry, Heading, Origin, Part
from site_builder.importing.reading.table import Row, Table
from site_builder.importing.reading.times import Time, is_time, read_time
from site_builder.language import _
from site_builder.model.problems import quoted

_NOTE_LABEL = re.compile(r"stand(?: vom)?|last updated?|[^\W\d][\w ]*:", re.IGNORECASE)
_SUMMARY = re.compile(r"summe|gesamt|total|\bsum\b|mittel|durchschnitt|average|mean|ø", re.I)


class ColumnTable:
    def __init__(
        self,
        table: Table,
        shape: Shape,
        roles: Roles,
        origin: Origin,
        stated: dict[int, Heading] | None = None,
    ) -> None:
        """Read the headings from the header rows, unless `stated` gives them by column."""
        self._table, self._shape, self._roles, self.origin = table, shape, roles, origin
        self._headings = stated or {n: self._heading(n) for n in roles.values}

    def _heading(self, column: int) -> Heading:
        text = self._shape.heading_of(column)
        if all(cell.endswith("%") for cell in self._shape.column(column) if is_number(cell)):
            text += "" if "%" in text else " %"
        titles = " ".join(cell for row in self._shape.titles for cell in row.cells)
        rate = headings.is_rate(text)
        unit = headings.money_unit(text)
        base = headings.base_year(text) or (None if rate or unit else headings.base_year(titles))
        # Destatis' open-data files share their headings, and differ only in the title.
        parts = tuple(map(Part, filter(None, [self.origin.title, headings.without_base(text)])))
        return Heading(parts, "" if base else unit, base, rate)

    def entries(self) -> Iterator[Entry]:
        roles, year = self._roles, ""
        stray_row = None
        for row in self._shape.body:
            if self._is_remark(row):
                is_header = any(row.cells == above.cells for above in self._shape.header)
                if any(row.at(n) for n in roles.values) and not is_header:
                    stray_row = stray_row or row
                continue
            if stray_row:
                raise self._table.misaligned(stray_row, _("it has no date and no value"))
            year = row.at(roles.time) or (year if roles.within_year is not None else "")
            if not any(cell for n, cell in enumerate(row.cells) if n != roles.time):
                continue
            time = self._time(row, year)
            self._check_alignment(row)
            product = "" if roles.product is None else row.at(roles.product)
            for n, flag_column in roles.values.items():
                flag = None if flag_column is None else row.at(flag_column)
                may_be_cut = row.unterminated and n == len(row.cells) - 1
                heading = self._heading_in(row, n)
                yield Entry(heading, row.line, time, row.at(n), flag, product, may_be_cut)

    def _is_remark(self, row: Row) -> bool:
        """Return whether the row is a note, a repeated header or a total."""
        filled = [cell for cell in row.cells if cell]
        if _NOTE_LABEL.fullmatch(filled[0]):
            return True
        if is_time(row.at(self._roles.time)) or any(
            is_time(c) and not is_number(c) for c in filled
        ):
            return False
        if len(filled) == 1 and row.unterminated and filled[0][0].isdigit():
            return False
        return not any(map(is_number, filled)) or _SUMMARY.search(filled[0]) is not None

    def _time(self, row: Row, text: str) -> Time:
        time = read_time(text)
        if not time or not time.year:
            if text and row.at(0):
                raise self._table.fault(
                    row.line,
                    _("{text} is not a date; the row may be shifted.", text=quoted(text)),
                    _("Write 2024, 2024-Q1, 2024-01 or 15.01.2024, or format the cell as a date."),
                )
            raise self._table.misaligned(row, _("its date is missing"))
        if (column := self._roles.within_year) is None:
            return time
        within = time_within_year(self._shape.heading_of(column), row.at(column))
        if not within:
            raise self._table.misaligned(
                row, _("{at} is no month or quarter", at=quoted(row.at(column)))
            )
        return time.completed_by(within)

    def _check_alignment(self, row: Row) -> None:
        roles = self._roles
        if not self._table.is_worksheet and len(row.cells) <= max(roles.values, default=0):
            raise self._table.misaligned(row, _("it has fewer cells than the header"))
        for n, cell in enumerate(row.cells):
            if n in roles.values and cell and not is_value(cell):
                raise self._table.misaligned(row, _("{cell} is not a number", cell=quoted(cell)))
            unheaded = n > roles.time and self._shape.header and not self._shape.heading_of(n)
            if (unheaded or n in roles.values.values()) and is_number(cell):
                raise self._table.misaligned(
                    row, _("{cell} stands outside the values", cell=quoted(cell))
                )
        if roles.product is not None and not row.at(roles.product):
            raise self._table.misaligned(row, _("its product is missing"))

    def _heading_in(self, row: Row, column: int) -> Heading:
        heading = self._headings[column]
        labels = [row.at(n) for n in self._roles.labels]
        unit = "" if self._roles.unit is None else row.at(self._roles.unit)
        if not labels and not unit:
            return heading
        text = " ".join([*labels, unit])
        base = headings.base_year(text) or heading.base
        return Heading(
            (*map(Part, labels), *heading.parts),
            "" if base else unit or heading.unit,
            base,
            heading.is_rate or headings.is_rate(text),
        )
