"""What a customer pays for a year or a period."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

from site_builder.loading.project import load_project
from site_builder.loading.releases import archive_name
from site_builder.model.amounts import Amount
from site_builder.model.notation import require_known_years
from site_builder.model.periods import Period
from site_builder.model.problems import ContentError, suggestion
from site_builder.model.project import Project
from site_builder.model.rounding import Rounding
from site_builder.model.tariff import Tariff
from site_builder.model.units import Measure
from site_builder.pricing.cost import QUANTITY_UNITS, CostLine, Usage, cost_of
from site_builder.pricing.cost_plan import CostPlan, period_plan, sheet_plan, year_plan
from site_builder.pricing.figures import price_periods_in, sheet_figures
from site_builder.pricing.pricer import Pricer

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
    choose: Mapping[str, str | None] | None = None,
    project: str | Path = ".",
) -> dict[str, Any]:
    """Itemised, for exactly one of `on`, `sheet` and `period` (first and last day)."""
    if [on, sheet, period].count(None) != 2 or (period and period[0] > period[1]):
        raise ValueError("give one of on, sheet and period, and a period's first day first")
    given: dict[Measure, Exact | None] = {"energy": kwh, "load": kw, "flow": flow, "volume": m3}
    stated = {measure: number for measure, number in given.items() if number is not None}
    require_known_years(on, sheet, *(period or ()))
    if not all(map(_is_quantity, stated.values())):
        raise ValueError("quantities are int, Decimal or Fraction, and not negative")
    content = load_project(Path(project))
    found = content.tariff(tariff)
    if sheet:
        plan = _sheet_plan(content, found, sheet)
    else:
        plan = _live_plan(Pricer(found, content.indices), on, period)
    usage = Usage({measure: Fraction(number) for measure, number in stated.items()}, choose or {})
    result = cost_of(plan, usage, found.location)
    return {
        "lines": [_line(line) for line in result.lines],
        "net": str(result.net),
        "vat": str(result.vat),
        "vat_by_rate": {str(percent): str(amount) for percent, amount in result.vat_by_rate},
        "gross": str(result.gross),
        "gross_ct_per_kwh": str(result.gross_ct_per_kwh) if result.gross_ct_per_kwh else None,
        "notes": list(dict.fromkeys(note for line in result.lines for note in _notes(line))),
    }


def _sheet_plan(content: Project, tariff: Tariff, stand: date) -> CostPlan:
    if (content.folder / archive_name(tariff.id)).exists():
        # Imported here, as the archive's reader is slow to load.
        from site_builder.releasing.archive import sound_releases

        if versions := sound_releases(content.folder, tariff.id).get(stand):
            return sheet_plan(versions[-1].figures())
    if stand not in tariff.sheets:
        cure = suggestion(str(stand), map(str, tariff.sheets))
        raise ContentError.at(tariff.location, f"The tariff has no sheet of {stand}.", cure)
    return sheet_plan(sheet_figures(Pricer(tariff, content.indices), tariff.sheets[stand]))


def _is_quantity(number: object) -> bool:
    if isinstance(number, Decimal) and not number.is_finite():
        return False
    return isinstance(number, Exact) and number >= 0


def _live_plan(pricer: Pricer, on: date | None, days: tuple[date, date] | None) -> CostPlan:
    tariff = pricer.tariff
    period = Period(*days) if days else Period(on or date.min, on or date.min)
    for day in (period.first, period.last):
        if not tariff.applies_on(day):
            limit = (
                f"begins on {tariff.start}"
                if day < (tariff.start or day)
                else f"ends on {tariff.until}"
            )
            message = f"The tariff does not apply on {day}: it {limit}."
            raise ContentError.at(tariff.location, message, "Ask for days within it.")
    if days:
        plan = period_plan(price_periods_in(pricer, period), period, tariff.seasonal_shares)
    else:
        plan = year_plan(pricer.prices_on(period.first), tariff.seasonal_shares)
    if not plan.charges:
        message = f"No billed price applies on {period.first}."
        raise ContentError.at(tariff.location, message, "Check the prices' 'from' and 'until'.")
    return plan


def _line(line: CostLine) -> dict[str, str | None]:
    rate = line.rate
    return {
        "id": line.price,
        "variant": rate.variant,
        "name": f"{line.name}, {rate.name}" if rate.name else line.name,
        "from": line.period.first.isoformat() if line.period else None,
        "until": line.period.last.isoformat() if line.period else None,
        "quantity": _shortened(line.quantity, 3) if line.quantity else None,
        "quantity_unit": QUANTITY_UNITS[rate.per] if rate.per else None,
        "share_of_year": _shortened(rate.share, 6),
        "price": str(rate.net),
        "unit": rate.unit,
        "net": str(line.net),
        "vat_percent": str(rate.vat_percent),
    }


def _shortened(amount: Amount, places: int) -> str:
    fits = amount.places is not None and amount.places <= places
    return str(amount if fits else Rounding(places).apply(amount.value))


def _notes(line: CostLine) -> list[str]:
    notes = []
    if line.assumed:
        notes.append(
            f"Nothing was chosen for {line.price}, so the smallest is taken: {line.rate.variant}. "
            f"Choose another with --choose {line.price}=VARIANT."
        )
    if line.raised and line.rate.minimum_of:
        unit = QUANTITY_UNITS[line.rate.minimum_of]
        notes.append(f"{line.price} is billed for its minimum of {line.rate.minimum} {unit}.")
    return notes
