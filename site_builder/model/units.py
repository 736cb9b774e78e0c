"""Units of prices and quantities: their spellings, what they are billed by, and conversion.

A price's unit is a currency, then perhaps a quantity, then perhaps a time: `EUR/kW/a`.
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from site_builder.model.amounts import Amount

# What a customer has a quantity of, each with the unit that bills count it in.
Measure = Literal["energy", "load", "flow", "volume"]
MEASURES: dict[Measure, str] = {"energy": "kWh", "load": "kW", "flow": "l/h", "volume": "m3"}
# These are used up over time. The others are held, and so are priced by year or month.
_CONSUMED: tuple[Measure, ...] = ("energy", "volume")

EURO = "EUR"
PER_KWH = "ct/kWh"
EURO_PER_KWH = "EUR/kWh"

_EUROS_IN = {EURO: Fraction(1), "ct": Fraction(1, 100)}
# Each unit of a quantity, with its measure and its size in that measure's unit.
_QUANTITIES: dict[str, tuple[Measure, Fraction]] = {
    "kWh": ("energy", Fraction(1)),
    "MWh": ("energy", Fraction(1000)),
    "kW": ("load", Fraction(1)),
    "MW": ("load", Fraction(1000)),
    "l/h": ("flow", Fraction(1)),
    "m3/h": ("flow", Fraction(1000)),
    "m3": ("volume", Fraction(1)),
}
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
    "a": "a jahr jährlich year yr pa anno",
    "month": "month monat monatlich mon mt mtl",
    "m3": "m3 m³ m^3 cbm kubikmeter",
    "l": "l liter",
    "h": "h std stunde",
    "kW/a": "kwa",
}
_WORDS = {spelling: word for word, text in _SPELLINGS.items() for spelling in text.split()}
# `€/Zähler/Jahr` is billed as `EUR/a`, as a customer has one of each.
_IDLE_WORDS = {"zähler", "wärmezähler", "messstelle", "anschluss", "hausanschluss", "netto"}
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
    lowered = text[:200].lower().replace("€", " eur ").replace("p.a", " a").replace("p. a", " a")
    words = [_WORDS.get(word, word) for word in _SEPARATOR.split(lowered) if word]
    words.sort(key=lambda word: word in _TIMES)  # `EUR/a/kW` is `EUR/kW/a`
    return "/".join(words).replace("EUR/ct/", "ct/")


def canonical_unit(text: str) -> str:
    """The one spelling of a common unit. Any other text is kept as it is."""
    spelled = _spelled_out(text)
    return spelled if spelled in _CANONICAL | _FLAT else text.strip()


@lru_cache(maxsize=512)
def meaning(unit: str) -> UnitMeaning | None:
    """How a price in this unit is billed; None if the unit is only a label."""
    currency, *rest = [w for w in _spelled_out(unit).split("/") if w not in _IDLE_WORDS] or [""]
    recurs, times_a_year = _TIMES[rest.pop()] if rest and rest[-1] in _TIMES else (None, 1)
    per, size = _QUANTITIES.get("/".join(rest), (None, Fraction(1)))
    if currency not in _EUROS_IN or (rest and not per) or (recurs and per in _CONSUMED):
        return None
    return UnitMeaning(per, recurs, _EUROS_IN[currency] * times_a_year / size)


def euros_in_label(unit: str) -> Fraction:
    """What a price of 1 is in euros, for a label such as `EUR je Mahnung`."""
    return _EUROS_IN.get(_spelled_out(unit).partition("/")[0], Fraction(1))


def looks_recurring(unit: str) -> bool:
    """Whether a label speaks of time or energy, as a price on every bill would."""
    return not {*_TIMES, "kWh", "MWh"}.isdisjoint(_spelled_out(unit).split("/"))


def is_per_energy(unit: str) -> bool:
    return (meant := meaning(unit)) is not None and meant.per == "energy"


def is_flat(unit: str) -> bool:
    """Whether it is a whole amount in euros, which may well run into thousands."""
    return unit in _FLAT


def unit_without_time(unit: str) -> str:
    """The unit of a part of a yearly price: `EUR/kW` for `EUR/kW/a`."""
    words = _spelled_out(unit).split("/")
    currency, *rest = (word for word in words if word not in {*_TIMES, *_IDLE_WORDS})
    quantity = "/".join(rest).replace("m3", "m³")
    return f"{currency}/({quantity})" if len(rest) > 1 else "/".join((currency, *rest))


@lru_cache(maxsize=512)
def conversion_factor(source: str, target: str) -> Fraction | None:
    """What a figure in `source` is multiplied by to be in `target`; None if they do not convert."""
    if source == target or _spelled_out(source) == _spelled_out(target) != "":
        return Fraction(1)
    old, new = meaning(source), meaning(target)
    if not old or not new or old.per != new.per or bool(old.recurs) != bool(new.recurs):
        return None
    return old.euros / new.euros


def converted(amount: Amount, factor: Fraction) -> Amount:
    """Multiply by `factor`, and move the printed places along: 2.50 EUR/MWh is 0.250 ct/kWh."""
    shift = _POWERS_OF_TEN.get(factor, 0)
    return Amount.exact(amount.value * factor, max((amount.places or 0) - shift, 0))


def quantity_unit(text: str) -> str | None:
    """The one spelling of a unit that a band's limit or a minimum can have."""
    spelled = _spelled_out(text).removesuffix("/a")
    return spelled if spelled in _QUANTITIES and spelled != "m3" else None


@dataclass(frozen=True, slots=True)
class Quantity:
    """A band limit or a minimum, as written."""

    amount: Amount
    unit: Literal["kWh", "MWh", "kW", "MW", "l/h", "m3/h"]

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
