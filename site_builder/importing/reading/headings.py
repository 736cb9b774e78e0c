"""Describes a series in a download: its codes, label, unit and base year."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from site_builder.importing.reading.times import Time
from site_builder.language import _

DESTATIS = "Statistisches Bundesamt"
BUNDESBANK = "Deutsche Bundesbank"

_BASE = re.compile(r"\b((?:19|20)[0-9]{2}) ?= ?100\b")
_TABLE = re.compile(r"(?<![0-9])[0-9]{5}-[0-9]{4}(?![0-9])")
_CHANGE = re.compile(
    r"ver.{1,2}nderung|\b.{1,2}nderung|\bchanges?\b|\bCH[0-9]{4}\b|inflationsrate|inflation rate"
    r"|teuerung|zuwachs|wachstumsrate|growth rate|\bdifferenz\b|\b[ym]o[ym]\b"
    r"|(?:ggü\.?|gegenüber|zum) vor(?:jahr|monat|quartal)",
    re.IGNORECASE,
)
_PERCENT = re.compile(r"%|prozent|percent", re.IGNORECASE)
_INTEREST = re.compile(r"zins|interest|rendite|yield|euribor|p\. ?a\b", re.IGNORECASE)
_UNIT = re.compile(
    r"(?:€|\b(?:EUR|Euro|ct|Cent)\b)(?: ?(?:/|je|pro) ?[^\s,;()\[\]]+)*", re.IGNORECASE
)


@dataclass(frozen=True, slots=True)
class Part:
    """One attribute of a series: a kind of goods, a region, the measure, a column's heading."""

    label: str
    code: str = ""
    variable: str = field(default="", compare=False)


class Heading(NamedTuple):
    parts: tuple[Part, ...]
    unit: str = ""
    base: int | None = None
    is_rate: bool = False
    measure_code: str = ""

    @property
    def codes(self) -> list[str]:
        return [part.code for part in self.parts if part.code]

    @property
    def label(self) -> str:
        return ", ".join(part.label for part in self.parts if part.label)

    def __str__(self) -> str:
        unit = f"{self.base}=100" if self.base else self.unit
        text = " ".join([*self.codes, self.label]).strip() or _("values without a heading")
        return f"{text} ({unit})" if unit and unit not in text else text


class Entry(NamedTuple):
    """One value cell, not yet read as a number."""

    heading: Heading
    line: int
    time: Time
    text: str
    flag: str | None = None
    product: str = ""
    may_be_cut: bool = False


@dataclass(frozen=True)
class Origin:
    """What a file says about itself. A clerk's own table has no publisher."""

    publisher: str = ""
    table: str = ""
    statistic: str = ""
    title: str = ""  # set only if the headings alone do not identify the series
    retrieved: date | None = None


def base_year(text: str) -> int | None:
    match = _BASE.search(text)
    return int(match[1]) if match else None


def without_base(text: str) -> str:
    """Remove `2020=100` from a label, so that it stays the same when the base year changes."""
    if not _BASE.search(text):
        return text
    return " ".join(re.sub(r"[(\[](?:Basis)? *[)\]]", "", _BASE.sub("", text)).split()).strip(" ,")


def table_number(texts: Iterable[str]) -> str:
    return next((match[0] for text in texts if (match := _TABLE.search(text))), "")


def money_unit(text: str) -> str:
    """Return the unit in a heading, such as `EUR/MWh` in `Preis in EUR/MWh`."""
    match = _UNIT.search(text)
    return match[0] if match else ""


def names_change(text: str) -> bool:
    return _CHANGE.search(text) is not None


def is_rate(text: str) -> bool:
    """Return whether `text` names a change, or a percentage other than interest or an index."""
    if names_change(text):
        return True
    return bool(_PERCENT.search(text) and not _INTEREST.search(text) and not _BASE.search(text))
