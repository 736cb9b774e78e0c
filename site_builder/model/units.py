"""Units of prices and quantities: their spellings, their meaning and exact conversion."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from site_builder.model.amounts import Amount

# What a customer has a quantity of. `flow` is a contracted flow, `meter` the size of a meter.
Measure = Literal["energy", "load", "flow", "meter", "volume"]


@dataclass(frozen=True, slots=True)
class UnitMeaning:
    """One of the unit is `euros` for each kWh, kW, l/h or m³, and each year if it recurs."""

    per: Measure | None
    recurs: Literal["year", "month"] | None
    euros: Fraction


_CANONICAL = {
    "ct/kWh": UnitMeaning("energy", None, Fraction(1, 100)),
    "EUR/kWh": UnitMeaning("energy", None, Fraction(1)),
    "EUR/MWh": UnitMeaning("energy", None, Fraction(1, 1000)),
    "EUR/kW/a": UnitMeaning("load", "year", Fraction(1)),
    "EUR/kW/month": UnitMeaning("load", "month", Fraction(12)),
    "EUR/a": UnitMeaning(None, "year", Fraction(1)),
    "EUR/month": UnitMeaning(None, "month", Fraction(12)),
    "EUR/m3": UnitMeaning("volume", None, Fraction(1)),
    "EUR": UnitMeaning(None, None, Fraction(1)),
}
# These keep the clerk's spelling, as any label does, but can be billed.
_BILLABLE_LABELS = {
    "EUR/kW": UnitMeaning("load", None, Fraction(1)),
    "EUR/l/h/a": UnitMeaning("flow", "year", Fraction(1)),
    "EUR/l/h/month": UnitMeaning("flow", "month", Fraction(12)),
    "EUR/m3/h/a": UnitMeaning("flow", "year", Fraction(1, 1000)),
    "EUR/m3/h/month": UnitMeaning("flow", "month", Fraction(12, 1000)),
}
# `€/Zähler/Jahr` is billed as `EUR/a`, as a customer has one of each.
_IDLE_WORDS = {"zähler", "wärmezähler", "messstelle", "anschluss", "hausanschluss", "netto"}
_POWERS_OF_TEN = {(Fraction(10) ** n).as_integer_ratio(): n for n in range(-3, 4)}
_SPELLINGS = {
    "EUR": "eur euro euros",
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
_SEPARATOR = re.compile(r"(?:[\s/*·×∙⋅().,-]|\b(?:je|pro|per|und|u|im|x)\b)+")


@lru_cache(maxsize=512)
def _spelled_out(text: str) -> str:
    lowered = text[:200].lower().replace("€", " eur ").replace("p.a", " a").replace("p. a", " a")
    words = [_WORDS.get(word, word) for word in _SEPARATOR.split(lowered) if word]
    words.sort(key=lambda word: word in ("a", "month"))  # `EUR/a/kW` is `EUR/kW/a`
    return "/".join(words).replace("EUR/ct/", "ct/")


def canonical_unit(text: str) -> str:
    """The one spelling of a known unit; any other text is kept as a label."""
    spelled = _spelled_out(text)
    return spelled if spelled in _CANONICAL else text.strip()


@lru_cache(maxsize=512)
def meaning(unit: str) -> UnitMeaning | None:
    spelled = "/".join(word for word in _spelled_out(unit).split("/") if word not in _IDLE_WORDS)
    return _CANONICAL.get(spelled) or _BILLABLE_LABELS.get(spelled)


def looks_recurring(unit: str) -> bool:
    """Whether a label speaks of time or energy, as a price on every bill would."""
    return not {"a", "month", "kWh", "MWh"}.isdisjoint(_spelled_out(unit).split("/"))


def is_per_energy(unit: str) -> bool:
    return (meant := meaning(unit)) is not None and meant.per == "energy"


@lru_cache(maxsize=512)
def conversion_factor(source: str, target: str) -> Fraction | None:
    """What a figure in `source` is multiplied by to be in `target`; None if nothing does."""
    if source == target or _spelled_out(source) == _spelled_out(target) != "":
        return Fraction(1)
    old, new = meaning(source), meaning(target)
    if not old or not new or old.per != new.per or bool(old.recurs) != bool(new.recurs):
        return None
    return old.euros / new.euros


def converted(amount: Amount, factor: Fraction) -> Amount:
    """Printed places move with the decimal point: 2.50 EUR/MWh is 0.250 ct/kWh."""
    shift = _POWERS_OF_TEN.get(factor.as_integer_ratio(), 0)
    return Amount.exact(amount.value * factor, max((amount.places or 0) - shift, 0))


_QUANTITY_UNITS: dict[str, tuple[Measure, int]] = {
    "kWh": ("energy", 1),
    "MWh": ("energy", 1000),
    "kW": ("load", 1),
    "MW": ("load", 1000),
    "l/h": ("flow", 1),
    "m3/h": ("meter", 1000),
}


def quantity_unit(text: str) -> str | None:
    spelled = _spelled_out(text).removesuffix("/a")
    return spelled if spelled in _QUANTITY_UNITS else None


@dataclass(frozen=True, slots=True)
class Quantity:
    """A band limit or a minimum, as written."""

    amount: Amount
    unit: Literal["kWh", "MWh", "kW", "MW", "l/h", "m3/h"]

    @property
    def measure(self) -> Measure:
        return _QUANTITY_UNITS[self.unit][0]

    @property
    def size(self) -> Fraction:
        """In kWh, kW or l/h."""
        return self.amount.value * _QUANTITY_UNITS[self.unit][1]

    def __str__(self) -> str:
        return f"{self.amount} {self.unit}"
