"""The form "Rechnung prüfen": every published price with its days, for any billing period."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from site_builder.model.tariff import Tariff
from site_builder.model.units import Measure
from site_builder.pricing.billing.plan import selection_rules, year_plan
from site_builder.pricing.billing.rates import Charge, CostPlan, Rate
from site_builder.pricing.billing.shares import month_weights
from site_builder.pricing.vat import rates_by_day
from site_builder.rendering import addresses
from site_builder.rendering.site.calculator_data import charge_data
from site_builder.rendering.site.choices import Choice, asked_measures, choices_of
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets import german


@dataclass(frozen=True)
class BillCheck:
    first_day: date
    measures: tuple[Measure, ...]
    choices: tuple[Choice, ...]
    data: dict[str, Any]  # for bill-check.js


@dataclass(frozen=True)
class _DatedCharge:
    first: date
    last: date | None
    charge: Charge


def bill_check(view: TariffView, tariff: Tariff | None) -> BillCheck | None:
    """Collect the form's fields and prices, or return None if no published price is billed.

    `tariff` is None if its file has been deleted.
    """
    # Prices keep the order of the tariff, even those that began later.
    by_price: dict[str, list[_DatedCharge]] = {name: [] for name in tariff.prices} if tariff else {}
    for edition in view.published:
        for period, last in view.periods_in_force(edition):
            for charge in year_plan(period.values, ()).charges:
                by_price.setdefault(charge.price, []).append(
                    _DatedCharge(period.first, last, charge)
                )
    dated = [charge for charges in by_price.values() for charge in charges]
    plan = replace(year_plan((), ()), charges=tuple(entry.charge for entry in dated))
    if all(rate.optional for rate in plan.rates):
        return None
    by_last_day = any(sheet.figures.vat_for_period == "last-day" for sheet in view.published)
    keys: dict[object, int] = {}
    data = {
        "sheets": [_sheet_data(view, edition) for edition in view.published],
        "charges": [
            _charge_data(entry, plan, keys, tariff if by_last_day else None) for entry in dated
        ],
    }
    choices = tuple(choices_of(plan, over_years=True))
    return BillCheck(view.published[0].stand, tuple(asked_measures(plan)), choices, data)


def _days(first: date, last: date | None) -> list[str | None]:
    return [first.isoformat(), last.isoformat() if last else None]


def _sheet_data(view: TariffView, edition: Edition) -> dict[str, Any]:
    return {
        "name": f"Preisblatt vom {german.day(edition.stand)}",
        "address": f"../{addresses.sheet(view.id, edition.stand)}",
        "days": _days(edition.stand, view.last_day(edition)),
        "weights": list(map(str, month_weights(edition.figures.seasonal_shares))),
        "lastDayVat": edition.figures.vat_for_period == "last-day",
    }


def _charge_data(
    entry: _DatedCharge, plan: CostPlan, keys: dict[object, int], taxed_by: Tariff | None
) -> dict[str, Any]:
    """Describe a charge for the script. `keys` gives a number to values that it only compares."""
    data = charge_data(entry.charge, plan, worded=True)
    for rate, rate_data in zip(entry.charge.rates, data["rates"], strict=True):
        del rate_data["shares"]  # they depend on the customer's period
        rate_data["amount"] = keys.setdefault(rate.stated_price, len(keys))
        rate_data["proRata"] = rate.value.billing.pro_rata
        if season := rate.value.billing.season:
            rate_data["months"] = season
        if taxed_by and (rates := _vat_from(taxed_by, rate, entry.first)):
            rate_data["vatFrom"] = rates
    structure = keys.setdefault(selection_rules(entry.charge), len(keys))
    return {**data, "days": _days(entry.first, entry.last), "structure": structure}


def _vat_from(tariff: Tariff, rate: Rate, day: date) -> list[tuple[str, str]]:
    """The price's VAT rates with their first days, as a period may end on any day."""
    price = tariff.prices.get(rate.value.id)
    terms = price.version_on(day).variants.get(rate.variant) if price else None
    rates = rates_by_day(terms.vat) if terms else ()
    return [(start.isoformat(), str(percent.value)) for start, percent in rates]
