"""The calculators of a tariff's page: from when each applies, and what its form asks for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from site_builder.model.periods import ONE_DAY
from site_builder.model.units import Measure
from site_builder.pricing.billing.plan import sheet_plan
from site_builder.pricing.billing.rates import CostPlan
from site_builder.rendering.site.calculator_data import plan_data
from site_builder.rendering.site.choices import Choice, asked_measures, choices_of
from site_builder.rendering.site.standard_cases import (
    NO_QUANTITIES,
    StandardCase,
    needs,
    standard_cases,
    try_cost,
)
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets import german


@dataclass(frozen=True)
class CalculatorModel:
    """`cases` is empty if the prices make no complete yearly bill."""

    stand: date  # the day whose prices it uses
    last_day: date | None  # if the year is priced period by period
    cases: tuple[StandardCase, ...]
    measures: dict[Measure, bool]  # what the form asks for, and whether every bill needs it
    choices: tuple[Choice, ...]
    data: dict[str, Any]  # for calculator.js
    left_out: str = ""  # the prices that every bill would lack
    valid_until: date | None = None
    shown_from: date | None = None
    shown_until: date | None = None  # the day before the next calculator takes over
    later: tuple["CalculatorModel", ...] = ()  # they take over on the visitor's date

    @property
    def assumed(self) -> tuple[str, ...]:
        """What every standard case with a cost assumes."""
        first, *others = [case.assumed for case in self.cases if case.cost] or [()]
        return tuple(choice for choice in first if all(choice in other for other in others))


def calculator_model(view: TariffView, edition: Edition, today: date) -> CalculatorModel:
    """The calculator for today's prices, with those for the prices announced after them."""
    later = [sheet for sheet in view.published if sheet.stand > edition.stand and not sheet.is_void]
    following = [] if edition.draft else later
    models = [model for sheet in (edition, *following) for model in _models(view, sheet)]
    for position, successor in enumerate(models[1:]):
        # Between two sheets, the page already leads with the next one.
        last = min(successor.stand - ONE_DAY, models[position].valid_until or date.max)
        models[position] = replace(models[position], shown_until=last)
        models[position + 1] = replace(successor, shown_from=last + ONE_DAY)
    current = next(n for n, model in enumerate(models) if today <= (model.shown_until or today))
    return replace(models[current], later=tuple(models[current + 1 :]))


def _models(view: TariffView, edition: Edition) -> Iterator[CalculatorModel]:
    """One for the sheet's date, and one for each later day on which a billed price changes."""
    previous = None
    if before := view.before(edition):
        day, plan = _plans(view, before)[-1]
        name = f"dem Preisblatt vom {german.day(before.stand)}"
        previous = plan, name if day == before.stand else f"den Preisen vom {german.day(day)}"
    plans = _plans(view, edition)
    ends = [*(day - ONE_DAY for day, _ in plans[1:]), view.known(view.last_day(edition))]
    for (day, plan), end in zip(plans, ends, strict=True):
        data = {"plan": plan_data(plan, worded=True)}
        if previous:
            data["previous"] = {**plan_data(previous[0], worded=False), "name": previous[1]}
        yield _model(view, plan, day, end, data)
        previous = plan, f"den Preisen vom {german.day(day)}"


def _plans(view: TariffView, edition: Edition) -> list[tuple[date, CostPlan]]:
    end = view.last_day(edition) or date.max
    periods = edition.figures.stretches
    edges = {p.first for p in periods} | {p.last + ONE_DAY for p in periods if p.last}
    plans: list[tuple[date, CostPlan]] = []
    for day in sorted({edition.stand, *(day for day in edges if edition.stand < day <= end)}):
        plan = sheet_plan(edition.figures, day)
        if not plans or _yearly_prices(plans[-1][1]) != _yearly_prices(plan):
            plans.append((day, plan))
    return plans


def _yearly_prices(plan: CostPlan) -> list[object]:
    rates = (rate for rate in plan.rates if not (rate.is_one_off and rate.optional))
    return [(rate.value.label, rate.value.rows, rate.value.billing) for rate in rates]


def _model(
    view: TariffView, plan: CostPlan, day: date, end: date | None, data: dict[str, Any]
) -> CalculatorModel:
    least = try_cost(plan, NO_QUANTITIES)
    lacking = least.left_out if least else [r.value for r in plan.rates if r.value.billing.left_out]
    return CalculatorModel(
        stand=day,
        last_day=plan.period.last if plan.period else None,
        cases=standard_cases(plan, view.standard_cases) if least and not lacking else (),
        measures={m: m == "energy" or needs(plan, m) for m in asked_measures(plan)},
        choices=tuple(choices_of(plan)),
        data=data,
        left_out=german.listing(f"„{value.name}“" for value in lacking),
        valid_until=end,
    )
