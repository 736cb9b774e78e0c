"""What a year costs three typical customers, and which quantities a bill needs."""

from dataclasses import dataclass, replace
from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.problems import NOWHERE, ContentError
from site_builder.model.units import MEASURES, Measure
from site_builder.pricing.billing.bill import Cost, cost_of
from site_builder.pricing.billing.plan import CostPlan
from site_builder.pricing.billing.selection import Usage

# Name, kW and kWh a year, as the trade's price comparison has them.
_STANDARD_CASES = (
    ("Einfamilienhaus", 15, 27_000),
    ("Mehrfamilienhaus", 160, 288_000),
    ("Gewerbe", 600, 1_080_000),
)
_NOTHING = dict.fromkeys(MEASURES, Fraction(0))


@dataclass(frozen=True)
class StandardCase:
    """Without a `cost`, the case lacks a quantity, or lies beyond the bands of a price."""

    name: str
    kw: Amount
    kwh: Amount
    cost: Cost | None
    lacks: tuple[Measure, ...] = ()
    beyond: str = ""

    @property
    def monthly(self) -> Amount | None:
        return self.cost.monthly if self.cost else None


def standard_cases(plan: CostPlan) -> tuple[StandardCase, ...]:
    return tuple(_case(plan, *case) for case in _STANDARD_CASES)


def least_cost(plan: CostPlan) -> Cost | None:
    """With every quantity at zero. None if the plan gives no bill at all."""
    return _cost(plan, _NOTHING)


def _cost(plan: CostPlan, quantities: dict[Measure, Fraction]) -> Cost | None:
    try:
        return cost_of(plan, Usage(quantities), NOWHERE)
    except ContentError:
        return None


def needs(plan: CostPlan, measure: Measure) -> bool:
    return not _cost(plan, {other: zero for other, zero in _NOTHING.items() if other != measure})


def _case(plan: CostPlan, name: str, kw: int, kwh: int) -> StandardCase:
    stated: dict[Measure, Fraction] = {"energy": Fraction(kwh), "load": Fraction(kw)}
    known = (name, Amount.exact(kw), Amount.exact(kwh))
    if cost := _cost(plan, stated):
        return StandardCase(*known, cost)
    for charge in plan.charges:
        if not _cost(replace(plan, charges=(charge,)), _NOTHING | stated):
            return StandardCase(*known, None, beyond=charge.name)
    lacks = tuple(m for m in MEASURES if m not in stated and needs(plan, m))
    return StandardCase(*known, None, lacks)
