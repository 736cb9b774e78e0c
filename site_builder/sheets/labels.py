"""What prices, variants and symbols are called on a sheet."""

import re
from collections.abc import Iterable, Sequence

from site_builder.model.units import Quantity, meaning
from site_builder.pricing.results import Input, PriceValue
from site_builder.sheets import german


def band(value: PriceValue, variants: Sequence[PriceValue]) -> str:
    """The variant's band, as in `über 15 kW bis 50 kW`. The upper limit is included."""
    position = next(n for n, other in enumerate(variants) if other.variant == value.variant)
    lower: Quantity | None = variants[position - 1].billing.up_to if position else None
    upper = value.billing.up_to
    limits = [f"{word} {german.quantity(q)}" for word, q in (("über", lower), ("bis", upper)) if q]
    yearly = (limit := upper or lower) and limit.measure == "energy"
    return " ".join(limits) + (" im Jahr" if yearly else "")


def band_note(value: PriceValue, variants: Sequence[PriceValue]) -> str:
    """The band to print beside the variant's label, without the limits that the label states."""
    label = "".join(variant(value, variants).casefold().split())
    limits = re.split(" (?=bis |im Jahr)", band(value, variants))
    new = [limit for limit in limits if "".join(limit.casefold().split()) not in label]
    return "" if new == ["im Jahr"] and "jahr" in label else " ".join(new)


def distinct(names: Iterable[str]) -> list[str]:
    """The names, without the empty ones and those that another one repeats as whole words."""
    found = list(dict.fromkeys(filter(None, names)))
    return [name for name in found if not any(n != name and _says(n, name) for n in found)]


def _says(text: str, words: str) -> bool:
    return re.search(rf"(?<![\w,]){re.escape(words)}(?![\w,])", text) is not None


def variants_of(value: PriceValue, values: Sequence[PriceValue]) -> list[PriceValue]:
    return [other for other in values if other.id == value.id]


def variant(value: PriceValue, variants: Sequence[PriceValue]) -> str:
    """The variant's name, or else its band or season."""
    if value.variant_name != value.variant:
        return value.variant_name
    season = german.season(value.billing.season) if value.billing.season else ""
    return band(value, variants) or season or value.variant_name


def full_name(value: PriceValue, variants: Sequence[PriceValue]) -> str:
    return f"{value.name}, {variant(value, variants)}" if value.variant else value.name


def name_among(value: PriceValue, own: Sequence[PriceValue], other: Sequence[PriceValue]) -> str:
    """The name of a price or variant that is among its `own` day's prices but not the `other`'s."""
    has_variants_there = not value.variant and variants_of(value, other)
    note = " als einheitlicher Preis" if has_variants_there else ""
    return full_name(value, variants_of(value, own)) + note


def provisional(*values: PriceValue) -> str:
    """The mark for a price, or for a sum of prices, that rests on a provisional value."""
    return "vorläufig" if any(value.provisional for value in values) else ""


def marks(value: PriceValue) -> list[str]:
    """What a reader must know about the amount itself. It can differ from period to period."""
    is_deducted = value.is_discount and not value.is_percentage
    return list(filter(None, ("wird abgezogen" if is_deducted else "", provisional(value))))


def conditions(value: PriceValue) -> list[str]:
    billing, meant = value.billing, meaning(value.unit)
    recurring = value.is_percentage or (meant and (meant.recurs or meant.per == "energy"))
    billed = {
        "optional": "nur wenn vereinbart" if recurring else "nur wenn es anfällt",
        "false": "zur Information",
    }
    found = [
        linked(value),
        german.season(billing.season) if billing.season else "",
        started(value),
        f"berechnet werden mindestens {german.quantity(billing.minimum)}"
        if billing.minimum
        else "",
        # Nobody has said that a price which is left out of costs is not always due.
        "" if billing.left_out else billed.get(billing.billed, ""),
    ]
    return list(filter(None, found))


def linked(value: PriceValue) -> str:
    """How a price acts on others: `Aufschlag auf „Arbeitspreis“ und „Grundpreis“`."""
    billing, names = value.billing, [f"„{name}“" for name in value.linked_names]
    acted_on = len(billing.of + billing.scales)
    lead = (
        "Faktor für" if billing.scales else "Nachlass auf" if value.is_discount else "Aufschlag auf"
    )
    parts = ((lead, names[:acted_on]), ("anstelle von", names[acted_on:]))
    return ", ".join(f"{words} {german.listing(prices)}" for words, prices in parts if prices)


def started(value: PriceValue) -> str:
    if not (step := value.billing.per_started):
        return ""
    size = german.unit(step.unit) if step.amount.value == 1 else german.quantity(step)
    return f"angefangene {size} zählen voll"


def banding(value: PriceValue) -> str:
    return {
        "whole": "die erreichte Stufe gilt für die gesamte Menge",
        "zones": "jede Zone gilt für ihren Teil der Menge",
    }.get(value.billing.banding or "", "")


def symbol_name(symbol: Input, price: str = "", base_values: frozenset[str] = frozenset()) -> str:
    if symbol.kind == "year":
        return "Jahr der Anpassung"
    if symbol.kind == "previous":
        return f"{symbol.name}, bisheriger Wert" if symbol.name else "Bisheriger Wert"
    if symbol.name:
        return symbol.name
    if symbol.reading:
        return symbol.reading.name + (", Basiswert" if symbol.key in base_values else "")
    if symbol.formula:
        return "Zwischenergebnis"
    if _is_base_price(symbol, price):
        return "Basispreis"
    return "Basiswert" if symbol.key in base_values else "Fester Wert"


def _is_base_price(symbol: Input, price: str) -> bool:
    return symbol.kind == "constant" and symbol.key in (f"{price}_0", f"{price}0")


def symbol_unit(symbol: Input, value: PriceValue) -> str:
    """The symbol's unit. An `AP_0` without one takes its price's, if they are of like size."""
    alike = value.net.value / 3 <= symbol.amount.value <= value.net.value * 3
    return symbol.unit or (value.unit if alike and _is_base_price(symbol, value.id) else "")
