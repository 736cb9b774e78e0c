"""Values over time, as steps or as a line. Where values are missing, the line breaks."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from site_builder.model.amounts import Amount
from site_builder.model.periods import Period
from site_builder.rendering.charts.axes import HEIGHT, WIDTH, Tick, TimeAxis, ValueAxis
from site_builder.sheets import german

_MAX_DAYS_BETWEEN_QUOTES = 10  # a longer pause breaks the line
_CHARACTER_WIDTH = 26  # of a label, on the narrowest screen
_MIN_MARK_WIDTH = 8


@dataclass(frozen=True)
class Level:
    period: Period
    amount: Amount


@dataclass(frozen=True)
class Trace:
    """One series of a chart, with its `levels` in date order."""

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
    """Lay out a chart whose time axis also covers `extent`.

    Values are labelled if the chart has a single trace, or nothing but marks.
    """
    levels = [*(level for trace in traces for level in trace.levels), *marks]
    periods = [*(level.period for level in levels), *shades, *extent]
    time = TimeAxis(min(p.first for p in periods), max(p.last for p in periods))
    axis = ValueAxis([level.amount.value for level in levels] + [Fraction(0)] * from_zero)

    def span(period: Period, y: int = 0, label: str = "") -> Span:
        left = min(time.start(period.first), WIDTH - _MIN_MARK_WIDTH)
        return Span(left, max(time.end(period.last), left + _MIN_MARK_WIDTH), y, label)

    marked = dict.fromkeys(span(mark.period, axis.y(mark.amount.value)) for mark in marks)
    only_trace = traces[0].levels if len(traces) == 1 and not marks else ()
    labelled = only_trace if traces else _without_overlaps(marks)
    labels = [
        span(level.period, axis.y(level.amount.value), german.number(level.amount))
        for level in labelled
        if level.amount.places is not None
    ]
    return Timeline(
        value_ticks=axis.ticks(),
        time_ticks=time.ticks(),
        strokes=[(_steps if t.stepped else _line)(t.levels, time, axis) for t in traces],
        marks=[mark for mark in marked if mark.right - mark.left > _MIN_MARK_WIDTH],
        points=[mark for mark in marked if mark.right - mark.left <= _MIN_MARK_WIDTH],
        shades=list(dict.fromkeys(map(span, shades))),
        labels=[s for s in labels if s.right - s.left >= len(s.label) * _CHARACTER_WIDTH],
    )


def _without_overlaps(marks: Sequence[Level]) -> list[Level]:
    return [a for a in marks if not any(a is not b and a.period.overlap(b.period) for b in marks)]


def _split_at_gaps(levels: Sequence[Level]) -> list[list[Level]]:
    runs: list[list[Level]] = []
    for level in levels:
        max_distance = _MAX_DAYS_BETWEEN_QUOTES if level.period.days == 1 else 1
        if runs and 0 < (level.period.first - runs[-1][-1].period.last).days <= max_distance:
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
    for run in _split_at_gaps(levels):
        points = []
        # Of many quotes at one x position, only the lowest and the highest are drawn.
        for x, together in groupby(run, middle):
            heights = [axis.y(level.amount.value) for level in together]
            extremes = sorted({min(heights), max(heights)}, key=heights.index)
            points += [(x, y) for y in extremes]
        if len(points) == 1:
            dots += points
        else:
            path += "M" + " ".join(f"{x} {y}" for x, y in points)
    return Stroke(path, dots)
