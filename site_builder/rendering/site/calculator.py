"""What a year costs under one sheet: the standard cases, and the calculator's form and data."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from typing import Any

from site_builder.model.amounts import Amount
from site_builder.model.problems import ContentError, Location
from site_builder.model.rounding import CENTS
from site_builder.model.units import Measure, meaning
from site_builder.pricing.cost import Cost, Usage, cost_of
from site_builder.pricing.cost_plan import Charge, CostPlan, Rate, sheet_plan
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets import german, labels

# Name, kW and kWh a year, as the trade's price comparison has them.
_STANDARD_CASES = (
    ("Einfamilienhaus", 15, 27_000),
    ("Mehrfamilienhaus", 160, 288_000),
    ("Gewerbe", 600, 1_080_000),
)
_MEASURES: tuple[Measure, ...] = ("energy", "load", "flow", "volume")
_NOTHING = dict.fromkeys(_MEASURES, Fraction(0))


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
        return CENTS.apply(self.cost.gross.value / 12) if self.cost else None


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
    least = _cost(plan, _NOTHING)
    lines = least.lines if least else ()
    data = {"plan": _plan_data(plan, figures, worded=True)}
    if previous := view.before(edition):
        earlier = _plan_data(sheet_plan(previous.figures), previous.figures, worded=False)
        data["previous"] = {**earlier, "day": german.day(previous.stand)}
    assumed = (
        f"{charge.name}, {_option(figures, charge, line.rate)}"
        for line in lines
        for charge in plan.charges
        if line.assumed and (charge.price, charge.period) == (line.price, line.period)
    )
    used = {"energy"} | {
        measure
        for charge in plan.charges
        for rate in charge.rates
        for measure in (charge.measure, rate.per, rate.minimum_of)
    }
    return CalculatorModel(
        stand=figures.stand,
        last_day=plan.period.last if plan.period else None,
        cases=tuple(_case(plan, *case) for case in _STANDARD_CASES) if lines else (),
        assumed=tuple(dict.fromkeys(assumed)),
        measures={m: m == "energy" or _needs(plan, m) for m in _MEASURES if m in used},
        choices=tuple(_choices(plan, figures)),
        data=data,
    )


def _cost(plan: CostPlan, quantities: dict[Measure, Fraction]) -> Cost | None:
    try:
        return cost_of(plan, Usage(quantities), Location("", 0))
    except ContentError:
        return None


def _needs(plan: CostPlan, measure: Measure) -> bool:
    return not _cost(plan, {other: zero for other, zero in _NOTHING.items() if other != measure})


def _case(plan: CostPlan, name: str, kw: int, kwh: int) -> StandardCase:
    stated: dict[Measure, Fraction] = {"energy": Fraction(kwh), "load": Fraction(kw)}
    known = (name, Amount.exact(kw), Amount.exact(kwh))
    if cost := _cost(plan, stated):
        return StandardCase(*known, cost)
    for charge in plan.charges:
        if not _cost(replace(plan, charges=(charge,)), _NOTHING | stated):
            return StandardCase(*known, None, beyond=charge.name)
    lacks = tuple(m for m in _MEASURES if m not in stated and _needs(plan, m))
    return StandardCase(*known, None, lacks)


def _priced(figures: Figures, charge: Charge, rate: Rate) -> tuple[PriceValue, list[PriceValue]]:
    """The price behind a rate, and all its variants."""
    day = charge.period.first if charge.period else figures.stand
    variants = [value for value in figures.values_on(day) if value.id == charge.price]
    return next(value for value in variants if value.variant == rate.variant), variants


def _option(figures: Figures, charge: Charge, rate: Rate) -> str:
    priced = _priced(figures, charge, rate)
    name, band = labels.variant(*priced), labels.band(*priced)
    return f"{name} ({band})" if band and "m³" not in name else name


def _choices(plan: CostPlan, figures: Figures) -> Iterator[Choice]:
    by_price: dict[str, list[Charge]] = {}
    for charge in plan.charges:
        by_price.setdefault(charge.price, []).append(charge)
    for price, charges in by_price.items():
        first = charges[0]
        # A price per m³ needs no tick, as stating a volume brings it in.
        extras = [r for c in charges for r in c.rates if r.optional and r.per != "volume"]
        if options := _options(figures, charges):
            optional = all(rate in extras for rate in first.rates)
            hint = "Nach der Größe Ihres Wärmezählers." if first.rates[0].up_to else ""
            yield Choice(price, first.name, options, optional, hint)
        elif extras:
            value, _ = _priced(figures, next(c for c in charges if extras[0] in c.rates), extras[0])
            single = len(extras) == 1
            hint = f"{german.with_unit(value.gross, value.unit)} brutto" if single else ""
            yield Choice(price, first.name, (), True, hint)


def _options(figures: Figures, charges: Sequence[Charge]) -> tuple[tuple[str, str], ...]:
    """The variants that can be chosen all year. The empty one leaves the choice to the bill."""
    if any(charge.selection != "choice" for charge in charges):
        return ()
    first = charges[0]
    lasting = set.intersection(*({rate.variant for rate in each.rates} for each in charges))
    default = next((r for r in first.rates if not r.optional or r.per == "volume"), None)
    others = [rate for rate in first.rates if rate.variant in lasting and rate is not default]
    if not others or (default is None and len(first.rates) == 1):
        return ()
    options = [(str(rate.variant), _option(figures, first, rate)) for rate in others]
    if default is None:
        return (("", "nicht gewählt"), *options)
    named = default.variant in lasting and not default.optional
    return ((str(default.variant) if named else "", _option(figures, first, default)), *options)


def _plan_data(plan: CostPlan, figures: Figures, worded: bool) -> dict[str, Any]:
    """Numbers are fractions in strings. Keys without a value are left out, to keep pages small."""

    def rate_data(charge: Charge, rate: Rate) -> dict[str, Any]:
        data = {
            "variant": rate.variant,
            "each": str(rate.net.value * rate.euros.value * rate.share.value),
            "share": str(rate.share.value),
            "vat": str(rate.vat_percent.value),
            "per": rate.per,
            "optional": rate.optional,
            "once": rate.once,
            "unbillable": rate.unbillable,
            "upTo": rate.up_to and str(rate.up_to.value),
            "minimum": rate.minimum and str(rate.minimum.value),
            "minimumOf": rate.minimum_of,
        }
        if worded:
            priced = _priced(figures, charge, rate)
            season = priced[0].billing.season
            data |= {
                "name": labels.full_name(*priced),
                "price": _price_words(rate),
                "season": german.season(season) if season else "",
            }
        return {key: value for key, value in data.items() if value}

    def charge_data(charge: Charge) -> dict[str, Any]:
        part = charge.period if worded and charge.period != plan.period else None
        data = {
            "id": charge.price,
            "name": worded and charge.name,
            "period": part and german.days(part.first, part.last),
            "selection": charge.selection,
            "measure": charge.measure,
            "rates": [rate_data(charge, rate) for rate in charge.rates],
        }
        return {key: value for key, value in data.items() if value}

    return {
        "share": str(plan.consumption_share.value),
        "charges": [charge_data(charge) for charge in plan.charges],
    }


def _price_words(rate: Rate) -> str:
    """`9,50 €/Monat × 12 Monate`, `431,57 €/Jahr × 274/365`."""
    price, meant = german.with_unit(rate.net, rate.unit), meaning(rate.unit)
    if meant and meant.recurs == "month":
        months = rate.share.value * 12
        return f"{price} × {months}{german.NBSP}{'Monat' if months == 1 else 'Monate'}"
    partly = meant and meant.recurs and rate.share.value != 1
    return f"{price} × {rate.share.value}{german.NBSP}Jahr" if partly else price
