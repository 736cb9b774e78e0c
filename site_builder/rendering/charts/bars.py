"""The causes of a change as bars: a rise points right, and a fall points left."""

from dataclasses import dataclass
from fractions import Fraction

from site_builder.rendering.charts.axes import WIDTH
from site_builder.sheets import german
from site_builder.sheets.document import CauseRow, Change

_MAX_ROW_LENGTH = 44  # characters; SVG text does not wrap, and the table has the full name
_MIN_BAR_WIDTH = 4


@dataclass(frozen=True)
class Bar:
    label: str
    value: str
    left: int
    width: int
    kind: str


@dataclass(frozen=True)
class Bars:
    zero: int
    bars: list[Bar]


def cause_bars(change: Change) -> Bars:
    """Return a bar for each cause that moves the gross price, and a last one for the total."""
    rows = [*(row for row in change.causes if row.gross.value), change.total]
    values = [Fraction(0), *(row.gross.value for row in rows)]
    scale = (WIDTH - 2 * _MIN_BAR_WIDTH) / (max(values) - min(values) or Fraction(1))
    zero = _MIN_BAR_WIDTH + round(-min(values) * scale)

    def bar(row: CauseRow) -> Bar:
        value, text = row.gross.value, german.signed(row.gross)
        width = max(round(abs(value) * scale), _MIN_BAR_WIDTH) if value else 0
        room = max(_MAX_ROW_LENGTH - len(text), 2)
        label = row.label if len(row.label) <= room else row.label[: room - 1].rstrip() + "…"
        kind = "sum" if row is change.total else "up" if value > 0 else "down"
        return Bar(label, text, zero - width if value < 0 else zero, width, kind)

    return Bars(zero, [bar(row) for row in rows])
