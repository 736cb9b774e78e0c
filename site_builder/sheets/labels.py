"""What prices, variants and symbols are called on a sheet."""

from collections.abc import Sequence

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


def variant(value: PriceValue, variants: Sequence[PriceValue]) -> str:
    """The variant's name, or else its band or season."""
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
    return list(filter(None, found))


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
