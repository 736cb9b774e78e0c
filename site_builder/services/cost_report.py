"""A computed cost as JSON, and the notes that go with it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.problems import NOWHERE, Problem, quoted
from site_builder.model.rounding import Rounding
from site_builder.model.units import EURO, MEASURES
from site_builder.pricing.billing.bill import Cost
from site_builder.pricing.billing.left_out import left_out_problem
from site_builder.pricing.billing.lines import CostLine
from site_builder.pricing.billing.selection import Item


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
    """What the bill leaves out, and what it assumes."""
    left_out = (replace(left_out_problem(value), location=NOWHERE) for value in cost.left_out)
    assumed = (note for item in cost.items for note in _item_notes(item))
    return list(dict.fromkeys((*left_out, *assumed)))


def _line(line: CostLine) -> dict[str, str | None]:
    value, name, per = line.item.rate.value, line.item.charge.name, line.item.rate.unit.per
    quantity, scaled = line.base or line.quantity, Amount.exact(line.factor * 100)
    return {
        "id": value.id,
        "variant": value.variant,
        "name": f"{name}, {value.variant_name}" if value.variant_name else name,
        "from": line.period.first.isoformat() if line.period else None,
        "until": line.period.last.isoformat() if line.period else None,
        "quantity": _shortened(quantity, 3) if quantity else None,
        "quantity_unit": EURO if line.base else MEASURES[per] if per else None,
        "share_of_year": None if line.base else _shortened(Amount.exact(line.share), 6),
        "price": str(value.net),
        "unit": value.unit,
        "net": str(line.net),
        "vat_percent": str(line.amount.percent),
        "scaled_percent": str(scaled) if line.factor != 1 else None,
        "agreed_gross": str(value.gross) if value.agreed_gross else None,
    }


def _shortened(amount: Amount, places: int) -> str:
    fits = amount.places is not None and amount.places <= places
    return str(amount if fits else Rounding(places).apply(amount.value))


def _item_notes(item: Item) -> Iterator[Problem]:
    value, billing = item.rate.value, item.rate.value.billing
    if item.assumed:
        if billing.scales and not billing.up_to:
            message = _(
                "Nothing was chosen for {id}, so the nearest to 100 % is taken: {variant}.",
                id=value.id,
                variant=value.variant,
            )
        else:
            message = _(
                "Nothing was chosen for {id}, so the smallest is taken: {variant}.",
                id=value.id,
                variant=value.variant,
            )
        yield Problem(NOWHERE, message, needs="choice", details={"price": value.id})
    if item.raised and billing.minimum:
        least, unit = Amount.exact(billing.minimum.size), MEASURES[billing.minimum.measure]
        message = _(
            "{id} is billed for its minimum of {least} {unit}.",
            id=value.id,
            least=_shortened(least, 3),
            unit=unit,
        )
        yield Problem(NOWHERE, message)
    if billing.left_out and item.rate.is_one_off:
        message = _(
            "{id} is counted once, as its unit {unit} names no period.",
            id=value.id,
            unit=quoted(value.unit),
        )
        yield Problem(NOWHERE, message)
    if value.provisional:
        yield Problem(
            NOWHERE, _("{id} rests on a provisional index value, and may change.", id=value.id)
        )
