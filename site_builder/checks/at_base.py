"""A calculation with each index put back to its base value."""

from fractions import Fraction

from site_builder.formula.parser import parse
from site_builder.model.expression import Expression, Name, Number, names_in
from site_builder.pricing.replay import all_ratios, inputs_by_key, unrounded_value
from site_builder.pricing.results import Calculation, Input

# Dividing by one of these converts a unit; no index has it as its base value.
_CONVERSIONS = (10, 12, 1000)


class AtBase:
    def __init__(self, calculation: Calculation) -> None:
        self.inputs = inputs_by_key(calculation)
        self.values: dict[str, Fraction] = {}
        self._base_keys: set[str] = set()
        self._leaves: dict[str, set[str]] = {}
        for each in calculation.inputs:
            self._leaves[each.key] = (
                self.leaves(parse(each.formula)) if each.formula else {each.key}
            )
        for above, below in all_ratios(calculation):
            self._pair(above.key, below)
        # The name decides over the place, so that E/I_0 does not pass for a sound ratio.
        for key in self.inputs:
            self._pair(key, Name(f"{key}_0"))
        for each in calculation.inputs:
            if each.formula and each.key not in self.values:
                self._leaves[each.key] = self.leaves(parse(each.formula))
            else:
                self._leaves[each.key] = {each.key}

    def _pair(self, key: str, base: Name | Number) -> None:
        if key not in self.inputs or self.is_fixed(Name(key)):
            return
        if isinstance(base, Number):
            if _may_be_a_level(base.amount.value):
                self.values[key] = base.amount.value
        elif (stated := self.inputs.get(base.key)) and self.is_fixed(base):
            named = base.previous or stated.index or base.name.endswith("0")
            if named or _may_be_a_level(stated.amount.value):
                self.values[key] = stated.amount.value
                self._base_keys |= {base.key, *self.leaves(base)}

    def leaves(self, node: Expression) -> set[str]:
        """The names that a part rests on, through the formulas of symbols."""
        return {key for name in names_in(node) for key in self._leaves.get(name.key, {name.key})}

    def is_fixed(self, node: Expression) -> bool:
        return not any(self._moves(key) for key in self.leaves(node))

    def is_indexed(self, node: Expression) -> bool:
        """Whether it holds an index that has a base value, or such a base value."""
        return any(key in self.values or key in self._base_keys for key in self.leaves(node))

    def has_base(self, node: Expression) -> bool:
        """Whether all that moves in it has a base value."""
        return all(key in self.values or not self._moves(key) for key in self.leaves(node))

    def _moves(self, key: str) -> bool:
        # A name in a branch that was not taken is unknown, and may well move.
        each = self.inputs.get(key)
        return each is None or key in self.values or (each.moves and each.kind != "previous")

    def input_of(self, node: Expression) -> Input | None:
        return self.inputs.get(node.key) if isinstance(node, Name) else None

    def value(self, node: Expression) -> Fraction:
        """Raises EvaluationError, or KeyError for a name in a branch that was not taken."""
        # A base value that has a formula counts as it was rounded.
        bases = {key: self.inputs[key].amount.value for key in self._base_keys & self.inputs.keys()}
        return unrounded_value(node, self.inputs, {**bases, **self.values})


def _may_be_a_level(divisor: Fraction) -> bool:
    """Unlike an efficiency such as 0.98, or a conversion."""
    return divisor > 2 and divisor not in _CONVERSIONS
