"""The calculators of a tariff's page: from when each applies, and what its form asks for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from site_builder.model.periods import ONE_DAY
from site_builder.model.units import MEASURES, Measure
from site_builder.pricing.billing.plan import sheet_plan
from site_builder.pricing.billing.rates import Charge, CostPlan
from site_builder.rendering.site.calculator_data import plan_data
from site_builder.rendering.site.standard_cases import (
    NO_QUANTITIES,
    StandardCase,
    needs,
    option_label,
    standard_cases,
    try_cost,
)
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets import german, labels


@dataclass(frozen=True)
class Choice:
    """A list of (variant, label), the default first; without `options`, a price to tick."""

    price: str
    name: str
    options: tuple[tuple[str, str], ...]
    optional: bool
    hint: str = ""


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
    # A one-off fee is not offered, so the form does not ask for its quantity.
    offered = (c for c in plan.charges if not all(r.is_one_off and r.optional for r in c.rates))
    measures = {"energy", *replace(plan, charges=tuple(offered)).measures}
    return CalculatorModel(
        stand=day,
        last_day=plan.period.last if plan.period else None,
        cases=standard_cases(plan, view.standard_cases) if least and not lacking else (),
        measures={m: m == "energy" or needs(plan, m) for m in MEASURES if m in measures},
        choices=tuple(_choices(plan)),
        data=data,
        left_out=german.listing(f"„{value.name}“" for value in lacking),
        valid_until=end,
    )


def _choices(plan: CostPlan) -> Iterator[Choice]:
    by_price: dict[str, list[Charge]] = {}
    for charge in plan.charges:
        by_price.setdefault(charge.price, []).append(charge)
    offered: list[set[str]] = []
    for price, charges in by_price.items():
        first, rates = charges[0], [rate for charge in charges for rate in charge.rates]
        if all(rate.optional and rate.is_one_off for rate in rates):
            continue  # a reminder fee is no part of what a year costs
        # A price per m³ needs no tick, as stating a volume brings it in.
        by_tick = (r for r in rates if r.unit.per != "volume" or r.value.billing.instead_of)
        extras = [rate for rate in by_tick if rate.optional and not rate.value.billing.left_out]
        hints = [labels.linked(rates[0].value)]
        if options := _options(charges):
            ids = {str(rate.variant) for rate in rates}
            if not extras and ids in offered:
                continue  # it follows the earlier price with the same variants
            offered += [] if extras else [ids]
            hints += ["nach der Größe Ihres Wärmezählers"] if rates[0].value.billing.up_to else []
            optional = all(rate in extras for rate in first.rates)
        elif extras:
            value, optional = extras[0].value, True
            gross = german.with_unit(value.gross, value.unit)
            if len(extras) == 1:
                hints.insert(0, gross if value.is_percentage else f"{gross} brutto")
        else:
            continue
        hint = german.capitalised(", ".join(filter(None, hints)))
        yield Choice(price, first.name, options, optional, hint)


def _options(charges: Sequence[Charge]) -> tuple[tuple[str, str], ...]:
    """The variants that can be chosen all year. The empty one leaves the choice to the bill."""
    if any(charge.selection != "choice" for charge in charges):
        return ()
    first = charges[0]
    lasting = set.intersection(*({rate.variant for rate in charge.rates} for charge in charges))
    default = next((r for r in first.rates if not r.optional or r.unit.per == "volume"), None)
    others = [rate for rate in first.rates if rate.variant in lasting and rate is not default]
    if not others or (default is None and len(first.rates) == 1):
        return ()
    options = [(str(rate.variant), option_label(rate)) for rate in others]
    if default is None:
        return (("", "nicht gewählt"), *options)
    named = default.variant in lasting and not default.optional
    return ((str(default.variant) if named else "", option_label(default)), *options)
