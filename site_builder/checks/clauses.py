"""Checks a clause's base years, and the cost and market elements that the law requires."""

import re
from collections.abc import Iterator
from fractions import Fraction

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import Prices
from site_builder.model.expression import Name
from site_builder.model.units import PER_KWH, conversion_factor
from site_builder.pricing.replay import all_ratios, inputs_by_key
from site_builder.pricing.results import Input, PriceValue

_SURCHARGE = re.compile(r"(?!arbeitspreis).*(umlage|abgabe|steuer|emission|co[2₂])", re.IGNORECASE)


def base_year_mismatch(prices: Prices) -> Iterator[Fault]:
    for _, calculation, where in prices.clauses():
        inputs = inputs_by_key(calculation)
        for above, below in all_ratios(calculation):
            value = inputs.get(above.key)
            base = inputs.get(below.key) if isinstance(below, Name) else None
            if value and base and value.base and base.base and value.base != base.base:
                yield Fault(
                    base.location if base.location.file else where,
                    f"{value.key} is on the base {value.base} = 100, but is divided by "
                    f"{base.key}, which is on the base {base.base} = 100.",
                    f"Read both on one base, or convert {base.key} with 'chain_from: {base.base}'.",
                    value.index or None,
                )


def missing_market_element(prices: Prices) -> Iterator[Fault]:
    return _missing_element(prices, "follows the heat market", "market")


def missing_cost_element(prices: Prices) -> Iterator[Fault]:
    return _missing_element(prices, "follows the cost of supply", "cost", "fuel")


def _missing_element(prices: Prices, purpose: str, *roles: str) -> Iterator[Fault]:
    main = _arbeitspreise([value for _, value in prices.dated])
    for value, _, where in prices.clauses():
        inputs = _all_inputs(value, prices) if value.id in main else []
        adjusts = any(symbol.moves and symbol.kind != "price" for symbol in inputs)
        if adjusts and not any(symbol.role in roles for symbol in inputs):
            named = " or ".join(f"'role: {role}'" for role in roles)
            yield Fault(
                where,
                f"The clause of {value.id} has no symbol that is marked as {roles[0]} element.",
                f"Add {named} to the symbol that {purpose}. If there is none, have the clause "
                "reviewed.",
            )


def _arbeitspreise(values: list[PriceValue]) -> set[str]:
    """Return the ids of the billed prices per kWh, less surcharges (known by size or name)."""
    sizes: dict[str, Fraction] = {}
    for value in values:
        factor = conversion_factor(value.unit, PER_KWH)
        if factor and value.billing.billed == "true" and not _SURCHARGE.match(value.name):
            sizes[value.id] = max(sizes.get(value.id, Fraction(0)), value.net.value * factor)
    return {price for price, size in sizes.items() if 2 * size >= max(sizes.values())}


def _all_inputs(value: PriceValue, prices: Prices) -> list[Input]:
    """Return the inputs of `value` and of every price that it is computed from."""
    inputs, seen = list(value.inputs), {value.id}
    for symbol in inputs:
        if symbol.kind == "price" and (price := symbol.key) not in seen:
            seen.add(price)
            inputs += [i for _, other in prices.dated if other.id == price for i in other.inputs]
    return inputs
