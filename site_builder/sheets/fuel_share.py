"""The statements on fuel costs that AVBFernwärmeV § 24(4) s. 3 asks for."""

from collections.abc import Iterable
from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.rounding import Rounding
from site_builder.pricing.causes import PriceChange
from site_builder.pricing.clause_weights import ClauseWeights, Element, clause_weights
from site_builder.pricing.fuel import fuel_leaves
from site_builder.pricing.results import PriceValue
from site_builder.sheets import german

_TENTHS = Rounding(1)
METHOD = (
    "Der Anteil der Brennstoffkosten an einer Preisänderung (§ 24 Abs. 4 AVBFernwärmeV) ist hier "
    "die Änderung durch die Brennstoffwerte, geteilt durch die gesamte Änderung des Nettopreises, "
    "beides ungerundet. "
    "Wirken andere Ursachen entgegen, kann er über 100 % liegen oder negativ sein."
)
_ELEMENTS: dict[str, tuple[Element, ...]] = {
    "Kosten samt Brennstoff": ("fuel", "cost"),
    "Wärmemarkt": ("market",),
    "sonstige Werte": ("other",),
    "fester Teil": ("fixed",),
}


def as_percent(share: Fraction) -> str:
    rounded = _TENTHS.apply(share * 100)
    return german.percent(Amount.exact(share * 100) if rounded.value == share * 100 else rounded)


def has_fuel(value: PriceValue) -> bool:
    return bool(value.calculation and fuel_leaves(value.calculation))


def weight_sentence(cases: Iterable[tuple[str, PriceValue]]) -> str:
    """State the weights of a price's first variant or period, by its label if the others differ."""
    weights = [(label, _weights(value)) for label, value in cases]
    label, first = next((pair for pair in weights if pair[1]), ("", None))
    if first is None:
        return ""
    where = "in der Formel" if first.at_base_values else "im Preis, bei den eingesetzten Werten"
    notes = [] if first.whole_formula else ["ohne die Summanden neben der Klammer"]
    if any(other is None or other.shares != first.shares for _, other in weights):
        notes.append(f"am Beispiel „{label}“")
    note = f" ({'; '.join(notes)})" if notes else ""
    fuel = as_percent(first.shares["fuel"])
    return f"Gewicht der Brennstoffkosten {where}: {fuel}{note}. Aufteilung: {_split(first)}."


def _weights(value: PriceValue) -> ClauseWeights | None:
    weights = clause_weights(value.calculation) if value.calculation and has_fuel(value) else None
    return weights if weights and "fuel" in weights.shares else None


def _split(weights: ClauseWeights) -> str:
    parts = []
    for name, elements in _ELEMENTS.items():
        share = sum((weights.shares[e] for e in elements if e in weights.shares), Fraction(0))
        # A value without a role may well stand for the market, so 0 % would be a guess.
        if share or ("other" not in weights.shares and "other" not in elements):
            parts.append(f"{name} {as_percent(share)}")
    return ", ".join(parts)


def share_sentence(change: PriceChange, variant: str = "") -> str:
    lead = f"Anteil der Brennstoffkosten an der Änderung{f', {variant}' if variant else ''}"
    if not change.net.value:
        return f"{lead}: entfällt, weil der Nettopreis gleich bleibt."
    if change.fuel_share is None:
        return f"{lead}: nicht bestimmbar, weil sich die Änderung nicht aufteilen lässt."
    above, below = change.fuel_share_as_quotient(_TENTHS)
    divisor = f"({german.number(below)})" if below.value < 0 else german.number(below)
    return f"{lead}: {as_percent(change.fuel_share)} ({german.number(above)} ÷ {divisor})."
