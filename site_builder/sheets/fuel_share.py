"""The statements on fuel costs that AVBFernwärmeV § 24(4) s. 3 asks for."""

from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rounding
from site_builder.pricing.causes import PriceChange
from site_builder.pricing.fuel import fuel_leaves, fuel_weight
from site_builder.pricing.results import PriceValue
from site_builder.sheets import german

_TENTHS = Rounding(1)
METHOD = (
    "Der Anteil der Brennstoffkosten an einer Preisänderung (§ 24 Abs. 4 AVBFernwärmeV) ist hier "
    "die Änderung durch die Brennstoffwerte, geteilt durch die gesamte Änderung des Nettopreises, "
    "beides ungerundet. "
    "Wirken andere Ursachen entgegen, kann er über 100 % liegen oder negativ sein."
)


def as_percent(share: Fraction) -> str:
    rounded = _TENTHS.apply(share * 100)
    return german.percent(Amount.exact(share * 100) if rounded.value == share * 100 else rounded)


def has_fuel(value: PriceValue) -> bool:
    return bool(value.calculation and fuel_leaves(value.calculation))


def weight_sentence(value: PriceValue) -> str:
    weight = fuel_weight(value.calculation) if value.calculation else None
    if weight is None:
        return ""
    where = "in der Formel" if weight.at_base_values else "im Preis, bei den eingesetzten Werten"
    return f"Gewicht der Brennstoffkosten {where}: {as_percent(weight.share)}."


def share_sentence(change: PriceChange, variant: str = "") -> str:
    lead = f"Anteil der Brennstoffkosten an der Änderung{f', {variant}' if variant else ''}"
    if not change.net.value:
        return f"{lead}: entfällt, weil der Nettopreis gleich bleibt."
    if change.fuel_share is None:
        return f"{lead}: nicht bestimmbar, weil sich die Änderung nicht aufteilen lässt."
    above, below = change.fuel_share_as_quotient(_TENTHS)
    divisor = f"({german.number(below)})" if below.value < 0 else german.number(below)
    return f"{lead}: {as_percent(change.fuel_share)} ({german.number(above)} ÷ {divisor})."
