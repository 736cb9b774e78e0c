"""Reads years, quarters, months and days as downloads and spreadsheets spell them."""

import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from site_builder.language import _
from site_builder.model import limits
from site_builder.model.notation import NotationError, plain, read_date, read_period
from site_builder.model.periods import Period
from site_builder.model.problems import quoted

_MONTHS = (
    "jan(?:uar|uary)?|jän(?:ner)?",
    "feb(?:ruar|ruary)?",
    "m[^a-z]{1,2}rz?|mrz|maerz|mar(?:ch|z)?",  # the umlaut may be in any code page
    "apr(?:il)?",
    "ma[iy]",
    "jun[ie]?",
    "jul[iy]?",
    "aug(?:ust)?",
    "sep(?:t|tember)?",
    "o[kc]t(?:ober)?",
    "nov(?:ember)?",
    "de[zc](?:ember)?",
)
# In _SPELLINGS, each of these capital letters stands for its pattern.
_PIECES = {
    "Y": r"(?P<year>[0-9]{4})",
    "X": r"(?P<year>[0-9]{4}|[0-9]{2})",
    "M": r"(?P<month>[0-9]{1,2})",
    "N": rf"(?P<name>{'|'.join(_MONTHS)})\.?",
    "D": r"(?P<day>[0-9]{1,2})",
    "K": r"(?:q ?|quartal |quarter )(?P<quarter>[1-4])",
    "L": r"(?P<quarter>[1-4]|i{1,3}|iv)(?:\.|st|nd|rd|th)? ?(?:quartal|quarter|vierteljahr|q)\.?",
    "H": r"(?P<half>[12])(?:\.|st|nd)? ?(?:halbjahr|half-year|half year)",
}
_SPELLINGS = [
    re.compile("".join(_PIECES.get(letter, letter) for letter in spelling))
    for spelling in (
        *("Y", "N", "K", "L", "H"),
        *("Y[-/.]M[-/.]D", r"D\. ?M\. ?X", "D-M-Y", "D/M/X", "D[-. ]+N[- ]X", "N D,? Y"),
        *("Y(?:[-/]|-?m| m)M", "M[-./]Y", "N[-/ ]?X", "Y[-/ ]N"),
        *("Y[-/ ]?K", "K[-/ ]+X", "Y[-/ ]+L", "L[-/ ]*Y", "H Y"),
    )
]
_CLOCK = re.compile(r",?[ t] ?[0-9]{1,2}:[0-9]{2}[0-9:.]* ?(?:z|[-+][0-9:]{2,5}|uhr|[ap]m|utc)?$")
_FOOTNOTE = re.compile(r" ?\*+$| [0-9]\)$")
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_LAST_SHORT_YEAR = 44  # Bundesbank series begin in 1948, which Excel shortens to 48


class Time(NamedTuple):
    """What one cell says about the period; 0 where it says nothing."""

    year: int = 0
    half: int = 0
    quarter: int = 0
    month: int = 0
    day: int = 0
    slashed: bool = False  # 03/04/2024: day and month may be the other way round
    dotted: bool = False  # 03.04.2024, as Germans write it

    def completed_by(self, other: "Time") -> "Time":
        year, half, quarter, month, day, slashed, dotted = (
            a or b for a, b in zip(self, other, strict=True)
        )
        return Time(year, half, quarter, month, day, bool(slashed), bool(dotted))

    def period(self, month_first: bool = False) -> Period:
        if not self.year:
            raise NotationError(_("The year of this value is missing."), _("Add the year."))
        month, day = self.month, self.day
        if month_first and self.slashed:
            month, day = day, month
        if month:
            return read_period(f"{self.year}-{month:02}" + (f"-{day:02}" if day else ""))
        if self.half:
            return read_period(f"{self.year}-{self.half * 6 - 5}..{self.year}-{self.half * 6}")
        return read_period(f"{self.year}-Q{self.quarter}" if self.quarter else str(self.year))


@lru_cache(maxsize=20_000)
def read_time(text: str) -> Time | None:
    if len(text) > 40:
        return None
    text = _CLOCK.sub("", _FOOTNOTE.sub("", plain(text).lower().lstrip("'")))
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _SPELLINGS)), None)
    if not match:
        return None
    parts = match.groupdict()
    name = parts.pop("name", None)
    numbers = {key: _ROMAN.get(part) or int(part) for key, part in parts.items()}
    if name:
        numbers["month"] = next(n for n, p in enumerate(_MONTHS, 1) if re.fullmatch(p, name))
    if len(parts.get("year", "")) == 2:
        numbers["year"] += 2000 if numbers["year"] <= _LAST_SHORT_YEAR else 1900
    if 0 in numbers.values():
        return None
    if not limits.FIRST_YEAR <= numbers.get("year", limits.FIRST_YEAR) <= limits.LAST_YEAR:
        return None
    slashed = bool(re.fullmatch(r"[0-9]{1,2}/[0-9]+/[0-9]+", text))
    return Time(**numbers, slashed=slashed, dotted=bool(re.match(r"[0-9]{1,2}\.", text)))


def is_time(text: str) -> bool:
    return read_time(text) is not None


def month_comes_first(times: Iterable[Time]) -> bool:
    """Decide from all dates of a column whether 03/04/2024 means the 4th of March."""
    slashed = sorted({time for time in times if time.slashed})
    if all(time.day == time.month for time in slashed) or any(time.day > 12 for time in slashed):
        return False
    if any(time.month > 12 for time in slashed):
        return True
    if all(time.day == 1 for time in slashed):
        return False
    # Twelve or more dates like 03/01/2024 are more likely months than days in January.
    if all(time.month == 1 for time in slashed) and len(slashed) >= 12:
        return True
    time = next(time for time in slashed if time.day != time.month)
    raise NotationError(
        _(
            "{value} is ambiguous: the day or the month may come first.",
            value=quoted(f"{time.day:02}/{time.month:02}/{time.year}"),
        ),
        _("Write the dates as 31.01.2024 or 2024-01-31."),
    )


def date_in(text: str) -> date | None:
    """Return the first date in a line such as `Stand: 22.11.2024 / 06:58:59`."""
    match = re.search(r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{2}\.[0-9]{2}\.[0-9]{4}", text)
    try:
        return read_date(match[0]) if match else None
    except NotationError:
        return None
