"""Rounding rules, applied to exact fractions."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from site_builder.model.amounts import Amount
from site_builder.model.units import EURO_PER_KWH

RoundingMode = Literal["half-up", "half-even", "down", "up"]


@dataclass(frozen=True, slots=True)
class Rounding:
    """To `places` decimals, or to a multiple of `step`. Every mode is symmetric about zero."""

    places: int
    mode: RoundingMode = "half-up"
    step: Amount | None = None

    def apply(self, value: Fraction) -> Amount:
        step = self.step.value if self.step else Fraction(1, 10**self.places)
        divisor = value.denominator * step.numerator
        whole, rest = divmod(abs(value.numerator) * step.denominator, divisor)
        match self.mode:
            case "half-up":
                whole += 2 * rest >= divisor
            case "half-even":
                whole += 2 * rest > divisor or (2 * rest == divisor and whole % 2 == 1)
            case "up":
                whole += rest > 0
        return Amount((-whole if value.numerator < 0 else whole) * step, self.places)


# Stages applied in turn; empty for no rounding.
Rule = tuple[Rounding, ...]

CENTS = Rounding(2)


def default_rule(unit: str) -> Rule:
    """How a net or gross price is rounded if it has no rule of its own."""
    return (Rounding(4),) if unit == EURO_PER_KWH else (CENTS,)


def apply_rule(rule: Rule, amount: Amount) -> Amount:
    for stage in rule:
        amount = stage.apply(amount.value)
    return amount


@dataclass(frozen=True, slots=True)
class RoundingRules:
    """The `round` settings of a price. An empty `gross` means the unit's default."""

    means: Rule = ()
    ratios: Rule = ()
    terms: Rule = ()
    factor: Rule = ()
    net: Rule = ()
    gross: Rule = ()
    gross_from: Literal["rounded", "exact"] = "rounded"
