"""What prices, variants and symbols are called on a sheet."""

from collections.abc import Sequence

from site_builder.model.units import Quantity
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
    billing = value.billing
    found = [
        german.season(billing.season) if billing.season else "",
        f"berechnet werden mindestens {german.quantity(billing.minimum)}"
        if billing.minimum
        else "",
        {
            "optional": "nur wenn vereinbart oder in Anspruch genommen",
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
    if each.key in (f"{price}_0", f"{price}0"):
        return "Basispreis"
    return "Basiswert" if each.key in base_values else "Fester Wert"
