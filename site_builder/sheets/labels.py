"""What prices, variants and symbols are called on a sheet."""

from collections.abc import Sequence

from site_builder.model.units import Quantity, meaning
from site_builder.pricing.results import Input, PriceValue
from site_builder.sheets import german


def band(value: PriceValue, variants: Sequence[PriceValue]) -> str:
    """`über 15 kW bis 50 kW`, as the upper limit is included."""
    position = next(n for n, each in enumerate(variants) if each.variant == value.variant)
    lower: Quantity | None = variants[position - 1].billing.up_to if position else None
    upper = value.billing.up_to
    limits = [f"{word} {german.quantity(q)}" for word, q in (("über", lower), ("bis", upper)) if q]
    yearly = (limit := upper or lower) and limit.measure == "energy"
    return " ".join(limits) + (" im Jahr" if yearly else "")


def variant(value: PriceValue, variants: Sequence[PriceValue]) -> str:
    """A variant that has no name of its own goes by its band or season."""
    if value.variant_name != value.variant:
        return value.variant_name
    season = german.season(value.billing.season) if value.billing.season else ""
    return band(value, variants) or season or value.variant_name


def full_name(value: PriceValue, variants: Sequence[PriceValue]) -> str:
    return f"{value.name}, {variant(value, variants)}" if value.variant else value.name


def conditions(value: PriceValue) -> list[str]:
    billing, meant = value.billing, meaning(value.unit)
    recurring = meant and (meant.recurs or meant.per == "energy")
    found = [
        german.season(billing.season) if billing.season else "",
        f"berechnet werden mindestens {german.quantity(billing.minimum)}"
        if billing.minimum
        else "",
        {
            "optional": "nur wenn vereinbart" if recurring else "nur wenn es anfällt",
            "false": "zur Information",
        }.get(billing.billed, ""),
    ]
    return [each for each in found if each]


def banding(value: PriceValue) -> str:
    return {
        "whole": "die erreichte Stufe gilt für die gesamte Menge",
        "zones": "jede Zone gilt für ihren Teil der Menge",
    }.get(value.billing.banding or "", "")


def symbol_name(each: Input, price: str = "", base_values: frozenset[str] = frozenset()) -> str:
    if each.kind == "year":
        return "Jahr der Anpassung"
    if each.kind == "previous":
        return f"{each.name}, bisheriger Wert" if each.name else "Bisheriger Wert"
    if each.name:
        return each.name
    if each.reading:
        return each.reading.name + (", Basiswert" if each.key in base_values else "")
    if each.formula:
        return "Zwischenergebnis"
    if _is_base_price(each, price):
        return "Basispreis"
    return "Basiswert" if each.key in base_values else "Fester Wert"


def _is_base_price(each: Input, price: str) -> bool:
    return each.kind == "constant" and each.key in (f"{price}_0", f"{price}0")


def symbol_unit(each: Input, value: PriceValue) -> str:
    """A bare `AP_0` is in the unit of its price, unless their sizes say otherwise."""
    alike = value.net.value / 3 <= each.amount.value <= value.net.value * 3
    return each.unit or (value.unit if alike and _is_base_price(each, value.id) else "")
