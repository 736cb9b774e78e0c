"""Checks that a clause gives its base price when every index is at its base value."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from math import prod

from site_builder.checks.at_base import AtBase
from site_builder.checks.clause_terms import Certainty, Term, terms_of
from site_builder.checks.finding import Fault
from site_builder.checks.subjects import Prices
from site_builder.formula.evaluation import EvaluationError
from site_builder.formula.parser import parse
from site_builder.formula.printer import to_text
from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.expression import Call, Choice, Expression, Name, Number, Sum
from site_builder.model.rounding import Rounding
from site_builder.model.units import conversion_factor
from site_builder.pricing.results import Calculation

# The message and cure for a mismatch, or None if the clause gives its base price.
_Result = tuple[str, str] | None

_CONVERSIONS = {Fraction(n) ** power for n in (10, 12, 100, 1000) for power in (1, -1)}


def base_price_mismatch(prices: Prices) -> Iterator[Fault]:
    for value, calculation, where in prices.clauses():
        results = _ClauseCheck(value.id, calculation).results(
            parse(calculation.formula), value.unit
        )
        for message, cure in filter(None, results):
            yield Fault(where, message, cure)


class _ClauseCheck:
    def __init__(self, price: str, calculation: Calculation) -> None:
        self._price, self._at_base = price, AtBase(calculation)
        self._expanded: set[str] = set()

    def results(self, node: Expression, unit: str) -> list[_Result]:
        """Return one result for each base price in `node`.

        `unit` is the unit of its value, or empty if a factor outside it may convert that.
        """
        found: list[_Result] = []
        groups: dict[Name | Number, list[Term]] = {}
        for term in terms_of(node, self._price, self._at_base, self._expanded):
            if term.base:
                groups.setdefault(term.base, []).append(term)
            if term.certainty == Certainty.GUESSED:
                alone = not term.base and len(term.factors) == 1
                for factor, __ in term.factors:
                    found += self._check_factor(factor, unit if alone else "")
        for base, terms in groups.items():
            try:
                found += self._check_base(base, terms, unit)
            except (EvaluationError, KeyError, ZeroDivisionError):
                continue  # the clause has no value at its base values
        return found

    def _check_factor(self, factor: Expression, unit: str) -> list[_Result]:
        match factor:
            case Call("min" | "max", arguments):
                # A cap or floor is meant to differ from the base price.
                found = [self.results(argument, unit) for argument in arguments]
                matching = [results for results in found if results and not any(results)]
                return matching[0] if matching else next(filter(None, found), [])
            case Choice():
                return self.results(factor.then, unit) + self.results(factor.otherwise, unit)
            case Sum() | Call("round" | "trunc"):
                return self.results(factor, unit)
        symbol = self._at_base.input_of(factor)
        moving = symbol and symbol.formula and not self._at_base.is_fixed(factor)
        return self.results(factor, symbol.unit) if symbol and moving else []

    def _check_base(self, base: Name | Number, terms: list[Term], unit: str) -> list[_Result]:
        """Compare `base` with the sum of its terms. Return nothing if that cannot be decided."""
        at_base, certainty = self._at_base, terms[0].certainty
        factors = [factor for term in terms for factor, _ in term.factors]
        indexed = list(filter(at_base.is_indexed, factors))
        own = certainty == Certainty.OWN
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
            return [self._unit_mismatch(stated.key, stated.unit, unit, written / needed)]
        bracketed = any(not isinstance(f, Name) or at_base.inputs[f.key].formula for f in indexed)
        if not own and (weights == 1 or not weights or not (bracketed or len(terms) > 1)):
            return []
        if certainty == Certainty.GUESSED and not (bracketed and Fraction(1, 10) < weights < 10):
            return []
        return [self._weight_mismatch(base, written / (needed or 1))]

    def _unit_mismatch(self, name: str, stated: str, unit: str, times: Fraction) -> _Result:
        return (
            _(
                "At its base values, the clause of {price} gives {times} times its base price: "
                "{name} is in {stated}, and the price in {unit}.",
                price=self._price,
                times=_rounded(times),
                name=name,
                stated=stated,
                unit=unit,
            ),
            _(
                "State {name} in {unit}, and check the weights and any conversion in the formula.",
                name=name,
                unit=unit,
            ),
        )

    def _weight_mismatch(self, base: Name | Number, times: Fraction) -> _Result:
        return (
            _(
                "At its base values, the clause of {price} gives {times} times its base price "
                "{base}.",
                price=self._price,
                times=_rounded(times),
                base=to_text(base),
            ),
            _(
                "Compare the weights, brackets and base values with the contract: the weights "
                "should add up to 1."
            ),
        )


def _rounded(number: Fraction) -> Amount:
    return Amount.exact(Rounding(6).apply(number).value)
