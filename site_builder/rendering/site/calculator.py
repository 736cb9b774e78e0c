"""The calculator of one sheet: what its form asks for, and what can be chosen in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from site_builder.model.units import MEASURES, Measure
from site_builder.pricing.billing.plan import Charge, CostPlan, Rate, sheet_plan
from site_builder.rendering.site.calculator_data import plan_data
from site_builder.rendering.site.standard_cases import (
    StandardCase,
    least_cost,
    needs,
    standard_cases,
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
    """`cases` is empty if the sheet's prices make no yearly bill."""

    stand: date
    last_day: date | None  # if the year is priced period by period
    cases: tuple[StandardCase, ...]
    assumed: tuple[str, ...]  # the variants that the standard cases take
    measures: dict[Measure, bool]  # what the form asks for, and whether every bill needs it
    choices: tuple[Choice, ...]
    data: dict[str, Any]  # for calculator.js


def calculator_model(view: TariffView, edition: Edition) -> CalculatorModel:
    figures, plan = edition.figures, sheet_plan(edition.figures)
    least = least_cost(plan)
    lines = least.lines if least else ()
    data = {"plan": plan_data(plan, worded=True)}
    if previous := view.before(edition):
        earlier = plan_data(sheet_plan(previous.figures), worded=False)
        data["previous"] = {**earlier, "day": german.day(previous.stand)}
    items = (line.item for line in lines)
    assumed = (f"{item.charge.name}, {_option(item.rate)}" for item in items if item.assumed)
    return CalculatorModel(
        stand=figures.stand,
        last_day=plan.period.last if plan.period else None,
        cases=standard_cases(plan) if lines else (),
        assumed=tuple(dict.fromkeys(assumed)),
        measures={
            m: m == "energy" or needs(plan, m) for m in MEASURES if m in {"energy", *plan.measures}
        },
        choices=tuple(_choices(plan)),
        data=data,
    )


def _option(rate: Rate) -> str:
    name, band = labels.variant(rate.value, rate.siblings), labels.band(rate.value, rate.siblings)
    return f"{name} ({band})" if band and "m³" not in name else name


def _choices(plan: CostPlan) -> Iterator[Choice]:
    by_price: dict[str, list[Charge]] = {}
    for charge in plan.charges:
        by_price.setdefault(charge.price, []).append(charge)
    offered: list[set[str]] = []
    for price, charges in by_price.items():
        first = charges[0]
        # A price per m³ needs no tick, as stating a volume brings it in.
        extras = [r for c in charges for r in c.rates if r.optional and r.unit.per != "volume"]
        if options := _options(charges):
            optional = all(rate in extras for rate in first.rates)
            ids = {str(rate.variant) for charge in charges for rate in charge.rates}
            if not extras and ids in offered:
                continue  # it follows the earlier price with the same variants
            offered += [] if extras else [ids]
            hint = (
                "Nach der Größe Ihres Wärmezählers." if first.rates[0].value.billing.up_to else ""
            )
            yield Choice(price, first.name, options, optional, hint)
        elif extras:
            value, single = extras[0].value, len(extras) == 1
            hint = f"{german.with_unit(value.gross, value.unit)} brutto" if single else ""
            yield Choice(price, first.name, (), True, hint)


def _options(charges: Sequence[Charge]) -> tuple[tuple[str, str], ...]:
    """The variants that can be chosen all year. The empty one leaves the choice to the bill."""
    if any(charge.selection != "choice" for charge in charges):
        return ()
    first = charges[0]
    lasting = set.intersection(*({rate.variant for rate in each.rates} for each in charges))
    default = next((r for r in first.rates if not r.optional or r.unit.per == "volume"), None)
    others = [rate for rate in first.rates if rate.variant in lasting and rate is not default]
    if not others or (default is None and len(first.rates) == 1):
        return ()
    options = [(str(rate.variant), _option(rate)) for rate in others]
    if default is None:
        return (("", "nicht gewählt"), *options)
    named = default.variant in lasting and not default.optional
    return ((str(default.variant) if named else "", _option(default)), *options)
