"""Finds out what each column of a plain table holds: the date, a product, values or flags."""

import re
from dataclasses import dataclass

from site_builder.importing.reading.cells import is_flag, is_value
from site_builder.importing.reading.grid_shape import Shape, mostly
from site_builder.importing.reading.times import Time, is_time, read_time

_DATE = re.compile(r"datum|date\b|tag\b|day\b|zeit|period|monat|month|gültig|\bab\b", re.I)
_PRODUCT = re.compile(
    r"(?:\w+[- ])?(?:produ[ck]t(?:name)?|[ck]ontra[ck]t|future|f.{1,2}lligkeit|maturity"
    r"|liefer(?:periode|zeitraum|jahr|monat|quartal)|delivery(?: \w+)?)",
    re.IGNORECASE,
)
_FUTURE = re.compile(r"(?:cal|win|sum|dec|q[1-4])[- /]?[0-9]{2,4}", re.IGNORECASE)
_COUNTER = re.compile(r"(?:lfd\.? ?)?nr\.?|no\.|#|id|jahr|year|monat|month|kw", re.IGNORECASE)
_FLAGS = re.compile(r"status|flags?|kennzeichen|qualit\w+|.*_FLAGS", re.IGNORECASE)
_UNIT = re.compile(r"einheit|unit|basis|base", re.IGNORECASE)
_NUMBERED = {"monat": "month", "month": "month", "quartal": "quarter", "quarter": "quarter"}


@dataclass(frozen=True)
class Roles:
    time: int
    within_year: int | None  # the month or quarter, where `time` holds only the year
    product: int | None
    unit: int | None
    labels: list[int]  # these name the series, if several are listed one below the other
    values: dict[int, int | None]  # each value column, with its flag column


def find_roles(shape: Shape) -> Roles | None:
    """Return the role of each column, or None if no column holds dates with a year."""
    width = max(len(row.cells) for row in shape.header + shape.body)
    columns = {n: cells for n in range(width) if (cells := shape.column(n))}
    names = {n: shape.heading_of(n) for n in columns}
    product = next((n for n in columns if _PRODUCT.fullmatch(names[n])), None)
    dated = [n for n in columns if n != product and mostly(_has_year, columns[n])]
    if not dated:
        return None
    time = max(dated, key=lambda n: (_resolution(columns[n]), bool(_DATE.search(names[n])), -n))
    rest = [n for n in columns if n not in (time, product)]
    within_year = None
    if not _resolution(columns[time]):
        within_year = next((n for n in rest if _is_within_year(names[n], columns[n])), None)
    if product is None:
        product = next((n for n in rest if all(map(_FUTURE.fullmatch, columns[n]))), None)
    rest = [n for n in rest if n not in (within_year, product)]
    unit = next((n for n in rest if _UNIT.fullmatch(names[n])), None)
    flags = [n for n in rest if _FLAGS.fullmatch(names[n]) or mostly(is_flag, columns[n])]
    rest = [n for n in rest if n != unit and n not in flags and not _COUNTER.fullmatch(names[n])]
    values = [
        n for n in rest if mostly(_looks_like_value, columns[n]) and (names[n] or not shape.header)
    ]
    keys = [
        [row.at(n) for n in (time, within_year, product) if n is not None] for row in shape.body
    ]
    repeats = len(set(map(tuple, keys))) < len(keys)
    labels = [
        n
        for n in rest
        if repeats and n not in values + dated and len(columns[n]) >= len(columns[time])
        if not any(map(is_value, columns[n]))
    ]
    flag_of = {n: n + 1 if n + 1 in flags else None for n in values}
    if len(values) == 1 and flags:
        flag_of = {values[0]: flags[0]}
    return Roles(time, within_year, product, unit, labels, flag_of)


def time_within_year(name: str, text: str) -> Time | None:
    """Read `März`, `Q1`, or a bare number in a column whose `name` is `Monat` or `Quartal`."""
    kind = _NUMBERED.get(name.lower())
    if kind and re.fullmatch(r"0?[1-9]|1[0-2]", text):
        return Time(month=int(text)) if kind == "month" else Time(quarter=int(text))
    time = read_time(text)
    return time if time and not time.year else None


def _is_within_year(name: str, cells: list[str]) -> bool:
    return mostly(lambda text: time_within_year(name, text) is not None, cells)


def _looks_like_value(text: str) -> bool:
    """Accept malformed numbers too, so that they are reported and no other column is taken."""
    return is_value(text) or (
        re.match(r"[-+]?[0-9]+[.,][0-9]", text) is not None and not is_time(text)
    )


def _has_year(text: str) -> bool:
    time = read_time(text)
    return bool(time and time.year)


def _resolution(cells: list[str]) -> int:
    """Return 2 for days, 1 for months and quarters, and 0 for years or possible numbers."""
    first = next(cell for cell in cells if is_time(cell))
    time = read_time(first) or Time()
    if time.day:
        return 2
    return int(time != Time(time.year) and not re.fullmatch(r"[0-9]\.[0-9]{4}", first))
