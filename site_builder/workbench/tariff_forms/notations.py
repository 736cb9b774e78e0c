"""How each kind of value is shown in a field, and how what is typed there goes into the file."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, TypeVar

from site_builder.editing.settings_tree import as_read
from site_builder.editing.yaml_text import Inline
from site_builder.formula.parser import parse
from site_builder.formula.pasting import PRINTED_PERIOD, tidied
from site_builder.loading import tariff_values
from site_builder.loading.values import one_line, read_percent
from site_builder.model import notation
from site_builder.model.amounts import Amount
from site_builder.model.invisible import visible
from site_builder.model.notation import NotationError
from site_builder.model.units import canonical_unit, quantity_unit
from site_builder.services.downloads import read_typed_period
from site_builder.sheets import german
from site_builder.workbench.forms import typed, with_month_numbers

T = TypeVar("T")

# Its point may mark thousands or decimals.
AMBIGUOUS = re.compile(r"(?<![\w.,])[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9]|[.,][0-9])")
_NUMBER = re.compile(r"(?<![\w.,])[0-9]+(?:[.,][0-9]+)+")
_PLACEHOLDERS = {"{season}": "{Saison}", "{q}": "{Quartal}", "{yyyy}": "{JJJJ}", "{yy}": "{JJ}"}
_SCHEDULES = {"quarterly": "vierteljährlich", "monthly": "monatlich"}
# Words of a contract that add nothing to the days which it names.
_SCHEDULE_WORDS = re.compile(r"\b(jeweils|jährlich|zum|am|(eines )?jede[ns] Jahres)\b", re.I)


class InputError(ValueError):
    """What was typed cannot be read. The message is shown at the field."""


class UnshowableError(ValueError):
    """The file's value has a shape that the field cannot hold."""


@dataclass(frozen=True)
class Notation:
    """`show` gets the value of the file. `read` gets text that is not empty, and that value."""

    show: Callable[[Any], str]
    read: Callable[[str, Any], Any]
    widget: str = "text"  # or short, number, day, area, select, ticks
    choices: Mapping[str, str] = field(default_factory=dict)  # for a text, these are suggestions


def _scalar(
    show: Callable[[str], str], read: Callable[[str], Any], widget: str = "text"
) -> Notation:
    def shown(value: Any) -> str:
        if not isinstance(value, str):
            raise UnshowableError
        try:
            return show(value)
        except NotationError:
            return one_line(value)  # a faulty value is shown as it is, to be mended

    return Notation(shown, lambda text, _old: read(text), widget)


def _reading(read: Callable[[str], T], text: str, message: str) -> T:
    try:
        return read(text)
    except NotationError:
        raise InputError(message) from None


def _refuse_ambiguous(text: str) -> None:
    if found := AMBIGUOUS.search(text):
        whole, decimal = found[0].replace(".", ""), found[0].replace(".", ",")
        raise InputError(f"„{found[0]}“ ist nicht eindeutig. Schreiben Sie {whole} oder {decimal}.")


def read_amount(text: str) -> Amount:
    _refuse_ambiguous(text)
    message = "Bitte geben Sie eine Zahl ohne Einheit ein, zum Beispiel 41,20."
    return _reading(notation.read_number, text, message)


def stored_number(amount: Amount) -> Amount | str:
    """Return the number for the file. It keeps its comma where a point could mark thousands."""
    return typed(amount) if AMBIGUOUS.search(str(amount)) else amount


def _show_number(text: str) -> str:
    return typed(notation.read_number(text))


def _show_constant(text: str) -> str:
    return f"{_show_number(text[:-1])} %" if text.endswith("%") else _show_number(text)


def _read_constant(text: str) -> Amount | str:
    if text.endswith("%"):
        return f"{typed(read_amount(text[:-1]))} %"
    return stored_number(read_amount(text))


def _read_count(text: str) -> Amount | str:
    if (amount := read_amount(text)).value < 0:
        raise InputError("Die Zahl darf nicht negativ sein.")
    return stored_number(amount)


def _read_share(text: str) -> Amount | str:
    _refuse_ambiguous(text)
    return stored_number(_reading(read_percent, text, "Bitte geben Sie 0 bis 100 Prozent ein."))


def read_day(text: str) -> date:
    message = "Bitte geben Sie ein gültiges Datum ein, zum Beispiel 01.10.2024."
    return _reading(notation.read_date, with_month_numbers(text, "{}."), message)


def _read_year(text: str) -> int:
    return _reading(notation.read_year, text, "Bitte geben Sie ein Jahr ein, zum Beispiel 2021.")


def _show_months(text: str) -> str:
    return one_line(german.period(notation.read_period(text)))


def _read_months(text: str) -> str:
    message = "Bitte nennen Sie Monate oder ein Jahr, zum Beispiel „Oktober 2022 bis März 2023“."
    period = _reading(read_typed_period, text, message)
    return str(_reading(tariff_values.WINDOW.convert, str(period), message))


def _show_quantity(text: str) -> str:
    quantity = tariff_values.QUANTITY.convert(text)
    return f"{typed(quantity.amount)} {quantity.unit.replace('m3', 'm³').replace('m2', 'm²')}"


def _read_quantity(text: str) -> str:
    match = re.fullmatch(r"([0-9][0-9., ]*)(.+)", notation.plain(text))
    if not match or not (unit := quantity_unit(match[2].replace(" ", ""))):
        raise InputError(
            "Bitte geben Sie Zahl und Einheit ein, zum Beispiel 15 kW. Möglich sind kWh, MWh, GJ, "
            "kW, MW, l/h, m³/h, m² und WE."
        )
    return f"{stored_number(read_amount(match[1]))} {unit}"


def _show_formula(text: str) -> str:
    line = _NUMBER.sub(lambda found: _show_number(found[0]), one_line(text))
    return re.sub(r"(?<=[^\W_₀-₉])_0\b", "₀", re.sub(r"(?<!\*)\*(?!\*)", "×", line))


def _read_formula(text: str) -> str:
    _refuse_ambiguous(formula := tidied(text))
    if period := PRINTED_PERIOD.search(formula):
        raise InputError(
            f"Bitte lassen Sie Zeiträume wie „{period[0]}“ weg; Sie wählen sie unten aus. Jeder "
            "Wert braucht dann ein eigenes Formelzeichen, der Basiswert zu L etwa L_0."
        )
    try:
        parse(formula)
    except NotationError as error:
        raise InputError(str(error)) from None
    return formula


def day_of_year(month: int, day: int) -> str:
    return f"{day}. {german.MONTHS[month - 1]}"


def _show_schedule(value: Any) -> str:
    if isinstance(value, str) and value.lower() in _SCHEDULES:
        return _SCHEDULES[value.lower()]
    return ", ".join(map(_scalar(_show_day_of_year, str).show, _items(value)))


def _show_day_of_year(text: str) -> str:
    return day_of_year(*tariff_values.day_of_year(text))


def _read_schedule(text: str, _old: Any) -> str | list[str]:
    for stored, word in _SCHEDULES.items():
        if text.lower() == word:
            return stored
    message = "Bitte nennen Sie Tag und Monat, zum Beispiel „1. April, 1. Oktober“."
    days_only = _SCHEDULE_WORDS.sub("", text)
    parts = re.split(r"[,;]|und", "".join(with_month_numbers(days_only, "{}.").split()))
    written = (part if part.endswith(".") else f"{part}." for part in parts if part)
    days = {_reading(tariff_values.day_of_year, part, message) for part in written}
    if not days:
        raise InputError(message)
    return [f"{month:02}-{day:02}" for month, day in sorted(days)]


def _show_season(text: str) -> str:
    months = tariff_values.SEASON.convert(text)
    return f"{german.MONTHS[months[0] - 1]} bis {german.MONTHS[months[-1] - 1]}"


def _read_season(text: str) -> str:
    message = "Bitte nennen Sie den ersten und den letzten Monat, etwa „Oktober bis März“."
    months = _reading(tariff_values.SEASON.convert, with_month_numbers(text, "{} "), message)
    return f"{months[0]}..{months[-1]}"


def _show_product(text: str) -> str:
    for stored, shown in _PLACEHOLDERS.items():
        text = text.replace(stored, shown)
    return one_line(text)


def _read_product(text: str) -> str:
    for stored, shown in _PLACEHOLDERS.items():
        text = re.sub(re.escape(shown), stored, text, flags=re.I)
    if re.search("[{}]", re.sub("|".join(map(re.escape, _PLACEHOLDERS)), "", text)):
        raise InputError(f"Möglich sind die Platzhalter {german.listing(_PLACEHOLDERS.values())}.")
    return _read_line(text)


def _read_line(text: str) -> str:
    return one_line(visible(text))


def _items(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def several(item: Notation, separator: str, single_as_list: bool = True) -> Notation:
    """A list, typed with `separator` between its items."""

    def read(text: str, old: Any) -> Any:
        kept = {item.show(stored): stored for stored in _items(old) if stored}
        parts = filter(None, map(str.strip, text.split(separator)))
        items = [kept.get(part) or item.read(part, None) for part in parts]
        return items[0] if len(items) == 1 and not single_as_list else items or None

    def show(value: Any) -> str:
        texts = list(map(item.show, _items(value)))
        if any(separator in text for text in texts):
            raise UnshowableError
        return f"{separator} ".join(texts)

    return Notation(show, read, choices=item.choices)


def pairs(key: Notation, value: Notation, example: str) -> Notation:
    """A map, typed as one `key: value` to a line, or pasted as two columns from Excel."""

    def show(stored: Any) -> str:
        if not isinstance(stored, dict):
            raise UnshowableError
        return "\n".join(f"{key.show(name)}: {value.show(stored[name])}" for name in stored)

    def read(text: str, old: Any) -> dict[str, Any]:
        old = old if isinstance(old, dict) else {}
        spellings, found = {key.show(name): name for name in old}, {}
        for line in filter(str.strip, text.splitlines()):
            left, __, right = map(str.strip, line.strip().replace("\t", ":").rpartition(":"))
            if not (left and right):
                raise InputError(f"Bitte schreiben Sie jede Zeile so: „{example}“.")
            name = str(key.read(left, None))
            name = spellings.get(key.show(name), name)
            if name in found:
                raise InputError(f"„{left}“ steht zweimal da.")
            is_kept = name in old and value.show(old[name]) == right
            found[name] = old[name] if is_kept else value.read(right, None)
        return found

    return Notation(show, read, "area")


def choice(labels: Mapping[str, str], values: Mapping[str, Any] | None = None) -> Notation:
    """One of `labels`. The file gets its entry in `values`, or else its key."""
    stored = {key: (values or {}).get(key, key) for key in labels if key}

    def show(value: Any) -> str:
        for key, candidate in stored.items():
            if as_read(candidate) == value:
                return key
        raise UnshowableError

    def read(text: str, _old: Any) -> Any:
        if text not in stored:
            raise InputError("Bitte wählen Sie einen Eintrag aus der Liste.")
        return stored[text]

    return Notation(show, read, "select", labels)


def ticks(labels: Mapping[str, str]) -> Notation:
    """Any of `labels`, as a list."""

    def show(value: Any) -> str:
        if not all(isinstance(item, str) and item in labels for item in _items(value)):
            raise UnshowableError
        return ",".join(key for key in labels if key in _items(value))

    return Notation(show, lambda text, _old: text.split(","), "ticks", labels)


def rounding(default: str, may_be_off: bool = False) -> Notation:
    labels: dict[str, str] = {"": default}
    values: dict[str, Any] = {"no": "none"}
    for mode, verb in (("", "gerundet"), ("down", "abgeschnitten")):
        for places in range(7):
            labels[key := f"{places}{mode}"] = f"{places} Stelle{'n' * (places != 1)}, {verb}"
            values[key] = Inline(places=places, mode=mode) if mode else places
    for places in (2, 3, 4):
        labels[key := f"{places + 1}-{places}"] = f"erst {places + 1}, dann {places} Stellen"
        values[key] = [places + 1, places]
    return choice(labels | ({"no": "nicht runden"} if may_be_off else {}), values)


def _suggesting(base: Notation, *texts: str) -> Notation:
    return replace(base, choices=dict.fromkeys(texts, ""))


LINE = _scalar(one_line, _read_line)
TEXT = _scalar(str.strip, lambda text: visible(text).strip(), "area")
NUMBER = _scalar(_show_number, lambda text: stored_number(read_amount(text)), "number")
CONSTANT = _scalar(_show_constant, _read_constant, "number")  # it may be a percentage
COUNT = _scalar(_show_number, _read_count, "number")
SHARE = _scalar(_show_number, _read_share, "number")
DAY = _scalar(lambda text: typed(notation.read_date(text)), read_day, "day")
YEAR = _scalar(one_line, _read_year, "number")
MONTHS = _scalar(_show_months, _read_months)
QUANTITY = _scalar(_show_quantity, _read_quantity, "short")
FORMULA = _scalar(_show_formula, _read_formula, "area")
SEASON = _scalar(_show_season, _read_season)
UNIT = _suggesting(
    _scalar(
        lambda text: german.unit(canonical_unit(one_line(text))),
        lambda text: canonical_unit(_read_line(text)),
        "short",
    ),
    *("ct/kWh", "€/MWh", "€/kW/Jahr", "€/kW/Monat", "€/Jahr", "€/Monat", "€/m³", "€", "%"),
)
SCHEDULE = _suggesting(
    Notation(_show_schedule, _read_schedule),
    *("1. Januar", "1. Januar, 1. Juli", "1. April, 1. Oktober", *_SCHEDULES.values()),
)
PRODUCT = replace(
    _scalar(_show_product, _read_product),
    choices={
        "{Saison}-{JJ}": "die Saison der Anpassung, etwa Win-24",
        "Q{Quartal}-{JJ}": "das Quartal der Anpassung, etwa Q4-24",
        "Cal-{JJ}": "das Jahr der Anpassung, etwa Cal-24",
        "Dec-{JJ}": "der Dezember dieses Jahres, etwa Dec-24",
    },
)
_NEW_DAY = _scalar(
    lambda text: "entfällt" if text.lower() == "never" else DAY.show(text),
    lambda text: "never" if text.lower() == "entfällt" else read_day(text),
)
POSTPONED = pairs(DAY, _NEW_DAY, "01.04.2024: 01.06.2024")
