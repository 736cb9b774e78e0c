"""Shapes of the plain values that every kind of file uses."""

import re
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from site_builder.language import N_, _
from site_builder.loading.fields import Fields
from site_builder.loading.shapes import MapOf, Then, Value
from site_builder.model.amounts import Amount
from site_builder.model.invisible import visible
from site_builder.model.notation import (
    NotationError,
    plain,
    read_date,
    read_number,
    read_period,
    read_year,
    refuse_possible_thousand,
)
from site_builder.model.problems import quoted, suggestion
from site_builder.model.units import canonical_unit
from site_builder.model.waiver import Waiver

# An editor's YAML parser does guess types, so the schema allows what it may make of a value.
ANY_SCALAR = {"type": ["string", "number", "boolean", "null"]}
NUMERIC = {"type": ["number", "string"]}
STRING = {"type": "string"}

_TRUTH = {
    **dict.fromkeys(("true", "yes", "ja", "wahr"), True),
    **dict.fromkeys(("false", "no", "nein", "falsch"), False),
}


@dataclass(frozen=True, slots=True)
class Written:
    """A number with its text, kept until its unit shows whether the spelling is ambiguous."""

    amount: Amount
    text: str
    percent: bool = False  # `23,05 %` has the amount 0.2305


def one_line(text: str) -> str:
    return " ".join(text.split())


def _visible_line(text: str) -> str:
    return one_line(visible(text))


def _nonempty_line(text: str) -> str:
    if not _visible_line(text):
        raise NotationError(_("The text is empty."), _("Write it after the colon."))
    return _visible_line(text)


def read_truth(text: str) -> bool:
    if text.lower() not in _TRUTH:
        raise NotationError(
            _("{text} is neither true nor false.", text=quoted(text)), _("Write true or false.")
        )
    return _TRUTH[text.lower()]


def read_whole(text: str, low: int, high: int) -> int:
    if re.fullmatch(r"[-+]?[0-9]{1,6}", plain(text)) and low <= int(plain(text)) <= high:
        return int(plain(text))
    raise NotationError(
        _(
            "{text} is not a whole number from {low} to {high}.",
            text=quoted(text),
            low=low,
            high=high,
        ),
        _("Write one in that range."),
    )


def read_percent(text: str) -> Amount:
    amount = read_number(text.strip().removesuffix("%"))
    if not 0 <= amount.value <= 100:
        raise NotationError(
            _("{text} is no percentage.", text=quoted(text)), _("Write one from 0 to 100.")
        )
    return amount


def _number_or_percentage(text: str) -> Written:
    if not text.rstrip().endswith("%"):
        return Written(read_number(text), text)
    number = read_number(text.rstrip()[:-1])
    return Written(Amount(number.value / 100, (number.places or 0) + 2), text, percent=True)


def read_count(text: str) -> Amount:
    """Read a quantity that is not negative. `27.000` is refused as ambiguous."""
    refuse_possible_thousand(text)
    amount = read_number(text)
    if amount.value < 0:
        raise NotationError(_("{text} is negative.", text=quoted(text)), _("Write 0 or more."))
    return amount


def _web_address(text: str) -> str:
    text = visible(text).strip()
    try:
        parts = urlsplit(text)
    except ValueError:
        parts = urlsplit("")
    if parts.scheme not in ("http", "https") or not parts.netloc or re.search(r"\s", text):
        raise NotationError(
            _("{text} is not a web address.", text=quoted(text)),
            _("Start it with https://, without spaces."),
        )
    return text


def one_of(*choices: str) -> Value:
    def read(text: str) -> Any:
        if text.lower() not in choices:
            raise NotationError(
                _("{text} is not allowed here.", text=quoted(text)), suggestion(text, choices)
            )
        return text.lower()

    return Value(N_("one of {choices}"), read, {"enum": list(choices)})


def _waivers(fields: Fields) -> tuple[Waiver, ...]:
    return tuple(Waiver(name, entry.value, entry.location) for name, entry in fields.items())


TEXT = Value(N_("text"), _visible_line, ANY_SCALAR, may_be_empty=True)
FILLED_TEXT = Value(N_("text"), _nonempty_line, ANY_SCALAR, may_be_empty=True)
MARKDOWN = Value(N_("text"), lambda text: visible(text).strip(), ANY_SCALAR, may_be_empty=True)
TRUTH = Value(N_("true or false"), read_truth, {"type": ["boolean", "string"]})
NUMBER = Value(N_("a number"), read_number, NUMERIC)
WRITTEN_NUMBER = Value(N_("a number"), lambda text: Written(read_number(text), text), NUMERIC)
NUMBER_OR_PERCENTAGE = Value(N_("a number"), _number_or_percentage, NUMERIC)
PERCENT = Value(N_("a percentage"), read_percent, NUMERIC)
DATE = Value(N_("a date"), read_date, STRING)
YEAR = Value(N_("a year"), lambda text: read_year(re.sub(r"\s*=\s*100$", "", text[:40])), NUMERIC)
PERIOD = Value(N_("a period"), read_period, NUMERIC)
UNIT = Value(N_("a unit"), lambda text: canonical_unit(_nonempty_line(text)), STRING)
URL = Value(N_("a web address"), _web_address, STRING)
WAIVERS = Then(
    MapOf(
        FILLED_TEXT,
        Value(N_("a reason"), _nonempty_line, STRING),
        N_("lines of 'finding-name: reason'"),
    ),
    _waivers,
)
