"""Reads GENESIS classic CSV and xlsx, where periods and attributes run down or across."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from site_builder.importing.reading import headings
from site_builder.importing.reading.cells import is_flag, is_number, is_value
from site_builder.importing.reading.grid_shape import Shape, mostly
from site_builder.importing.reading.headings import Entry, Heading, Origin, Part
from site_builder.importing.reading.table import Row, Table
from site_builder.importing.reading.times import Time, is_time, read_time
from site_builder.language import _
from site_builder.model.periods import quarter_number
from site_builder.model.problems import quoted

_CODE = re.compile(r"[A-Z0-9][-A-Z0-9_.]+|[0-9]")
_UNIT = re.compile(r"(?:in )?\(?(?:%|Prozent|percent|Anzahl|number|(?:EUR|ct|Cent)\b.*)\)?")
_MEASURE_TITLE = re.compile(r"(.*?) ?\(((?:in \(%\)|[^()]*))\)")
_REPORTING_MONTH = re.compile(r"Berichtsmonat|(?:reference|reporting) month", re.IGNORECASE)
_WHOLE_COUNTRY = ("DG", "Deutschland", "Germany")


@dataclass(frozen=True)
class _Labels:
    """What a row's first cells, or a column's header, say about its values."""

    time: Time
    parts: tuple[Part, ...]
    unit: str


class CrossTable:
    def __init__(self, table: Table, shape: Shape, origin: Origin) -> None:
        self._table, self._shape, self.origin = table, shape, origin
        self._width = max(len(row.cells) for row in shape.header or shape.body)
        self._columns = self._value_columns()
        self._holds_values = set(self._columns)
        self._time_columns = {
            n for n in range(min(self._columns, default=0)) if mostly(is_time, shape.column(n))
        }
        titles = [row.cells[0] for row in shape.titles]
        self._by_quarter = _REPORTING_MONTH.search(" ".join(titles)) is not None
        self._title_measure, self._title_unit = _measure_in(titles)

    def _value_columns(self) -> list[int]:
        """Return the columns at the right that hold values, without the flags between them."""
        columns: list[int] = []
        for n in reversed(range(1, self._width)):
            cells = self._shape.column(n)
            if not cells or mostly(is_flag, cells):
                continue
            if not mostly(is_value, cells) or all(map(is_time, cells)):
                if columns:
                    break
                continue  # remarks at the right
            if self._shape.heading_of(n) or not self._shape.header:
                columns.append(n)
        return columns[::-1]

    def _column_labels(self) -> list[_Labels]:
        """Return each value column's labels. A spanning heading is only in its first column."""
        labels, texts = [], [""] * len(self._shape.header)
        for n in self._columns:
            texts = _fill_blanks(texts, [row.at(n) for row in self._shape.header])
            labels.append(_read_labels(texts))
        return labels

    def entries(self) -> Iterator[Entry]:
        if not self._columns:
            return
        columns = list(zip(self._columns, self._column_labels(), strict=True))
        flags = {n + 1 for n in self._columns} - self._holds_values
        flags = {n for n in flags if any(is_flag(row.at(n)) for row in self._shape.body)}
        first = self._columns[0]
        stub, section, known = [""] * first, "", dict[object, Heading]()
        for row in self._shape.body:
            if not any(row.cells[first:]) and _is_section_heading(row):
                section = " ".join(filter(None, row.cells))
                continue
            self._check_alignment(row)
            stub = _fill_blanks(stub, row.cells[:first])
            left = _read_labels([section, *stub])
            for n, top in columns:
                key = (left.parts + top.parts, top.unit or left.unit)
                heading = known.get(key) or known.setdefault(key, self._heading(*key))
                time = left.time.completed_by(top.time)
                if self._by_quarter and time.month:
                    time = Time(time.year, quarter=quarter_number(time.month))
                flag = row.at(n + 1) if n + 1 in flags else None
                yield Entry(heading, row.line, time, row.at(n), flag)

    def _check_alignment(self, row: Row) -> None:
        for n in range(self._columns[0], max(self._width, len(row.cells))):
            cell = row.at(n)
            if n in self._holds_values:
                # GENESIS puts a mark where it has no value; a clerk may leave the cell empty.
                if not is_value(cell) and (cell or self.origin.publisher):
                    reason = (
                        _(
                            "{cell} is not a number in column {column}",
                            cell=quoted(cell),
                            column=n + 1,
                        )
                        if cell
                        else _("a value is missing in column {column}", column=n + 1)
                    )
                    raise self._table.misaligned(row, reason)
            elif is_number(cell):
                raise self._table.misaligned(
                    row, _("{cell} stands outside the values", cell=quoted(cell))
                )
        for n, cell in enumerate(row.cells[: self._columns[0]]):
            if cell and n in self._time_columns and not is_time(cell):
                raise self._table.misaligned(
                    row, _("{cell} is no year, quarter or month", cell=quoted(cell))
                )

    def _heading(self, parts: tuple[Part, ...], unit: str) -> Heading:
        labels = " ".join(part.label for part in parts)
        if not unit and not headings.base_year(labels) and not headings.is_rate(labels):
            unit = self._title_unit
            parts += (Part(self._title_measure),) if self._title_measure else ()
        text = " ".join([*(part.label for part in parts), unit])
        base = headings.base_year(text)
        # Goods are named with percentages too, so ignore the labels that have a code.
        rate = headings.is_rate(" ".join([*(p.label for p in parts if not p.code), unit]))
        parts = tuple(Part(headings.without_base(part.label), part.code) for part in parts)
        return Heading(parts, "" if base else unit, base, rate and not (base and unit))


def _is_section_heading(row: Row) -> bool:
    """Return whether a row without values is a heading, and not a row shifted to the left."""
    return not any(is_number(cell) and not is_time(cell) for cell in row.cells[1:])


def _fill_blanks(before: list[str], cells: list[str]) -> list[str]:
    """Return `cells`, with its leading blank cells filled from `before`."""
    first = next((n for n, cell in enumerate(cells) if cell), len(cells))
    return before[:first] + cells[first:]


def _read_labels(texts: Sequence[str]) -> _Labels:
    time, parts, unit, code = Time(), [], "", ""
    texts = [text for text in texts if text and text not in _WHOLE_COUNTRY]
    for position, text in enumerate(texts, 1):
        if when := read_time(text):
            time = when.completed_by(time)
        elif _UNIT.fullmatch(text) or not headings.without_base(text):
            unit = text
        elif _CODE.fullmatch(text) and not code and position < len(texts):
            code = text
        else:
            parts.append(Part(text, code))
            code = ""
    return _Labels(time, (*parts, Part("", code)) if code else tuple(parts), unit)


def _measure_in(titles: list[str]) -> tuple[str, str]:
    """Return the measure and unit from a title such as `Verbraucherpreisindex (2020=100)`."""
    for title in reversed(titles):
        if base := headings.base_year(title):
            return headings.without_base(title), f"{base}=100"
        if (match := _MEASURE_TITLE.fullmatch(title)) and _UNIT.fullmatch(match[2]):
            return match[1], match[2]
    return "", ""
