"""Checks a clause's base years, and the cost and market elements that the law requires."""

import re
from collections.abc import Iterator
from fractions import Fraction

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import Prices
from site_builder.language import N_, _
from site_builder.model.expression import Name
from site_builder.model.units import PER_KWH, conversion_factor
from site_builder.pricing.replay import all_ratios, inputs_by_key
from site_builder.pricing.results import Input, PriceValue

_SURCHARGE = re.compile(r"(?!arbeitspreis).*(umlage|abgabe|steuer|emission|co[2₂])", re.IGNORECASE)


def base_year_mismatch(prices: Prices) -> Iterator[Fault]:
    for __, calculation, where in prices.clauses():
        inputs = inputs_by_key(calculation)
        for above, below in all_ratios(calculation):
            value = inputs.get(above.key)
            base = inputs.get(below.key) if isinstance(below, Name) else None
            if value and base and value.base and base.base and value.base != base.base:
                yield Fault(
                    base.location if base.location.file else where,
                    _(
                        "{key} is on the base {base} = 100, but is divided by {base_key}, which is "
                        "on the base {base_year} = 100.",
                        key=value.key,
                        base=value.base,
                        base_key=base.key,
                        base_year=base.base,
                    ),
                    _(
                        "Read both on one base, or convert {key} with 'chain_from: {base}'.",
                        key=base.key,
                        base=base.base,
                    ),
                    value.index or None,
                )


def missing_market_element(prices: Prices) -> Iterator[Fault]:
    message = N_("The clause of {price} has no symbol that is marked as market element.")
    cure = _(
        "Add 'role: market' to the symbol that follows the heat market. If there is none, have the "
        "clause reviewed."
    )
    return _missing_element(prices, message, cure, "market")


def missing_cost_element(prices: Prices) -> Iterator[Fault]:
    message = N_("The clause of {price} has no symbol that is marked as cost element.")
    cure = _(
        "Add 'role: cost' or 'role: fuel' to the symbol that follows the cost of supply. If there "
        "is none, have the clause reviewed."
    )
    return _missing_element(prices, message, cure, "cost", "fuel")


def _missing_element(prices: Prices, message: str, cure: str, *roles: str) -> Iterator[Fault]:
    main = _arbeitspreise([value for _, value in prices.dated])
    for value, __, where in prices.clauses():
        inputs = _all_inputs(value, prices) if value.id in main else []
        adjusts = any(symbol.moves and symbol.kind != "price" for symbol in inputs)
        if adjusts and not any(symbol.role in roles for symbol in inputs):
            yield Fault(where, _(message, price=value.id), cure)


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
