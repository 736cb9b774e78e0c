"""What a customer pays for a year or a period."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from site_builder.language import _
from site_builder.loading.project import load_project
from site_builder.loading.releases import archive_name
from site_builder.model.notation import require_known_years
from site_builder.model.periods import Period
from site_builder.model.problems import ContentError, Location, printable, suggestion
from site_builder.model.project import Project
from site_builder.model.units import Measure
from site_builder.pricing.billing.bill import Cost, cost_of
from site_builder.pricing.billing.left_out import with_left_out_marked
from site_builder.pricing.billing.plan import period_plan, sheet_plan, year_plan
from site_builder.pricing.billing.rates import CostPlan
from site_builder.pricing.billing.selection import Usage
from site_builder.pricing.figures import price_periods_in, sheet_figures
from site_builder.pricing.pricer import Pricer
from site_builder.releasing.tariffs import find_tariff_id, tariff_pricer, tariff_releases
from site_builder.services.cost_report import cost_json

Exact = int | Decimal | Fraction


def cost(
    tariff: str,
    *,
    kwh: Exact,
    on: date | None = None,
    sheet: date | None = None,
    period: tuple[date, date] | None = None,
    kw: Exact | None = None,
    flow: Exact | None = None,
    m3: Exact | None = None,
    m2: Exact | None = None,
    dwellings: Exact | None = None,
    choose: Mapping[str, str | None] | None = None,
    project: str | Path = ".",
) -> dict[str, Any]:
    """Itemise a year at the prices of `on` or of `sheet`, or a `period` (first and last day)."""
    quantities: dict[Measure, Exact | None] = {
        "energy": kwh,
        "load": kw,
        "flow": flow,
        "volume": m3,
        "area": m2,
        "dwellings": dwellings,
    }
    stated = {measure: number for measure, number in quantities.items() if number is not None}
    if not all(map(_is_quantity, stated.values())):
        raise ValueError("quantities are int, Decimal or Fraction, and not negative")
    usage = Usage({measure: Fraction(number) for measure, number in stated.items()}, choose or {})
    return cost_json(customer_cost(Path(project), tariff, usage, on, sheet, period))


def customer_cost(
    folder: Path,
    tariff_id: str,
    usage: Usage,
    on: date | None = None,
    sheet: date | None = None,
    period: tuple[date, date] | None = None,
) -> Cost:
    if [on, sheet, period].count(None) != 2 or (period and period[0] > period[1]):
        raise ValueError("give one of on, sheet and period, and a period's first day first")
    require_known_years(on, sheet, *(period or ()))
    project = load_project(folder)
    tariff_id = find_tariff_id(project, tariff_id)
    if sheet:
        plan, where = _sheet_plan(project, tariff_id, sheet)
    else:
        tariff = project.tariff(tariff_id)
        plan, where = _live_plan(tariff_pricer(project, tariff), on, period), tariff.location
    return cost_of(plan, usage, where)


def _sheet_plan(project: Project, tariff_id: str, stand: date) -> tuple[CostPlan, Location]:
    """Return the plan of a sheet, and where to report faults. A release needs no tariff file."""
    releases, tariff = tariff_releases(project, tariff_id), project.tariffs.get(tariff_id)
    where = tariff.location if tariff else Location(archive_name(tariff_id))
    if stand in releases:
        version = releases[stand][-1]
        if withdrawal := version.withdrawal:
            message = _(
                "The sheet of {stand} was withdrawn on {day}, for this reason: {reason}",
                stand=stand,
                day=withdrawal.withdrawn_at.date(),
                reason=printable(withdrawal.reason),
            )
            raise ContentError.at(
                Location(version.name), message, _("Use another sheet, or a day.")
            )
        figures = version.figures()
        return sheet_plan(with_left_out_marked(figures, tariff) if tariff else figures), where
    if tariff is None or stand not in tariff.sheets:
        cure = suggestion(str(stand), map(str, {*releases, *(tariff.sheets if tariff else ())}))
        raise ContentError.at(where, _("The tariff has no sheet of {stand}.", stand=stand), cure)
    pricer = tariff_pricer(project, tariff, releases)
    return sheet_plan(sheet_figures(pricer, tariff.sheets[stand])), where


def _is_quantity(number: object) -> bool:
    if isinstance(number, Decimal) and not number.is_finite():
        return False
    return isinstance(number, Exact) and number >= 0


def _live_plan(pricer: Pricer, on: date | None, days: tuple[date, date] | None) -> CostPlan:
    tariff = pricer.tariff
    period = Period(*days) if days else Period(on or date.min, on or date.min)
    for day in (period.first, period.last):
        if not tariff.applies_on(day):
            message = (
                _(
                    "The tariff does not apply on {day}: it begins on {start}.",
                    day=day,
                    start=tariff.start,
                )
                if day < (tariff.start or day)
                else _(
                    "The tariff does not apply on {day}: it ends on {until}.",
                    day=day,
                    until=tariff.until,
                )
            )
            raise ContentError.at(tariff.location, message, _("Ask for days within it."))
    if days:
        plan = period_plan(price_periods_in(pricer, period), period, tariff.seasonal_shares)
    else:
        plan = year_plan(pricer.prices_on(period.first), tariff.seasonal_shares)
    if not plan.charges:
        message = _("No billed price applies on {first}.", first=period.first)
        raise ContentError.at(tariff.location, message, _("Check the prices' 'from' and 'until'."))
    return plan
