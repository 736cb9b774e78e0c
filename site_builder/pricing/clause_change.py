"""The exact, unrounded parts by which a clause's result differs from an earlier price."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from site_builder.formula.parser import parse
from site_builder.model.expression import Name
from site_builder.model.units import conversion_factor
from site_builder.pricing.attribution import Attribution
from site_builder.pricing.base_values import base_values, first_divisors
from site_builder.pricing.fuel import fuel_leaves
from site_builder.pricing.replay import (
    all_ratios,
    inputs_by_key,
    moving_keys,
    unrounded_value,
)
from site_builder.pricing.results import Calculation, Input, PriceValue

# value: an index, another price or the year. clause: a new formula or new constants.
# carried: the change of a chained clause while its indices stay the same. fixed: a new fixed price.
# unsplit: a change that cannot be split by cause.
CauseKind = Literal["value", "clause", "carried", "fixed", "unsplit", "vat", "rounding"]


@dataclass(frozen=True, slots=True)
class Part:
    kind: CauseKind
    exact: Fraction
    subject: Input | None = None
    fuel: bool = False


class _ChangedValues:
    """The values that change, in groups that are each one cause."""

    def __init__(self, fuel: set[str]) -> None:
        self._fuel = fuel
        self.new_values: dict[str, tuple[str, Fraction]] = {}
        self.subjects: dict[str, Input] = {}

    def add(self, key: str, value: Fraction, cause: Input) -> None:
        # Two windows on one index are one cause.
        group = f"{cause.index} {cause.key in self._fuel}" if cause.index else cause.key
        self.new_values[key] = (group, value)
        self.subjects[group] = min(self.subjects.get(group, cause), cause, key=lambda c: c.key)

    def parts(self, effects: dict[str, Fraction]) -> list[Part]:
        causes = ((self.subjects[group], effect) for group, effect in effects.items())
        return [Part("value", effect, cause, cause.key in self._fuel) for cause, effect in causes]


def clause_parts(old: PriceValue, new: Calculation, factor: Fraction) -> list[Part]:
    """Split the change from `old` to the result of `new`. Raises the errors of `Attribution`.

    `factor` converts the old price into the unit of the new one.
    """
    chained = any(symbol.kind == "previous" for symbol in new.inputs)
    if old.calculation is None or (chained and old.calculation.adjusted_on != new.adjusted_on):
        return _from_starting_values(old, new, factor, "carried" if chained else "clause")
    return _from_old_clause(old.calculation, new, factor)


def _from_old_clause(old: Calculation, new: Calculation, factor: Fraction) -> list[Part]:
    """Insert the new values into the old clause. The rest of the change is due to the clause."""
    before, after = inputs_by_key(old), inputs_by_key(new)
    moves = _ChangedValues(fuel_leaves(new) | fuel_leaves(old))
    scales = _scales_onto_old_bases(old, new)
    for key in sorted(moving_keys(old) & moving_keys(new)):
        then, now = before[key], after[key]
        if (then.index, then.base) == (now.index, now.base):
            scale = conversion_factor(now.unit, then.unit)
        else:
            scale = scales.get(key)
        if scale and then.kind == now.kind:
            moves.add(key, now.amount.value * scale, now)
    for above, below in all_ratios(old):
        if isinstance(below, Name) and above.key in moves.new_values:
            base_then, base_now = before.get(below.key), after.get(below.key)
            if base_then and base_now and _is_revision(base_then, base_now):
                moves.add(below.key, base_now.amount.value, after[above.key])
    # A branch that only the new values take may hold names that the old ones never needed.
    attribution, tree = Attribution(after | before, {}, moves.new_values), parse(old.formula)
    effects = {group: effect * factor for group, effect in attribution.effects(tree).items()}
    with_new_values = attribution.value(tree, frozenset(moves.subjects)) * factor
    by_clause = unrounded_value(parse(new.formula), after, {}) - with_new_values
    return [*moves.parts(effects), Part("clause", by_clause)]


def _is_revision(then: Input, now: Input) -> bool:
    """Whether a base value is read from the same months, so only a revision can change it."""
    same_source = (then.index, then.base, then.unit) == (now.index, now.base, now.unit)
    same_months = then.reading and now.reading and then.reading.window == now.reading.window
    return bool(same_source and same_months and not then.moves)


def _scales_onto_old_bases(old: Calculation, new: Calculation) -> dict[str, Fraction]:
    """Return the factors that put rebased or replaced indices on the scale of the old clause.

    There are none if the base price was reset too: the base values are then of other months.
    """
    divisors = {below.key for _, below in all_ratios(new) if isinstance(below, Name)}
    before, indexed = inputs_by_key(old), divisors | moving_keys(new)
    for symbol in new.inputs:
        is_fixed = symbol.kind == "constant" and symbol.key not in indexed
        if is_fixed and before.get(symbol.key, symbol).amount.value != symbol.amount.value:
            return {}
    then, now = (first_divisors(clause) | base_values(clause) for clause in (old, new))
    return {key: then[key] / now[key] for key in then.keys() & now.keys() if now[key]}


def _from_starting_values(
    old: PriceValue, new: Calculation, factor: Fraction, rest: CauseKind
) -> list[Part]:
    """Measure every index from its divisor. Used for a chained clause and after a fixed price."""
    inputs, moving, earlier = inputs_by_key(new), moving_keys(new), {i.key: i for i in old.inputs}
    previous_keys = {key for key, symbol in inputs.items() if symbol.kind == "previous"}
    divisors = {
        above.key: inputs[below.key]
        for above, below in all_ratios(new)
        if isinstance(below, Name) and (below.key in moving or below.key in previous_keys)
    }
    bases = {} if old.calculation or rest == "carried" else base_values(new)
    moves, before = _ChangedValues(fuel_leaves(new)), {}
    for key in sorted(moving - previous_keys - {symbol.key for symbol in divisors.values()}):
        now = inputs[key]
        then = inputs.get(f"previous({key})") or divisors.get(key) or earlier.get(key)
        if then and then.base in (None, now.base):
            before[key] = then.amount.value
        elif key in bases and now.kind != "price":
            before[key] = bases[key]
        if key in before:
            moves.add(key, now.amount.value, now)
        elif rest == "carried" and now.kind == "index":
            rest = "unsplit"  # where this index stood before is not on record
    attribution, tree = Attribution(earlier | inputs, before, moves.new_values), parse(new.formula)
    start = old.net.value * factor
    # Adjustments between the two prices left no record of their causes.
    last = inputs.get(f"previous({old.id})")
    skipped = last.amount.value - start if last else Fraction(0)
    remainder = attribution.value(tree) - start - skipped
    return [
        *moves.parts(dict(attribution.effects(tree))),
        Part("unsplit", skipped + (remainder if rest == "unsplit" else 0)),
        *([] if rest == "unsplit" else [Part(rest, remainder)]),
    ]
