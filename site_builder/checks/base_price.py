"""Whether a clause gives its base price when every index is at its base value."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import prod

from site_builder.checks.at_base import AtBase
from site_builder.checks.clause_terms import Evidence, Term, terms_of
from site_builder.checks.finding import Fault
from site_builder.checks.subjects import Prices
from site_builder.formula.evaluation import EvaluationError
from site_builder.formula.parser import parse
from site_builder.formula.printer import to_text
from site_builder.model.amounts import Amount
from site_builder.model.expression import Call, Choice, Expression, Name, Number, Sum
from site_builder.model.rounding import Rounding
from site_builder.model.units import conversion_factor
from site_builder.pricing.results import Calculation

# A message and its cure; None for a base price that was judged and is met.
Verdict = tuple[str, str] | None

_CONVERSIONS = {Fraction(n) ** power for n in (10, 12, 100, 1000) for power in (1, -1)}


def base_price_mismatch(prices: Prices) -> Iterator[Fault]:
    for value, calculation, where in prices.clauses():
        verdicts = _Judge(value.id, calculation).verdicts(parse(calculation.formula), value.unit)
        for message, cure in filter(None, verdicts):
            yield Fault(where, message, cure)


class _Judge:
    def __init__(self, price: str, calculation: Calculation) -> None:
        self._price, self._at_base = price, AtBase(calculation)
        self._opened: set[str] = set()

    def verdicts(self, node: Expression, unit: str) -> list[Verdict]:
        """`unit` is that of the node's value; empty where a factor outside may convert it."""
        found: list[Verdict] = []
        groups: dict[Name | Number, list[Term]] = {}
        for term in terms_of(node, self._price, self._at_base, self._opened):
            if term.base:
                groups.setdefault(term.base, []).append(term)
            if term.evidence == Evidence.PLACE:
                alone = not term.base and len(term.factors) == 1
                for factor, _ in term.factors:
                    found += self._within(factor, unit if alone else "")
        for base, terms in groups.items():
            try:
                found += self._of_base(base, terms, unit)
            except (EvaluationError, KeyError, ZeroDivisionError):
                continue  # the clause has no value at its base values
        return found

    def _within(self, factor: Expression, unit: str) -> list[Verdict]:
        match factor:
            case Call("min" | "max", arguments):
                # A cap or floor is meant to differ from the base price.
                found = [self.verdicts(argument, unit) for argument in arguments]
                met = [each for each in found if each and not any(each)]
                return met[0] if met else next(filter(None, found), [])
            case Choice():
                return self.verdicts(factor.then, unit) + self.verdicts(factor.otherwise, unit)
            case Sum() | Call("round" | "trunc"):
                return self.verdicts(factor, unit)
        each = self._at_base.input_of(factor)
        moving = each and each.formula and not self._at_base.is_fixed(factor)
        return self.verdicts(factor, each.unit) if each and moving else []

    def _of_base(self, base: Name | Number, terms: list[Term], unit: str) -> list[Verdict]:
        at_base, evidence = self._at_base, terms[0].evidence
        factors = [factor for term in terms for factor, _ in term.factors]
        indexed = list(filter(at_base.is_indexed, factors))
        own = evidence == Evidence.OWN
        if not (indexed or (own and at_base.values)) or not all(map(at_base.has_base, indexed)):
            return []

        def total(counts: Callable[[Expression], bool]) -> Fraction:
            products = (
                term.sign
                * prod(at_base.value(f) ** power for f, power in term.factors if counts(f))
                for term in terms
            )
            return Fraction(sum(products))

        # Named factors beside the bracket, such as a rebate, may or may not be weights.
        written = total(lambda factor: factor in indexed or isinstance(factor, Number))
        whole, weights = total(lambda _: True), total(indexed.__contains__)
        stated = at_base.input_of(base)
        needed = conversion_factor(stated.unit, unit) if stated and stated.unit and unit else None
        converts = not needed and written in _CONVERSIONS and weights == 1
        if (needed or 1) in (whole, written) or converts:
            return [None]
        if stated and needed and needed != 1 and written / needed in _CONVERSIONS:
            return [self._unit_slip(stated.key, stated.unit, unit, written / needed)]
        bracketed = any(not isinstance(f, Name) or at_base.inputs[f.key].formula for f in indexed)
        if not own and (weights == 1 or not weights or not (bracketed or len(terms) > 1)):
            return []
        if evidence == Evidence.PLACE and not (bracketed and Fraction(1, 10) < weights < 10):
            return []
        return [self._weights_off(base, written / (needed or 1))]

    def _unit_slip(self, name: str, stated: str, unit: str, times: Fraction) -> Verdict:
        return (
            f"At its base values, the clause of {self._price} gives {_short(times)} times its "
            f"base price: {name} is in {stated}, and the price in {unit}.",
            f"State {name} in {unit}, and check the weights and any conversion in the formula.",
        )

    def _weights_off(self, base: Name | Number, times: Fraction) -> Verdict:
        return (
            f"At its base values, the clause of {self._price} gives {_short(times)} times its "
            f"base price {to_text(base)}.",
            "Compare the weights, brackets and base values with the contract: the weights "
            "should add up to 1.",
        )


def _short(number: Fraction) -> Amount:
    return Amount.exact(Rounding(6).apply(number).value)
