"""Prices that compute without complaint, but would be billed wrongly."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import Prices
from site_builder.formula.parser import parse
from site_builder.formula.structure import summands
from site_builder.model.expression import Name
from site_builder.model.project import Project
from site_builder.model.tariff import Tariff
from site_builder.model.units import conversion_factor, looks_recurring, meaning
from site_builder.pricing.base_values import first_divisors
from site_builder.pricing.replay import inputs_by_key, unrounded_value


def _is_near_one(factor: Fraction | int) -> bool:
    """As a factor for losses is, and one that converts a unit is not."""
    return Fraction(7, 10) <= factor <= Fraction(5, 2)


def price_left_out(tariff: Tariff, _project: Project) -> Iterator[Fault]:
    for terms in tariff.all_terms():
        if not meaning(terms.unit) and looks_recurring(terms.unit) and "billed" not in terms.lines:
            yield Fault(
                terms.lines["unit"],
                f"The unit of {terms.price} is only a label, so costs leave the price out.",
                "Use a unit such as EUR/a or EUR/kW/a, or state 'billed: optional'.",
            )


def sum_billed_twice(prices: Prices) -> Iterator[Fault]:
    billed = {value.id for _, value in prices.dated if value.billing.billed == "true"}
    for value, calculation, where in prices.clauses():
        parts, inputs = summands(parse(calculation.formula)), inputs_by_key(calculation)
        names = [part.key for part in parts if isinstance(part, Name) and part.key in inputs]
        of_prices = all(inputs[name].kind == "price" and name in billed for name in names)
        if value.id in billed and of_prices and len(names) == len(parts) > 1:
            yield Fault(
                where,
                f"{value.id} adds up prices that are billed, and is billed on top of them.",
                "Add 'billed: false' to a row that only informs.",
            )


def unit_not_converted(prices: Prices) -> Iterator[Fault]:
    for value, calculation, where in prices.clauses():
        inputs, tree = inputs_by_key(calculation), parse(calculation.formula)
        divisors = first_divisors(calculation)
        for key, each in inputs.items():
            other_unit = each.reading and conversion_factor(each.unit, value.unit) not in (None, 1)
            # A divisor near 1 is an efficiency; any other is a base value, which cancels the unit.
            divisor = divisors.get(key, Fraction(1))
            if not other_unit or not each.moves or not _is_near_one(1 / divisor if divisor else 0):
                continue
            with suppress(ArithmeticError, KeyError):
                raised = unrounded_value(tree, inputs, {key: each.amount.value + 1})
                effect = raised - unrounded_value(tree, inputs, {})
                if _is_near_one(effect):
                    yield Fault(
                        each.location if each.location.file else where,
                        f"{key} is in {each.unit}, and enters {value.id} in {value.unit} with a "
                        "factor near 1.",
                        f"Add 'unit: {value.unit}' to {key}, and it is converted.",
                    )
