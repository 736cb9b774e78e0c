"""Why a price changed: the difference between two of its values, split by cause."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from site_builder.formula.evaluation import EvaluationError
from site_builder.formula.parser import parse
from site_builder.model.amounts import Amount
from site_builder.model.expression import Name
from site_builder.model.rounding import Rounding
from site_builder.model.units import conversion_factor, converted
from site_builder.pricing.attribution import Attribution, TooEntangledError
from site_builder.pricing.fuel import fuel_leaves
from site_builder.pricing.replay import all_ratios, inputs_by_key, unrounded_value
from site_builder.pricing.results import Calculation, Input, PriceValue
from site_builder.pricing.vat import vat_factor

# value: an index, another price or the year. clause: a new formula or new constants.
# carried: what a chained clause does by itself. unsplit: a change that cannot be taken apart.
CauseKind = Literal["value", "clause", "carried", "fixed", "unsplit", "vat", "rounding"]


@dataclass(frozen=True, slots=True)
class Cause:
    kind: CauseKind
    net: Amount
    gross: Amount
    subject: Input | None = None  # for a `value`, the input that stands for it
    fuel: bool = False


@dataclass(frozen=True, slots=True)
class PriceChange:
    """In the unit of the new price. The causes add up to `net` and to `gross` exactly."""

    old_net: Amount
    old_gross: Amount
    net: Amount
    gross: Amount
    causes: tuple[Cause, ...]

    @property
    def fuel_net(self) -> Amount:
        return Amount.exact(sum(c.net.value for c in self.causes if c.fuel), self.net.places)

    @property
    def fuel_share(self) -> Fraction | None:
        """AVBFernwärmeV § 24(4) s. 3. Undefined without a change, or without a split."""
        if not self.net.value or any(cause.kind == "unsplit" for cause in self.causes):
            return None
        return self.fuel_net.value / self.net.value


@dataclass(frozen=True, slots=True)
class _Part:
    kind: CauseKind
    exact: Fraction
    subject: Input | None = None
    fuel: bool = False


def price_change(old: PriceValue, new: PriceValue) -> PriceChange | None:
    """None if the two are in units that do not convert."""
    if (factor := conversion_factor(old.unit, new.unit)) is None:
        return None
    old_net, old_gross = (_in_unit(amount, factor) for amount in (old.net, old.gross))
    difference = new.net.value - old_net.value
    if new.calculation is None:
        parts = [_Part("fixed", difference)]
    else:
        try:
            parts = _clause_parts(old, new.calculation, factor)
        except (EvaluationError, KeyError, TooEntangledError):
            parts = [_Part("unsplit", difference)]
    to_net = Rounding(max(old_net.places or 0, new.net.places or 0))
    to_gross = Rounding(max(old_gross.places or 0, new.gross.places or 0))
    old_vat = vat_factor(old.vat_percent)
    causes = [
        Cause(p.kind, to_net.apply(p.exact), to_gross.apply(p.exact * old_vat), p.subject, p.fuel)
        for p in sorted(parts, key=lambda p: (-abs(p.exact), p.subject.key if p.subject else ""))
    ]
    by_vat = new.net.value * (vat_factor(new.vat_percent) - old_vat)
    causes.append(Cause("vat", to_net.apply(Fraction(0)), to_gross.apply(by_vat)))
    net, gross = to_net.apply(difference), to_gross.apply(new.gross.value - old_gross.value)
    net_rest = net.value - sum(cause.net.value for cause in causes)
    gross_rest = gross.value - sum(cause.gross.value for cause in causes)
    causes.append(Cause("rounding", to_net.apply(net_rest), to_gross.apply(gross_rest)))
    shown = tuple(cause for cause in causes if cause.net.value or cause.gross.value)
    return PriceChange(old_net, old_gross, net, gross, shown)


def _in_unit(amount: Amount, factor: Fraction) -> Amount:
    exact = converted(amount, factor)
    return exact if exact.places is not None else Rounding(amount.places or 0).apply(exact.value)


def _clause_parts(old: PriceValue, new: Calculation, factor: Fraction) -> list[_Part]:
    if any(each.kind == "previous" for each in new.inputs):
        return _chained_parts(old, new, factor)
    new_value = unrounded_value(parse(new.formula), inputs_by_key(new), {})
    if old.calculation is None:
        return [_Part("clause", new_value - old.net.value * factor)]
    # The old clause with the new index values; what is left is due to the clause itself.
    before, after = inputs_by_key(old.calculation), inputs_by_key(new)
    fuel = fuel_leaves(new) | fuel_leaves(old.calculation)
    moves: dict[str, tuple[str, Fraction]] = {}
    subjects: dict[str, Input] = {}
    for key, then in before.items():
        if (now := after.get(key)) and (value := _comparable(then, now)) is not None:
            group = _group(now, fuel)
            subjects.setdefault(group, now)
            moves[key] = (group, value)
    for above, below in all_ratios(old.calculation):
        if above.key in moves and isinstance(below, Name) and below.key in before:
            _move_base_value(above.key, below.key, before, after, moves)
    attribution, tree = Attribution(before, {}, moves), parse(old.calculation.formula)
    parts = _value_parts(attribution, old.calculation, subjects, fuel, factor)
    under_old_clause = attribution.value(tree, frozenset(subjects)) * factor
    return [*parts, _Part("clause", new_value - under_old_clause)]


def _comparable(then: Input, now: Input) -> Fraction | None:
    """The new value in the old one's unit, if both are the same moving quantity."""
    same = then.moves and now.moves and (then.kind, then.index) == (now.kind, now.index)
    factor = conversion_factor(now.unit, then.unit) if same else None
    return None if factor is None else now.amount.value * factor


def _move_base_value(
    above: str,
    below: str,
    before: dict[str, Input],
    after: dict[str, Input],
    moves: dict[str, tuple[str, Fraction]],
) -> None:
    """An index and its base value change base together, so a rebasing changes no price."""
    then, now = before[below], after.get(below)
    rebased = before[above].base != after[above].base
    revised = now and then.reading and now.reading and then.reading.window == now.reading.window
    if now and below not in moves and not then.formula and (rebased or revised):
        moves[below] = (moves[above][0], now.amount.value)


def _chained_parts(old: PriceValue, new: Calculation, factor: Fraction) -> list[_Part]:
    """A chain starts from the last price, so each index counts from its own last value."""
    inputs, fuel = inputs_by_key(new), fuel_leaves(new)
    earlier = {each.key: each for each in old.inputs}
    divisors = {
        above.key: inputs[below.key]
        for above, below in all_ratios(new)
        if isinstance(below, Name) and below.key in inputs and inputs[below.key].moves
    }
    before, moves = {}, {}
    subjects: dict[str, Input] = {}
    for key, now in inputs.items():
        if not now.moves or now.kind == "previous" or now in divisors.values():
            continue
        then = inputs.get(f"previous({key})") or divisors.get(key) or earlier.get(key)
        if then and (then.base in (None, now.base)):
            group = _group(now, fuel)
            subjects.setdefault(group, now)
            before[key], moves[key] = then.amount.value, (group, now.amount.value)
    attribution = Attribution(inputs, before, moves)
    carried = attribution.value(parse(new.formula)) - old.net.value * factor
    return [*_value_parts(attribution, new, subjects, fuel, Fraction(1)), _Part("carried", carried)]


def _group(moving: Input, fuel: set[str]) -> str:
    """Two windows on one index are one cause."""
    return f"{moving.index} {moving.key in fuel}" if moving.index else moving.key


def _value_parts(
    attribution: Attribution,
    calculation: Calculation,
    subjects: dict[str, Input],
    fuel: set[str],
    factor: Fraction,
) -> list[_Part]:
    return [
        _Part("value", effect * factor, subjects[group], subjects[group].key in fuel)
        for group, effect in attribution.effects(parse(calculation.formula)).items()
    ]
