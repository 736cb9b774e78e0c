"""Units of prices and quantities: their spellings, what they are billed by, and conversion.

A price's unit is a currency, then perhaps a quantity, then perhaps a time: `EUR/kW/a`.
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal, cast, get_args

from site_builder.model.amounts import Amount

# What a customer has a quantity of, each with the unit that bills count it in.
Measure = Literal["energy", "load", "flow", "volume", "area", "dwellings"]
MEASURES: dict[Measure, str] = {
    "energy": "kWh",
    "load": "kW",
    "flow": "l/h",
    "volume": "m3",
    "area": "m2",
    "dwellings": "WE",
}
# These are used up over time. The others are held, and so are priced by year or month.
_CONSUMED: tuple[Measure, ...] = ("energy", "volume")

EURO = "EUR"
PER_KWH = "ct/kWh"
EURO_PER_KWH = "EUR/kWh"
PERCENT = "%"

_EUROS_IN = {EURO: Fraction(1), "ct": Fraction(1, 100)}
# Each unit of a quantity, with its measure and its size in that measure's unit.
_QUANTITIES: dict[str, tuple[Measure, Fraction]] = {
    "kWh": ("energy", Fraction(1)),
    "MWh": ("energy", Fraction(1000)),
    "GJ": ("energy", Fraction(10_000, 36)),
    "kW": ("load", Fraction(1)),
    "MW": ("load", Fraction(1000)),
    "l/h": ("flow", Fraction(1)),
    "m3/h": ("flow", Fraction(1000)),
    "m3": ("volume", Fraction(1)),
    "m2": ("area", Fraction(1)),
    "WE": ("dwellings", Fraction(1)),
}
QuantityUnit = Literal["kWh", "MWh", "GJ", "kW", "MW", "l/h", "m3/h", "m2", "WE"]
_TIMES: dict[str, tuple[Literal["year", "month"], int]] = {"a": ("year", 1), "month": ("month", 12)}

# These units are always printed in this spelling. Any other keeps the clerk's.
_CANONICAL = {PER_KWH, EURO_PER_KWH, "EUR/MWh", "EUR/m3", "EUR/kW/a", "EUR/kW/month"}
_FLAT = {EURO, "EUR/a", "EUR/month"}
_SPELLINGS = {
    EURO: "eur euro euros",
    "ct": "ct cent cents eurocent",
    "kWh": "kwh kwhth kwh_th kilowattstunde",
    "MWh": "mwh mwhth mwh_th megawattstunde",
    "kW": "kw kwth kw_th kilowatt",
    "MW": "mw",
    "GJ": "gj gigajoule",
    "m2": "m2 m² m^2 qm quadratmeter",
    "WE": "we whg wohneinheit wohneinheiten wohnung wohnungen nutzeinheit dwelling dwellings",
    "a": "a jahr jährlich jährl year yr pa anno",
    "month": "month monat monatlich monatl mon mt mtl",
    "m3": "m3 m³ m^3 cbm kubikmeter",
    "l": "l liter",
    "h": "h std stunde",
    "kW/a": "kwa",
    "m2/a": "m2a m²a",
    "started": "angefangene angefangenem angefangenen angefangener angefangenes angef",
    PERCENT: "% prozent percent",
}
_WORDS = {spelling: word for word, text in _SPELLINGS.items() for spelling in text.split()}
# These words change nothing on a bill: a customer has one meter, so `€/Zähler/Jahr` is `EUR/a`.
_IDLE_WORDS = {
    *("zähler", "wärmezähler", "messstelle", "anschluss", "hausanschluss", "netto", "started"),
    *("anschlussleistung", "anschlusswert", "leistung", "wärmeleistung", "wärme"),
    *("fläche", "wohnfläche", "nutzfläche", "wfl", "beheizte", "beheizter"),
}
# A fee in euros for one of these is due only when it happens, as when a metre of pipe is laid.
_OCCASIONS = {
    *("netto", "pauschal", "einmalig", "vorgang", "fall", "auftrag", "einsatz", "anfahrt", "meter"),
    *("mahnung", "sperrung", "rücklastschrift", "zwischenablesung", "zwischenabrechnung"),
}
_OTHER_CURRENCIES = re.compile(
    r"\b(?:chf|s?fr|franken|rp|rappen|usd|gbp|[dns]kk?|kr|czk|pln)\b|[$£]"
)
_SEPARATOR = re.compile(r"(?:[\s/*·×∙⋅().,-]|\b(?:je|pro|per|und|u|im|x)\b)+")
_POWERS_OF_TEN = {Fraction(10) ** n: n for n in range(-3, 4)}


@dataclass(frozen=True, slots=True)
class UnitMeaning:
    """A price of 1 in this unit costs `euros` for each unit of `per`, and a year if it recurs."""

    per: Measure | None
    recurs: Literal["year", "month"] | None
    euros: Fraction

    @property
    def is_consumed(self) -> bool:
        return self.per in _CONSUMED

    @property
    def is_one_off(self) -> bool:
        """Whether it is a fee, which a bill of several periods must not repeat."""
        return not (self.recurs or self.is_consumed)


@lru_cache(maxsize=512)
def _spelled_out(text: str) -> str:
    lowered = re.sub(r"p\. ?a", " a", text[:200].lower().replace("€", " eur "))
    lowered = re.sub(r"\bp\. ?m\b(?!\^)", " month", lowered)
    words = [_WORDS.get(word, word) for word in _SEPARATOR.split(lowered) if word]
    words.sort(key=lambda word: word in _TIMES)  # `EUR/a/kW` is `EUR/kW/a`
    return "/".join(words).replace("EUR/ct/", "ct/")


def canonical_unit(text: str) -> str:
    """The one spelling of a common unit. Any other text is kept as it is."""
    spelled = _spelled_out(text)
    return spelled if is_common(spelled) else text.strip()


@lru_cache(maxsize=512)
def meaning(unit: str) -> UnitMeaning | None:
    """How a price in this unit is billed; None if the unit is only a label."""
    currency, count, quantity, time = _parts(unit)
    recurs, times_a_year = _TIMES.get(time, (None, 1))
    per, size = _QUANTITIES.get(quantity, (None, Fraction(1)))
    if currency not in _EUROS_IN or (recurs and per in _CONSUMED):
        return None
    if not per and (quantity or count != 1):
        return None
    return UnitMeaning(per, recurs, _EUROS_IN[currency] * times_a_year / (size * count))


def _parts(unit: str) -> tuple[str, int, str, str]:
    """Split `EUR je 10 kW und Jahr` into "EUR", 10, "kW" and "a"."""
    currency, *rest = [w for w in _spelled_out(unit).split("/") if w not in _IDLE_WORDS] or [""]
    time = rest.pop() if rest and rest[-1] in _TIMES else ""
    count = int(rest.pop(0)) if rest and re.fullmatch(r"[1-9][0-9]{0,5}", rest[0]) else 1
    return currency, count, "/".join(rest), time


def euros_in_label(unit: str) -> Fraction | None:
    """What a price of 1 is in euros, for a label such as `EUR je Meter`; None for francs."""
    if _OTHER_CURRENCIES.search(unit.lower()):
        return None
    return _EUROS_IN.get(_parts(unit)[0], Fraction(1))


def is_plain_fee(unit: str) -> bool:
    """Whether it is `EUR`, or says on which occasion it is due, as `EUR je Mahnung` does."""
    return [word for word in _spelled_out(unit).split("/") if word not in _OCCASIONS] == [EURO]


def is_percent(unit: str) -> bool:
    return _spelled_out(unit) == PERCENT


def is_common(unit: str) -> bool:
    return unit in _CANONICAL | _FLAT


def mentions_energy(unit: str) -> bool:
    """Whether a unit or a mere label, such as `Rp./kWh`, names an amount of energy."""
    words = _spelled_out(unit).split("/")
    return any(_QUANTITIES[word][0] == "energy" for word in words if word in _QUANTITIES)


def is_per_energy(unit: str) -> bool:
    return (meant := meaning(unit)) is not None and meant.per == "energy"


def is_flat(unit: str) -> bool:
    """Whether it is a whole amount in euros, which may well run into thousands."""
    return unit in _FLAT


def unit_without_time(unit: str) -> str:
    """The unit of a part of a yearly price: `EUR/kW` for `EUR/kW/a`."""
    currency, count, quantity, _ = _parts(unit)
    per = (f"{count} {quantity}" if count > 1 else quantity).replace("m3", "m³").replace("m2", "m²")
    if not per:
        return currency
    return f"{currency}/{per}" if per.isalnum() else f"{currency}/({per})"


@lru_cache(maxsize=512)
def conversion_factor(source: str, target: str) -> Fraction | None:
    """What a figure in `source` is multiplied by to be in `target`; None if they do not convert."""
    if source == target or _spelled_out(source) == _spelled_out(target) != "":
        return Fraction(1)
    old, new = meaning(source), meaning(target)
    if not old or not new or old.per != new.per or bool(old.recurs) != bool(new.recurs):
        return None
    return old.euros / new.euros


def only_moves_the_point(factor: Fraction) -> bool:
    return factor in _POWERS_OF_TEN


def converted(amount: Amount, factor: Fraction) -> Amount:
    """Multiply by `factor`, and move the printed places along: 2.50 EUR/MWh is 0.250 ct/kWh."""
    shift = _POWERS_OF_TEN.get(factor, 0)
    return Amount.exact(amount.value * factor, max((amount.places or 0) - shift, 0))


def quantity_unit(text: str) -> QuantityUnit | None:
    """The one spelling of a unit that a band's limit or a minimum can have."""
    spelled = _spelled_out(text).removesuffix("/a")
    return cast(QuantityUnit, spelled) if spelled in get_args(QuantityUnit) else None


@dataclass(frozen=True, slots=True)
class Quantity:
    """A band's limit, a minimum or a step, as written."""

    amount: Amount
    unit: QuantityUnit

    @property
    def measure(self) -> Measure:
        return _QUANTITIES[self.unit][0]

    @property
    def is_meter_size(self) -> bool:
        """Meters are rated in m³/h, while a contracted flow is usually stated in l/h."""
        return self.unit == "m3/h"

    @property
    def size(self) -> Fraction:
        """The amount in its measure's unit."""
        return self.amount.value * _QUANTITIES[self.unit][1]

    def __str__(self) -> str:
        return f"{self.amount} {self.unit}"


def started_step(unit: str) -> Quantity | None:
    """The step that a unit names itself, as `EUR je angefangene 10 kW und Jahr` does."""
    _, count, quantity, _ = _parts(unit)
    step_unit = quantity_unit(quantity) if "started" in _spelled_out(unit).split("/") else None
    return Quantity(Amount.exact(count), step_unit) if step_unit and meaning(unit) else None
