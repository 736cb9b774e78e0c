"""Finds a number of percent that a formula uses as if it were a fraction."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from site_builder.checks.finding import Fault
from site_builder.checks.subjects import Prices
from site_builder.formula.parser import parse
from site_builder.formula.structure import summands
from site_builder.language import _
from site_builder.model.expression import (
    Brackets,
    Call,
    Choice,
    Expression,
    Name,
    Number,
    Percent,
    Product,
    Quotient,
    Sum,
    children,
)
from site_builder.model.units import is_per_energy
from site_builder.pricing.replay import inputs_by_key, unrounded_value
from site_builder.pricing.results import Calculation, Input, PriceValue


def percent_as_number(prices: Prices) -> Iterator[Fault]:
    # `z: 21.5` is in percent too if another variant or change has `z: 23 %`.
    all_terms = prices.tariff.all_terms()
    typed = {(t.price, s.id) for t in all_terms for s in t.symbols.values() if s.percent}
    for value, calculation, where in prices.clauses():
        numbers = {
            used.key: used
            for used in calculation.inputs
            if not used.percent
            and (
                _is_percent(used.unit) or ((value.id, used.key) in typed and used.amount.value > 1)
            )
        }
        for key in _Slips(value, calculation, numbers).found if numbers else ():
            used = numbers[key]
            cure = _("Write '{key}%' in the formula.", key=key)
            if used.kind == "constant":
                cure = _(
                    "State its value as '{used} %', or write '{key}%' in the formula.",
                    used=used.amount,
                    key=key,
                )
            yield Fault(
                used.location if used.location.file else where,
                _(
                    "{key} is in percent, but the formula of {id} uses it as a plain number, which "
                    "is 100 times as much.",
                    key=key,
                    id=value.id,
                ),
                cure,
                subject=key,
            )


def _is_percent(unit: str) -> bool:
    return unit.startswith("%") or unit.lower().split()[:1] == ["prozent"]


class _Slips:
    """Walks a clause and collects in `found` the `numbers` whose place calls for a fraction."""

    def __init__(self, value: PriceValue, clause: Calculation, numbers: dict[str, Input]) -> None:
        self._value, self._inputs, self._numbers = value, inputs_by_key(clause), numbers
        self.found: dict[str, None] = {}
        # Each part comes with whether something around it may still divide it by 100.
        parts = [(parse(clause.formula), _is_percent(value.unit))]
        seen = set()
        for node, scaled in parts:
            with suppress(ArithmeticError, KeyError):  # a branch that was not taken has no values
                self.found |= dict.fromkeys(self._slips_in(node, scaled))
            used = self._inputs.get(node.key) if isinstance(node, Name) else None
            if used and used.formula and (used.key, scaled) not in seen:
                seen.add((used.key, scaled))
                parts.append((parse(used.formula), scaled or _is_percent(used.unit)))
            compared = (node.left, node.right) if isinstance(node, Choice) else ()
            scaled = scaled or self._scales(node)
            parts += [(child, scaled or child in compared) for child in children(node)]

    def _slips_in(self, node: Expression, scaled: bool) -> Iterator[str]:
        match node:
            case Sum(terms):
                yield from self._beside_a_percentage(*terms)
                yield from self._added_to_one(node, scaled)
            case Quotient(numerator, denominator):
                yield from self._beside_a_percentage(numerator, denominator)
            case Choice(left, _, right):
                yield from self._beside_a_percentage(left, right)
            case Call("min" | "max", arguments):
                yield from self._beside_a_percentage(*arguments)
            case Product() if not scaled and not self._scales(node):
                yield from self._multiplying_an_amount(node)

    def _beside_a_percentage(self, *parts: Expression) -> list[str]:
        """Find `100 % - z`, where one side is a true percentage and the other is not."""
        leaves = [leaf for part in parts for leaf in summands(part)]
        if not any(map(self._is_percentage, leaves)):
            return []
        return [leaf.key for leaf in leaves if isinstance(leaf, Name) and leaf.key in self._numbers]

    def _added_to_one(self, node: Sum, scaled: bool) -> Iterator[str]:
        """Find `1 - z`, `1 + 0.5 * z` and `0.4 + 0.6 * z`, but not `(z + 1)/100`."""
        for position, constant in enumerate(node.terms):
            if (
                not isinstance(constant, Number)
                or node.signs[position] < 0
                or (scaled and position)
            ):
                continue
            for term in node.terms:
                if found := self._weighted(term):
                    key, weight = found
                    whole = self._of(constant)
                    if weight >= Fraction(1, 10) and 1 in (whole, whole + weight):
                        yield key

    def _multiplying_an_amount(self, node: Product) -> Iterator[str]:
        """Find `P * z`, but not `0.05 * z`, which may be a price for each percentage point."""
        if found := self._weighted(node):
            key, weight = found
            named = sum(not isinstance(factor, Number) for factor in node.factors) > 1
            if weight >= 1 and (named or is_per_energy(self._value.unit)):
                yield key

    def _weighted(self, term: Expression) -> tuple[str, Fraction] | None:
        """If the term is a multiple of one number of percent above 1, return its key and weight."""
        while isinstance(term, Brackets):
            term = term.inner
        factors = term.factors if isinstance(term, Product) else (term,)
        keys = [f.key for f in factors if isinstance(f, Name) and f.key in self._numbers]
        if len(keys) != 1 or any(isinstance(factor, Quotient) for factor in factors):
            return None
        amount = self._numbers[keys[0]].amount.value
        return (keys[0], abs(self._of(term) / amount)) if abs(amount) > 1 else None

    def _scales(self, node: Expression) -> bool:
        """Whether the node may turn a number of percent below it into a fraction."""
        if isinstance(node, Product):
            for factor in node.factors:
                with suppress(ArithmeticError, KeyError):
                    if isinstance(factor, Quotient) or abs(self._of(factor)) <= Fraction(1, 100):
                        return True
        return isinstance(node, Quotient | Percent)

    def _is_percentage(self, node: Expression) -> bool:
        if isinstance(node, Name):
            return node.key in self._inputs and self._inputs[node.key].percent
        return isinstance(node, Percent) or (isinstance(node, Number) and node.percent)

    def _of(self, node: Expression) -> Fraction:
        return unrounded_value(node, self._inputs, {})
