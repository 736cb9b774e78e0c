"""The content of a worksheet: rows of text, numbers and formulas, without any file format."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from site_builder.model.amounts import Amount

Style = Literal[
    "plain", "result", "input", "stated", "title", "note", "warning", "head", "group", "verdict"
]

AGREES, DIFFERS, FAILS = "stimmt", "weicht ab", "Wert fehlt"
_MAX_PLACES = 12
_UNROUNDED_PLACES = 8


class Cell(NamedTuple):
    """`value` is the stored result if there is a `formula`, and then None if it has none."""

    value: str | Fraction | None
    style: Style = "plain"
    number_format: str = ""
    formula: str = ""


@dataclass
class Grid:
    """A worksheet. A row with a single cell spans all columns."""

    name: str
    widths: tuple[int, ...]
    rows: list[list[Cell]] = field(default_factory=list)
    head_row: int = 0  # counted from 1, as Excel does
    check_column: str = ""
    input_column: str = ""  # the sheet's own value stands in the next one
    prints_row_numbers: bool = False

    @property
    def next_row(self) -> int:
        return len(self.rows) + 1

    def add(self, *cells: Cell | str) -> None:
        self.rows.append([Cell(cell) if isinstance(cell, str) else cell for cell in cells])

    def line(self, text: str, style: Style = "note") -> None:
        if text:
            self.add(Cell(text, style))

    def head(self, *titles: str) -> None:
        self.add()
        self.head_row = self.next_row
        self.add(*(Cell(title, "head") for title in titles))


def number_format(amount: Amount, percent: bool = False) -> str:
    """Return the format that shows an amount with its printed places."""
    places = _UNROUNDED_PLACES if amount.places is None else amount.places
    places = min(max(places - 2, 0) if percent else places, _MAX_PLACES)
    return f"#,##0.{'0' * places}".rstrip(".") + (r"\ %" if percent else "")
