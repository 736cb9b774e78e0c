"""Reads back the German figures, periods and names that a sheet prints."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from site_builder.model.periods import month_end
from site_builder.sheets.german import MONTHS

FIGURE = re.compile(
    r"(?:€ ?)?(?P<number>[+−–-]? ?\d{1,40}(?:[. ]\d{3})*(?: ?[,./] ?\d{1,40})?)(?!\d) ?(?P<unit>.*)"
)
_KINDS = {
    "net": re.compile(
        r"(?i)netto\w*|\b(?:ohne|zzgl\.?|exkl\.?) [\d %]*(?:USt|MwSt|Umsatzst)\w*\.?"
    ),
    "gross": re.compile(r"(?i)brutto\w*|\b(?:mit|inkl\.?) [\d %]*(?:USt|MwSt|Umsatzst)\w*\.?"),
}
_MONTH = "|".join(MONTHS)
_DAY = re.compile(rf"(\d\d)\.(\d\d)\.(\d{{4}})|(?:(\d\d?)\. )?({_MONTH})(?: (\d{{4}}))?")
_PERIOD = re.compile(
    rf"(?:(?:gültig )?(?:ab|bis) )?(?:{_DAY.pattern})(?: (?:bis|–|-) (?:{_DAY.pattern}))?"
)
_MAX_WORDS = 200


def kind_of(title: str) -> str:
    """Return "net" or "gross" for the title of a column, or "" if it says neither or both."""
    kinds = [kind for kind, pattern in _KINDS.items() if pattern.search(title)]
    return kinds[0] if len(kinds) == 1 else ""


def without_kind(title: str) -> str:
    for pattern in _KINDS.values():
        title = pattern.sub("", title)
    return " ".join(title.replace("()", "").split()).strip(" ,")


def values_of(number: str) -> set[Fraction]:
    """Return what a printed number may mean. A project's template may print a decimal point."""
    text = re.sub("[−–]", "-", number).replace(" ", "")
    readings = [text] if "," not in text else []
    if not re.search(r"\.(?!\d{3}(\D|$))", text):
        # Where German grouping fits, it is what a customer reads.
        readings.append(text.replace(".", "").replace(",", "."))
    values = set()
    for reading in readings:
        with suppress(ValueError, ZeroDivisionError):
            values.add(Fraction(reading))
    return values


@dataclass(frozen=True)
class PrintedPeriod:
    """`first` and `last` are the same for `ab 01.01.2025` and for `bis 31.12.2024`."""

    first: date
    last: date
    rest: str  # the text that follows


def period_at_start(text: str) -> PrintedPeriod | None:
    match = _PERIOD.match(text)
    if not match:
        return None
    days: list[date] = []
    year = ""
    try:
        # Backwards, since `Januar bis März 2024` names its year only once.
        for day, month, numeric_year, named_day, name, named_year in reversed(
            _DAY.findall(match[0])
        ):
            year = numeric_year or named_year or year
            start = date(
                int(year), int(month or MONTHS.index(name) + 1), int(day or named_day or 1)
            )
            days += [start] if day or named_day else [start, month_end(start)]
    except ValueError:
        return None
    return PrintedPeriod(min(days), max(days), text[match.end() :])


def prefixes(text: str) -> dict[str, str]:
    """Map the key of each run of words that `text` starts with to the text after it.

    A key has no spaces, hyphens or accents, so that it survives a line break inside a word, and
    a character that the font lacks.
    """
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    words = re.findall("[a-z]+|[0-9]+", plain)[:_MAX_WORDS]
    found, key = {"": " ".join(words)}, ""
    for number, word in enumerate(words, 1):
        key += f" {word}" if word.isdigit() else word
        found[key] = " ".join(words[number:])
    return found


def key_of(text: str) -> str:
    return next(reversed(prefixes(text)))
