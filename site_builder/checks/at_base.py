"""Evaluates a calculation with each index set to its base value."""

from fractions import Fraction

from site_builder.formula.parser import parse
from site_builder.model.expression import Expression, Name, Number, names_in
from site_builder.pricing.replay import all_ratios, inputs_by_key, unrounded_value
from site_builder.pricing.results import Calculation, Input

# Dividing by one of these converts a unit; no index has it as its base value.
_UNIT_DIVISORS = (10, 12, 1000)


class AtBase:
    """Pairs each index with its base value. `values` holds the base values, by index symbol."""

    def __init__(self, calculation: Calculation) -> None:
        self.inputs = inputs_by_key(calculation)
        self.values: dict[str, Fraction] = {}
        self._base_keys: set[str] = set()
        self._leaves: dict[str, set[str]] = {}
        self._collect_leaves(calculation)
        for above, below in all_ratios(calculation):
            self._pair(above.key, below)
        # E_0 overrides whatever E is divided by, so that the slip E/I_0 is noticed.
        for key in self.inputs:
            self._pair(key, Name(f"{key}_0"))
        self._collect_leaves(calculation)  # again, as a symbol with a base value is a leaf

    def _collect_leaves(self, calculation: Calculation) -> None:
        for symbol in calculation.inputs:
            if symbol.formula and symbol.key not in self.values:
                self._leaves[symbol.key] = self.leaves(parse(symbol.formula))
            else:
                self._leaves[symbol.key] = {symbol.key}

    def _pair(self, key: str, base: Name | Number) -> None:
        if key not in self.inputs or self.is_fixed(Name(key)):
            return
        if isinstance(base, Number):
            if _may_be_base_value(base.amount.value):
                self.values[key] = base.amount.value
        elif (stated := self.inputs.get(base.key)) and self.is_fixed(base):
            named = base.previous or stated.index or base.name.endswith("0")
            if named or _may_be_base_value(stated.amount.value):
                self.values[key] = stated.amount.value
                self._base_keys |= {base.key, *self.leaves(base)}

    def leaves(self, node: Expression) -> set[str]:
        """Return the names that `node` depends on, following the formulas of symbols."""
        return {key for name in names_in(node) for key in self._leaves.get(name.key, {name.key})}

    def is_fixed(self, node: Expression) -> bool:
        return not any(self._moves(key) for key in self.leaves(node))

    def is_indexed(self, node: Expression) -> bool:
        """Return whether `node` contains a base value, or an index that has one."""
        return any(key in self.values or key in self._base_keys for key in self.leaves(node))

    def has_base(self, node: Expression) -> bool:
        """Return whether every changing value in `node` has a base value."""
        return all(key in self.values or not self._moves(key) for key in self.leaves(node))

    def _moves(self, key: str) -> bool:
        # A name in a branch that was not taken is unknown, so assume that it changes.
        symbol = self.inputs.get(key)
        return symbol is None or key in self.values or (symbol.moves and symbol.kind != "previous")

    def input_of(self, node: Expression) -> Input | None:
        return self.inputs.get(node.key) if isinstance(node, Name) else None

    def value(self, node: Expression) -> Fraction:
        """Evaluate `node` at the base values. A name in an untaken branch raises KeyError."""
        # A base value that has a formula counts as it was rounded.
        bases = {key: self.inputs[key].amount.value for key in self._base_keys & self.inputs.keys()}
        return unrounded_value(node, self.inputs, {**bases, **self.values})


def _may_be_base_value(divisor: Fraction) -> bool:
    """Return False for an efficiency such as 0.98, and for a unit conversion."""
    return divisor > 2 and divisor not in _UNIT_DIVISORS
