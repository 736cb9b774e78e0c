"""Values over time, as steps or as a line. Where values are missing, the line breaks."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from site_builder.model.amounts import Amount
from site_builder.model.periods import Period
from site_builder.rendering.charts.axes import HEIGHT, WIDTH, Tick, TimeAxis, ValueAxis
from site_builder.sheets import german

_LONGEST_HOLIDAY = 10  # days without a quote that are no gap
_CHARACTER_WIDTH = 26  # of a label, on the narrowest screen
_NARROWEST_MARK = 8


@dataclass(frozen=True)
class Level:
    period: Period
    amount: Amount


@dataclass(frozen=True)
class Trace:
    """`levels` are in date order."""

    levels: Sequence[Level]
    stepped: bool = True


@dataclass(frozen=True)
class Stroke:
    path: str
    dots: list[tuple[int, int]]  # values that have no neighbour to be joined to


@dataclass(frozen=True)
class Span:
    left: int
    right: int
    y: int = 0
    label: str = ""


@dataclass(frozen=True)
class Timeline:
    value_ticks: list[Tick]
    time_ticks: list[Tick]
    strokes: list[Stroke]
    marks: list[Span]
    points: list[Span]  # marks too short for a bar
    shades: list[Span]
    labels: list[Span]
    width: int = WIDTH
    height: int = HEIGHT


def timeline(
    traces: Sequence[Trace],
    marks: Sequence[Level] = (),
    shades: Sequence[Period] = (),
    extent: Sequence[Period] = (),
    from_zero: bool = False,
) -> Timeline:
    """It reaches over `extent` too. Steps or marks that stand alone carry their values."""
    levels = [*(level for trace in traces for level in trace.levels), *marks]
    periods = [*(level.period for level in levels), *shades, *extent]
    time = TimeAxis(min(p.first for p in periods), max(p.last for p in periods))
    axis = ValueAxis([level.amount.value for level in levels] + [Fraction(0)] * from_zero)

    def span(period: Period, y: int = 0, label: str = "") -> Span:
        left = min(time.start(period.first), WIDTH - _NARROWEST_MARK)
        return Span(left, max(time.end(period.last), left + _NARROWEST_MARK), y, label)

    marked = dict.fromkeys(span(each.period, axis.y(each.amount.value)) for each in marks)
    alone = traces[0].levels if len(traces) == 1 and not marks else ()
    labelled = alone if traces else _apart(marks)
    labels = [
        span(each.period, axis.y(each.amount.value), german.number(each.amount))
        for each in labelled
        if each.amount.places is not None
    ]
    return Timeline(
        value_ticks=axis.ticks(),
        time_ticks=time.ticks(),
        strokes=[(_steps if t.stepped else _line)(t.levels, time, axis) for t in traces],
        marks=[each for each in marked if each.right - each.left > _NARROWEST_MARK],
        points=[each for each in marked if each.right - each.left <= _NARROWEST_MARK],
        shades=list(dict.fromkeys(map(span, shades))),
        labels=[s for s in labels if s.right - s.left >= len(s.label) * _CHARACTER_WIDTH],
    )


def _apart(marks: Sequence[Level]) -> list[Level]:
    return [a for a in marks if not any(a is not b and a.period.overlap(b.period) for b in marks)]


def _runs(levels: Sequence[Level]) -> list[list[Level]]:
    runs: list[list[Level]] = []
    for level in levels:
        reach = _LONGEST_HOLIDAY if level.period.days == 1 else 1
        if runs and 0 < (level.period.first - runs[-1][-1].period.last).days <= reach:
            runs[-1].append(level)
        else:
            runs.append([level])
    return runs


def _steps(levels: Sequence[Level], time: TimeAxis, axis: ValueAxis) -> Stroke:
    path, reached = "", None
    for level in levels:
        y, first = axis.y(level.amount.value), level.period.first
        joined = reached is not None and (first - reached).days == 1
        path += f"V{y}" if joined else f"M{time.start(first)} {y}"
        path += f"H{time.end(level.period.last)}"
        reached = level.period.last
    return Stroke(path, [])


def _line(levels: Sequence[Level], time: TimeAxis, axis: ValueAxis) -> Stroke:
    def middle(level: Level) -> int:
        return (time.start(level.period.first) + time.end(level.period.last)) // 2

    path, dots = "", []
    for run in _runs(levels):
        points = []
        for x, together in groupby(run, middle):  # of many quotes in one place, only the extremes
            heights = [axis.y(level.amount.value) for level in together]
            extremes = sorted({min(heights), max(heights)}, key=heights.index)
            points += [(x, y) for y in extremes]
        if len(points) == 1:
            dots += points
        else:
            path += "M" + " ".join(f"{x} {y}" for x, y in points)
    return Stroke(path, dots)
