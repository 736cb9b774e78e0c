"""Splits the change of a formula among groups of its values, whatever their order.

Each group gets its Shapley value: its effect, averaged over every order in which the groups
could have changed. For a sum of terms that is simply each term's own change.
"""

from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations
from math import comb

from site_builder.formula.parser import parse
from site_builder.model.expression import (
    Brackets,
    Expression,
    Name,
    Product,
    Quotient,
    Sum,
    names_in,
)
from site_builder.pricing.replay import unrounded_value
from site_builder.pricing.results import Input

# Groups that are multiplied with one another cost 2^n evaluations.
_MAX_MULTIPLIED_GROUPS = 10


class TooManyFactorsError(Exception):
    """Too many changing values are multiplied with one another to try every order."""


class Attribution:
    """Computes each group's effect on a formula, without any rounding.

    `before` overrides values of `inputs`. `moves` maps a symbol to its group and its new value.
    The methods raise EvaluationError, or KeyError for a name in a branch that was never taken.
    """

    def __init__(
        self,
        inputs: Mapping[str, Input],
        before: Mapping[str, Fraction],
        moves: Mapping[str, tuple[str, Fraction]],
    ) -> None:
        self._inputs, self._before, self._moves = inputs, before, moves
        self._groups_of_name: dict[str, frozenset[str]] = {}
        self._effects_of_name: dict[str, Mapping[str, Fraction]] = {}

    def value(self, node: Expression, moved: frozenset[str] = frozenset()) -> Fraction:
        after = {key: value for key, (group, value) in self._moves.items() if group in moved}
        return unrounded_value(node, self._inputs, {**self._before, **after})

    def _formula_of(self, name: Name) -> Expression | None:
        symbol = self._inputs.get(name.key)
        return parse(symbol.formula) if symbol and symbol.formula else None

    def _groups(self, node: Expression) -> frozenset[str]:
        for name in (names := names_in(node)):
            if name.key not in self._groups_of_name:
                inner = self._formula_of(name)
                own = frozenset([self._moves[name.key][0]] if name.key in self._moves else [])
                self._groups_of_name[name.key] = self._groups(inner) if inner else own
        return frozenset().union(*(self._groups_of_name[name.key] for name in names))

    def effects(self, node: Expression) -> Mapping[str, Fraction]:
        groups = self._groups(node)
        if len(groups) > 1:
            # The Shapley value is linear, so sums and constant multiples are taken apart.
            match node:
                case Brackets(inner):
                    return self.effects(inner)
                case Quotient(numerator, denominator) if not self._groups(denominator):
                    divisor = self.value(denominator)
                    return {group: e / divisor for group, e in self.effects(numerator).items()}
                case Name() if inner_formula := self._formula_of(node):
                    if node.key not in self._effects_of_name:
                        self._effects_of_name[node.key] = self.effects(inner_formula)
                    return self._effects_of_name[node.key]
                case Sum(terms, signs):
                    total = dict.fromkeys(groups, Fraction(0))
                    for term, sign in zip(terms, signs, strict=True):
                        for group, effect in self.effects(term).items():
                            total[group] += sign * effect
                    return total
                case Product(factors) if len(moving := [*filter(self._groups, factors)]) == 1:
                    scale = self.value(Product(tuple(f for f in factors if f is not moving[0])))
                    return {group: scale * e for group, e in self.effects(moving[0]).items()}
        return self._shapley_values(node, groups)

    def _shapley_values(self, node: Expression, groups: frozenset[str]) -> dict[str, Fraction]:
        count = len(groups)
        if count > _MAX_MULTIPLIED_GROUPS:
            raise TooManyFactorsError
        subsets = [frozenset(s) for n in range(count + 1) for s in combinations(groups, n)]
        values = {moved: self.value(node, moved) for moved in subsets} if groups else {}
        effects = dict.fromkeys(groups, Fraction(0))
        for moved, value in values.items():
            for group in groups - moved:
                weight = count * comb(count - 1, len(moved))
                effects[group] += (values[moved | {group}] - value) / weight
        return effects
