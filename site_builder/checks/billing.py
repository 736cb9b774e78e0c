"""Prices that compute without complaint, but would be billed wrongly."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import Prices
from site_builder.formula.parser import parse
from site_builder.formula.structure import summands
from site_builder.language import _
from site_builder.model.expression import Name
from site_builder.model.project import Project
from site_builder.model.tariff import Tariff
from site_builder.model.units import conversion_factor
from site_builder.pricing.base_values import first_divisors
from site_builder.pricing.billing.left_out import why_left_out
from site_builder.pricing.replay import inputs_by_key, unrounded_value
from site_builder.pricing.results import PriceValue


def _is_near_one(factor: Fraction | int) -> bool:
    """Whether it may be a factor for losses. One that converts a unit lies further from 1."""
    return Fraction(7, 10) <= factor <= Fraction(5, 2)


def price_left_out(tariff: Tariff, _project: Project) -> Iterator[Fault]:
    for terms in tariff.all_terms():
        if terms.billing.left_out:
            yield Fault(terms.lines["unit"], *why_left_out(terms.price, terms.unit))


def sum_billed_twice(prices: Prices) -> Iterator[Fault]:
    billed = {value.id for _, value in prices.dated if value.billing.billed == "true"}
    for value, calculation, where in prices.clauses():
        parts, inputs = summands(parse(calculation.formula)), inputs_by_key(calculation)
        names = [part.key for part in parts if isinstance(part, Name) and part.key in inputs]
        of_prices = all(inputs[name].kind == "price" and name in billed for name in names)
        if value.id in billed and of_prices and len(names) == len(parts) > 1:
            yield Fault(
                where,
                _(
                    "{id} adds up prices that are billed, and is billed on top of them.",
                    id=value.id,
                ),
                _("Add 'billed: false' to a row that only informs."),
            )
        elif value.id in billed and (other := _same_price_in_other_unit(value, billed)):
            yield Fault(
                where,
                _(
                    "{id} is {other} in another unit, and both are billed.",
                    id=value.id,
                    other=other,
                ),
                _(
                    "Add 'billed: false' to one of them, or give {other} 'also: {unit}'.",
                    other=other,
                    unit=value.unit,
                ),
            )


def _same_price_in_other_unit(value: PriceValue, billed: set[str]) -> str | None:
    prices = [symbol for symbol in value.inputs if symbol.kind == "price" and symbol.key in billed]
    if len(prices) != 1 or not value.calculation:
        return None
    factor = conversion_factor(prices[0].start_unit, value.unit)
    is_same = (
        factor not in (None, 1)
        and prices[0].start.value * (factor or 0) == value.calculation.exact.value
    )
    return prices[0].key if is_same else None


def unit_not_converted(prices: Prices) -> Iterator[Fault]:
    for value, calculation, where in prices.clauses():
        inputs, tree = inputs_by_key(calculation), parse(calculation.formula)
        divisors = first_divisors(calculation)
        for key, symbol in inputs.items():
            other_unit = conversion_factor(symbol.unit, value.unit) not in (None, 1)
            # A divisor near 1 is an efficiency; any other is a base value, which cancels the unit.
            divisor = divisors.get(key, Fraction(1))
            if not (symbol.reading or symbol.kind == "price"):
                continue
            if (
                not other_unit
                or not symbol.moves
                or not _is_near_one(1 / divisor if divisor else 0)
            ):
                continue
            with suppress(ArithmeticError, KeyError):
                raised = unrounded_value(tree, inputs, {key: symbol.amount.value + 1})
                effect = raised - unrounded_value(tree, inputs, {})
                if _is_near_one(effect):
                    yield Fault(
                        symbol.location if symbol.location.file else where,
                        _(
                            "{key} is in {symbol_unit}, and enters {id} in {unit} with a factor "
                            "near 1.",
                            key=key,
                            symbol_unit=symbol.unit,
                            id=value.id,
                            unit=value.unit,
                        ),
                        _(
                            "Add 'unit: {unit}' to {key}, and it is converted.",
                            unit=value.unit,
                            key=key,
                        )
                        if symbol.reading
                        else _("Convert {key} in the formula.", key=key),
                    )
