"""How a clause's weight is divided among fuel, other costs, the heat market and a fixed part.

The formula is multiplied out into a sum with one amount for each role. That is first tried at
the base values. A divisor may be a base value, but also a unit conversion or an efficiency, so a
reading of the divisors counts only if the clause then gives its base price. If no reading does,
the inserted values are used.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, islice, product
from math import prod
from typing import Literal, NamedTuple

from site_builder.formula.evaluation import EvaluationError
from site_builder.formula.parser import parse
from site_builder.model.expression import (
    Brackets,
    Call,
    Expression,
    Name,
    Negation,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    names_in,
)
from site_builder.model.symbol import Role
from site_builder.pricing.replay import inputs_by_key, moving_keys, unrounded_value
from site_builder.pricing.results import Calculation

# `other` is for values that move but have no role.
Element = Role | Literal["other", "fixed"]

_MAX_READINGS = 200
_MAX_PARTS = 5_000  # symbols that use each other twice over multiply out to millions


@dataclass(frozen=True)
class ClauseWeights:
    """The shares add up to 1. If not `at_base_values`, they are those of the computed price."""

    shares: Mapping[Element, Fraction]
    at_base_values: bool
    whole_formula: bool  # if not, surcharges beside the weighted bracket are left out
    base_values: Mapping[str, Fraction]  # by the key of the moving symbol


@lru_cache(maxsize=32)  # several parts of a sheet ask
def clause_weights(calculation: Calculation) -> ClauseWeights | None:
    """Return the weights, or None if a cap, a condition or a negative part leaves none."""
    try:
        clause = _Clause(calculation)
        return clause.at_base_values() or clause.at_inserted_values()
    except (EvaluationError, KeyError, RecursionError, ZeroDivisionError, _TooLargeError):
        return None


class _TooLargeError(Exception):
    pass


class _Part(NamedTuple):
    """A part of the formula, with the role of the symbol whose formula it stands in."""

    node: Expression
    role: Role | None = None
    key: str = ""  # of the symbol that it is, if it is one


@dataclass(frozen=True)
class _Amounts:
    """The value of a part, by element, under one reading of its divisors."""

    by_element: Mapping[Element, Fraction]
    base_values: Mapping[str, Fraction] = field(default_factory=dict)

    @property
    def total(self) -> Fraction:
        return sum(self.by_element.values(), Fraction(0))

    @property
    def shares(self) -> dict[Element, Fraction]:
        return {name: value / self.total for name, value in self.by_element.items() if value}

    def times(self, factor: Fraction | int) -> "_Amounts":
        scaled = {name: value * factor for name, value in self.by_element.items()}
        return _Amounts(scaled, self.base_values)


def _added(terms: Iterable[_Amounts]) -> _Amounts:
    by_element: dict[Element, Fraction] = {}
    base_values: dict[str, Fraction] = {}
    for term in terms:
        base_values |= term.base_values
        for name, value in term.by_element.items():
            by_element[name] = by_element.get(name, Fraction(0)) + value
    return _Amounts(by_element, base_values)


@dataclass
class _Factors:
    """A product, sorted into its moving factors and the numbers that scale them."""

    moving: list[_Part] = field(default_factory=list)
    multipliers: list[Fraction] = field(default_factory=list)
    divisors: list[Fraction] = field(default_factory=list)
    sign: int = 1

    @property
    def scale(self) -> Fraction:
        return Fraction(self.sign * prod(self.multipliers)) / prod(self.divisors)

    def leading_products(self, spare_divisors: int = 0) -> Iterator[Fraction]:
        """Yield each product of numbers that could be the weight, or the base price.

        It has one of the multipliers, if there are any, and leaves `spare_divisors` unused.
        """
        above, below = self.multipliers, self.divisors
        choices = (
            Fraction(self.sign * prod(numerator)) / prod(denominator)
            for divisor_count in range(len(below) - spare_divisors + 1)
            for denominator in combinations(below, divisor_count)
            for count in range(len(above), 0 if above else -1, -1)
            for numerator in combinations(above, count)
        )
        yield from dict.fromkeys(islice(choices, _MAX_READINGS))


class _Clause:
    def __init__(self, calculation: Calculation) -> None:
        self._inputs = inputs_by_key(calculation)
        self._moving = {
            key for key in moving_keys(calculation) if self._inputs[key].kind != "previous"
        }
        # For each symbol, the roles of the moving values in it. None stands for no role.
        self._roles: dict[str, set[Role | None]] = {}
        for key, symbol in self._inputs.items():
            inner = self._roles_in(parse(symbol.formula)) if symbol.formula else set()
            roles = {None} if key in self._moving else inner
            self._roles[key] = {role or symbol.role for role in roles}
        self._part_count = 0
        self._root = self._opened(_Part(parse(calculation.formula)))

    def at_base_values(self) -> ClauseWeights | None:
        if reading := self._giving_base_price(self._root):
            return ClauseWeights(reading.shares, True, True, reading.base_values)
        terms = [term for _, term in self._terms(self._root)]
        brackets = {
            position: reading
            for position, term in enumerate(terms)
            if any(isinstance(factor.node, Sum) for factor in self._factors(term).moving)
            and (reading := self._giving_base_price(term))
        }
        with_fuel = {n for n, term in enumerate(terms) if "fuel" in self._elements(term)}
        if len(brackets) != 1 or not with_fuel <= brackets.keys():
            return None
        (reading,) = brackets.values()
        return ClauseWeights(reading.shares, True, False, reading.base_values)

    def at_inserted_values(self) -> ClauseWeights | None:
        amounts = self._inserted(self._root)
        if amounts is None or not amounts.total or min(amounts.shares.values()) < 0:
            return None
        return ClauseWeights(amounts.shares, False, True, {})

    def _giving_base_price(self, part: _Part) -> _Amounts | None:
        """Return the reading that gives the base price, unless several do and disagree."""
        terms = [self._factors(term) for _, term in self._terms(part)]
        moving = [set(term.leading_products()) for term in terms if term.moving]
        # The base price multiplies every moving term, or the moving terms add nothing to it.
        prices = set.intersection(*moving) if moving else set()
        prices |= {term.scale for term in terms if not term.moving}
        found = [
            reading
            for reading in self._readings(part)
            if reading.total and reading.total in prices and min(reading.shares.values()) >= 0
        ]
        return found[0] if found and all(r.shares == found[0].shares for r in found) else None

    def _readings(self, part: _Part, divisor: Fraction | None = None) -> list[_Amounts]:
        """Return what a part can be at the base values. `divisor` is that of a bracket around."""
        by_term = []
        for sign, term in self._terms(part):
            factors = self._factors(term)
            factors.sign *= sign
            factors.divisors += [divisor] if divisor else []
            by_term.append(self._product_readings(factors))
        return [_added(terms) for terms in islice(product(*by_term), _MAX_READINGS)]

    def _product_readings(self, factors: _Factors) -> list[_Amounts]:
        if len(factors.moving) != 1:
            return [] if factors.moving else [_Amounts({"fixed": factors.scale})]
        (part,), readings = factors.moving, []
        elements = self._elements(part)
        is_one_value = len(elements) == 1
        if isinstance(part.node, Sum):
            terms = [(sign, self._factors(term)) for sign, term in self._terms(part)]
            fixed = [sign * term.scale for sign, term in terms if not term.moving]
            # `(G - G_0)/G_0` and `(0.4 * G + 0.6 * W)/100` divide each of their terms.
            shared = next((d for d in factors.divisors if d == 100 or -d in fixed), None)
            readings = [reading.times(factors.scale) for reading in self._readings(part)]
            if shared and not readings:
                scale = factors.scale * shared
                readings = [reading.times(scale) for reading in self._readings(part, shared)]
            is_one_value &= not fixed or bool(part.key and self._inputs[part.key].role)
        elif not isinstance(part.node, Name | Power):
            return []
        if is_one_value and not readings:
            # A yearly escalation such as `1.01 ^ n` starts at 1, and needs no base value.
            for weight in factors.leading_products(0 if isinstance(part.node, Power) else 1):
                base = {part.key: weight / factors.scale} if part.key and weight else {}
                readings.append(_Amounts({min(elements): weight}, base))
        return readings

    def _inserted(self, part: _Part) -> _Amounts | None:
        elements = self._elements(part) or {"fixed"}
        has_stated_role = part.key and self._inputs[part.key].role and len(elements) == 1
        if has_stated_role or elements == {"fixed"} or isinstance(part.node, Name | Power):
            return _Amounts({min(elements): self._value(part.node)}) if len(elements) == 1 else None
        terms = []
        for sign, term in self._terms(part):
            factors = self._factors(term)
            if len(factors.moving) == 1 and factors.moving[0].node is not part.node:
                inner = self._inserted(factors.moving[0])
                terms.append(inner and inner.times(sign * factors.scale))
            elif (own := self._elements(term)) <= {"other"}:
                terms.append(_Amounts({min(own, default="fixed"): sign * self._value(term.node)}))
            else:
                return None
        return _added(filter(None, terms)) if all(terms) else None

    def _opened(self, part: _Part) -> _Part:
        """Look through brackets, roundings and the formulas of moving symbols."""
        self._part_count += 1
        if self._part_count > _MAX_PARTS:
            raise _TooLargeError
        match part.node:
            case Brackets(inner) | Call("round" | "trunc", (inner, *_)) if self._elements(part):
                return self._opened(part._replace(node=inner))
            case Name() if self._elements(part):
                symbol = self._inputs[part.node.key]
                role = symbol.role or part.role
                if symbol.formula:
                    return self._opened(_Part(parse(symbol.formula), role, symbol.key))
                return _Part(part.node, role, symbol.key)
        return part

    def _terms(self, part: _Part) -> list[tuple[int, _Part]]:
        if not isinstance(part.node, Sum):
            return [(1, part)]
        terms = (self._opened(_Part(node, part.role)) for node in part.node.terms)
        return list(zip(part.node.signs, terms, strict=True))

    def _factors(self, whole: _Part) -> _Factors:
        factors, waiting = _Factors(), [whole]
        while waiting:
            part = waiting.pop()
            inner: Sequence[Expression] = ()
            match part.node:
                case Product(nodes):
                    inner = nodes[::-1]
                case Quotient(numerator, denominator):
                    inner = [numerator]
                    factors.divisors.append(self._value(denominator))
                case Negation(negated):
                    inner = [negated]
                    factors.sign *= -1
                case node if isinstance(node, Number) or not self._elements(part):
                    factors.multipliers.append(self._value(node))
                case _:
                    factors.moving.append(part)
            waiting += (self._opened(_Part(node, part.role)) for node in inner)
        # Beside a value with a role, one without is a coefficient, such as a yearly quota.
        with_role = [part for part in factors.moving if self._elements(part) != {"other"}]
        if with_role:
            coefficients = (part for part in factors.moving if part not in with_role)
            factors.multipliers += (self._value(part.node) for part in coefficients)
            factors.moving = with_role
        return factors

    def _roles_in(self, node: Expression) -> set[Role | None]:
        return {role for name in names_in(node) for role in self._roles.get(name.key, ())}

    def _elements(self, part: _Part) -> set[Element]:
        """Return the elements of the moving values in a part; none if it is fixed."""
        return {role or part.role or "other" for role in self._roles_in(part.node)}

    def _value(self, node: Expression) -> Fraction:
        return unrounded_value(node, self._inputs, {})
