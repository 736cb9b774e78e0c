"""The causes of a change as bars: to the right what raises the price, to the left what lowers."""

from dataclasses import dataclass
from fractions import Fraction

from site_builder.rendering.charts.axes import WIDTH
from site_builder.sheets import german
from site_builder.sheets.document import CauseRow, Change

_LONGEST_ROW = 44  # characters; SVG text does not wrap, and the table has the full name
_THINNEST = 4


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
    """Of the gross price, with the total last."""
    rows = [*(row for row in change.causes if row.gross.value), change.total]
    values = [Fraction(0), *(row.gross.value for row in rows)]
    scale = (WIDTH - 2 * _THINNEST) / (max(values) - min(values) or Fraction(1))
    zero = _THINNEST + round(-min(values) * scale)

    def bar(row: CauseRow) -> Bar:
        value, text = row.gross.value, german.signed(row.gross)
        width = max(round(abs(value) * scale), _THINNEST) if value else 0
        room = max(_LONGEST_ROW - len(text), 2)
        label = row.label if len(row.label) <= room else row.label[: room - 1].rstrip() + "…"
        kind = "sum" if row is change.total else "up" if value > 0 else "down"
        return Bar(label, text, zero - width if value < 0 else zero, width, kind)

    return Bars(zero, [bar(row) for row in rows])
