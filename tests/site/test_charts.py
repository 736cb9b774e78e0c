"""The geometry of charts."""

from datetime import date, timedelta
from fractions import Fraction

import pytest

from site_builder.model.amounts import Amount
from site_builder.model.periods import Period
from site_builder.rendering.charts.axes import HEIGHT, WIDTH, TimeAxis, ValueAxis
from site_builder.rendering.charts.bars import cause_bars
from site_builder.rendering.charts.timeline import Level, Trace, timeline
from site_builder.sheets.document import CauseRow, Change


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        (["0", "13.52"], ["0", "5", "10", "15"]),
        (["0.186", "0.250"], ["0,18", "0,20", "0,22", "0,24", "0,26"]),
        (["-3", "4"], ["−4", "−2", "0", "2", "4", "6"]),
        (["0", "0"], ["0,0", "0,5", "1,0"]),
        (["0", "2500000"], ["0", "1.000.000", "2.000.000", "3.000.000"]),
    ],
)
def test_value_ticks_are_round_and_span_the_height(values, labels):
    ticks = ValueAxis(list(map(Fraction, values))).ticks()
    assert [tick.label for tick in ticks] == labels
    assert (ticks[0].at, ticks[-1].at) == (HEIGHT, 0)


@pytest.mark.parametrize(
    ("first", "last", "labels"),
    [
        (date(2024, 1, 1), date(2024, 12, 31), ["01/2024", "04/2024", "07/2024", "10/2024"]),
        (date(2007, 10, 1), date(2024, 6, 30), ["2010", "2015", "2020"]),
        (date(2024, 1, 2), date(2024, 1, 2), ["02.01.2024"]),
    ],
)
def test_time_ticks_fit_a_phone(first, last, labels):
    assert [tick.label for tick in TimeAxis(first, last).ticks()] == labels


def test_a_line_breaks_where_months_are_missing():
    levels = [Level(Period.month(date(2024, m, 1)), Amount.exact(m)) for m in (1, 2, 4, 6, 7)]
    (stroke,) = timeline([Trace(levels, stepped=False)]).strokes
    assert stroke.path.count("M") == 2 and len(stroke.dots) == 1


def test_many_quotes_are_thinned_but_keep_their_peak():
    days = (date(2000, 1, 1) + timedelta(n) for n in range(9000))
    levels = [Level(Period(d, d), Amount.exact(90 * (n == 4321))) for n, d in enumerate(days)]
    (stroke,) = timeline([Trace(levels, stepped=False)]).strokes
    heights = stroke.path.split()[1::2]
    assert len(heights) <= WIDTH + 1 and set(heights) == {"200", "20"}


def test_bars_stand_on_either_side_of_zero_in_proportion():
    def row(label, gross):
        return CauseRow(label, Amount.exact(1), Amount.parse(gross))

    causes = (row("Gas", "-3.00"), row("Lohn", "1.00"), row("Rundung", "0.00"))
    chart = cause_bars(Change("AP", "", "", "", causes, row("Summe", "-2.00")))
    gas, wage, total = chart.bars
    assert gas.left + gas.width == total.left + total.width == wage.left == chart.zero
    assert (gas.width, total.width) == (3 * wage.width, 2 * wage.width)
    assert [bar.value for bar in chart.bars] == ["−3,00", "+1,00", "−2,00"]
