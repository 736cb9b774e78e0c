"""What a year costs three typical customers, and which quantities a bill needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from site_builder.model.amounts import Amount
from site_builder.model.problems import NOWHERE, ContentError
from site_builder.model.standard_cases import STANDARD_CASES, CaseSettings
from site_builder.model.units import MEASURES, Measure
from site_builder.pricing.billing.bill import Cost, cost_of
from site_builder.pricing.billing.rates import CostPlan, Rate
from site_builder.pricing.billing.selection import Selection, Usage
from site_builder.sheets import german, labels

NO_QUANTITIES = dict.fromkeys(MEASURES, Fraction(0))


@dataclass(frozen=True)
class StandardCase:
    """A case has no `cost` if it `lacks` a quantity, lies `beyond` the last band of a price, or
    has a price that is `left_out` of costs."""

    name: str
    kw: Amount
    kwh: Amount
    cost: Cost | None = None
    lacks: tuple[Measure, ...] = ()
    beyond: str = ""
    left_out: str = ""
    quantities: tuple[str, ...] = ()  # those that the tariff adds, such as `140 m²`
    assumed: tuple[str, ...] = ()  # the variants and optional prices that it takes

    @property
    def monthly(self) -> Amount | None:
        return self.cost.monthly if self.cost else None

    @property
    def provisional(self) -> bool:
        return bool(self.cost and any(item.rate.value.provisional for item in self.cost.items))


def standard_cases(plan: CostPlan, settings: Sequence[CaseSettings]) -> tuple[StandardCase, ...]:
    by_name = {case.name: case for case in settings}
    return tuple(_case(plan, by_name.get(name, CaseSettings(name))) for name in STANDARD_CASES)


def try_cost(plan: CostPlan, quantities: Mapping[Measure, Fraction]) -> Cost | None:
    """The cost without any choice, or None if the plan gives no bill for these quantities."""
    try:
        return cost_of(plan, Usage(quantities), NOWHERE)
    except ContentError:
        return None


def needs(plan: CostPlan, measure: Measure) -> bool:
    """Whether a bill without any choice is incomplete unless this quantity is given."""
    others = {other: zero for other, zero in NO_QUANTITIES.items() if other != measure}
    cost = try_cost(plan, others)
    return not cost or bool(cost.left_out)


def option_label(rate: Rate) -> str:
    """A variant's name, with its size unless the name gives one."""
    name, band = (
        labels.variant(rate.value, rate.siblings),
        labels.band_note(rate.value, rate.siblings),
    )
    return f"{name} ({band})" if band and "m³" not in name else name


def _case(plan: CostPlan, settings: CaseSettings) -> StandardCase:
    kw, kwh = STANDARD_CASES[settings.name]
    added = [
        (measure, number) for measure, number in settings.quantities if measure in plan.measures
    ]
    stated: dict[Measure, Fraction] = {"energy": Fraction(kwh), "load": Fraction(kw)}
    stated |= {measure: number.value for measure, number in added}
    usage = Usage(stated, _offered(plan, settings))
    words = tuple(german.measured(number, measure) for measure, number in added)
    case = StandardCase(settings.name, Amount.exact(kw), Amount.exact(kwh), quantities=words)
    try:
        cost = cost_of(plan, usage, NOWHERE)
    except ContentError:
        return _without_cost(case, plan, usage)
    if cost.left_out:
        return replace(case, left_out=german.listing(f"„{v.name}“" for v in cost.left_out))
    taken = (item for item in cost.items if item.charge.selection == "choice" or item.rate.optional)
    assumed = (
        german.with_note(item.charge.name, option_label(item.rate) if item.rate.variant else "")
        for item in taken
        if item.rate.optional or len(item.charge.rates) > 1
    )
    return replace(case, cost=cost, assumed=tuple(dict.fromkeys(assumed)))


def _offered(plan: CostPlan, settings: CaseSettings) -> dict[str, str | None]:
    """The case's choices, without those that this sheet does not have all year."""

    def is_offered(price: str, variant: str | None) -> bool:
        charges = [charge for charge in plan.charges if charge.price == price]
        choices = [charge for charge in charges if charge.selection == "choice"]
        in_all = all(any(rate.variant == variant for rate in c.rates) for c in choices)
        return bool(choices) and in_all if variant else bool(charges)

    return {price: variant for price, variant in settings.choices if is_offered(price, variant)}


def _without_cost(case: StandardCase, plan: CostPlan, usage: Usage) -> StandardCase:
    def fails(plan: CostPlan, usage: Usage) -> bool:
        try:
            Selection(plan, usage, NOWHERE)
        except ContentError:
            return True
        return False

    complete = {**NO_QUANTITIES, **usage.quantities}
    if not fails(plan, replace(usage, quantities=complete)):
        lacks = (
            measure
            for measure in MEASURES
            if measure not in usage.quantities
            and fails(
                plan, Usage({m: q for m, q in complete.items() if m != measure}, usage.choices)
            )
        )
        return replace(case, lacks=tuple(lacks))
    for charge in plan.charges:
        own = {charge.price: None} if charge.price in usage.choices else {}
        if charge.measure and fails(replace(plan, charges=(charge,)), Usage(complete, own)):
            return replace(case, beyond=charge.name)
    return case
