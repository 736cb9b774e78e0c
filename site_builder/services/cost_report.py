"""A computed cost as JSON, and the notes that go with it."""

from collections.abc import Iterator
from typing import Any

from site_builder.model.amounts import Amount
from site_builder.model.problems import NOWHERE, Problem
from site_builder.model.rounding import Rounding
from site_builder.model.units import MEASURES
from site_builder.pricing.billing.bill import Cost, CostLine


def cost_json(cost: Cost) -> dict[str, Any]:
    return {
        "lines": [_line(line) for line in cost.lines],
        "net": str(cost.net),
        "vat": str(cost.vat),
        "vat_by_rate": {str(tax.percent): str(tax.vat) for tax in cost.taxes},
        "gross": str(cost.gross),
        "gross_ct_per_kwh": str(cost.gross_ct_per_kwh) if cost.gross_ct_per_kwh else None,
        "notes": [str(note) for note in cost_notes(cost)],
    }


def cost_notes(cost: Cost) -> list[Problem]:
    """What was assumed in the bill."""
    return list(dict.fromkeys(note for line in cost.lines for note in _line_notes(line)))


def _line(line: CostLine) -> dict[str, str | None]:
    rate, value, name = line.item.rate, line.item.rate.value, line.item.charge.name
    return {
        "id": value.id,
        "variant": value.variant,
        "name": f"{name}, {value.variant_name}" if value.variant_name else name,
        "from": rate.period.first.isoformat() if rate.period else None,
        "until": rate.period.last.isoformat() if rate.period else None,
        "quantity": _shortened(line.quantity, 3) if line.quantity else None,
        "quantity_unit": MEASURES[rate.unit.per] if rate.unit.per else None,
        "share_of_year": _shortened(Amount.exact(rate.share), 6),
        "price": str(value.net),
        "unit": value.unit,
        "net": str(line.net),
        "vat_percent": str(value.vat_percent),
    }


def _shortened(amount: Amount, places: int) -> str:
    fits = amount.places is not None and amount.places <= places
    return str(amount if fits else Rounding(places).apply(amount.value))


def _line_notes(line: CostLine) -> Iterator[Problem]:
    value = line.item.rate.value
    if line.item.assumed:
        message = f"Nothing was chosen for {value.id}, so the smallest is taken: {value.variant}."
        yield Problem(NOWHERE, message, needs="choice", details={"price": value.id})
    if line.item.raised and (minimum := value.billing.minimum):
        least = f"{Amount.exact(minimum.size)} {MEASURES[minimum.measure]}"
        yield Problem(NOWHERE, f"{value.id} is billed for its minimum of {least}.")
