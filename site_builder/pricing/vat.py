"""The VAT rate of a day (UStG §§ 12, 28), and gross prices."""

from datetime import date
from fractions import Fraction
from itertools import pairwise

from site_builder.language import _
from site_builder.model.amounts import Amount
from site_builder.model.problems import ContentError
from site_builder.model.rounding import RoundingRules, Rule, default_rule
from site_builder.model.tariff import VatKind, VatRule
from site_builder.model.units import EURO_PER_KWH

_STANDARD = {date(1998, 4, 1): 16, date(2007, 1, 1): 19, date(2020, 7, 1): 16, date(2021, 1, 1): 19}
_PERCENTAGES: dict[VatKind, dict[date, int]] = {
    "standard": _STANDARD,
    "heat": {**_STANDARD, date(2022, 10, 1): 7, date(2024, 4, 1): 19},
    "reduced": {date.min: 7, date(2020, 7, 1): 5, date(2021, 1, 1): 7},
    "none": {date.min: 0},
}
_STATUTORY = {
    kind: tuple((day, Amount.exact(percent)) for day, percent in rates.items())
    for kind, rates in _PERCENTAGES.items()
}


def rates_by_day(rule: VatRule) -> tuple[tuple[date, Amount], ...]:
    return _STATUTORY[rule.kind] if rule.kind else rule.rates


def vat_on(rule: VatRule, day: date) -> Amount:
    started = [percent for start, percent in rates_by_day(rule) if start <= day]
    if not started:
        raise ContentError.at(
            rule.location,
            _(
                "No VAT rate is known for {day}; the first is from {rule}.",
                day=day,
                rule=rates_by_day(rule)[0][0],
            ),
            _("State it, as in 'vat: {{{day}: 15}}'.", day=day),
        )
    return started[-1]


def rate_for(rule: VatRule, day: date, override: Amount | None) -> Amount:
    """Return the rate of `day`, or the `override` of a sheet unless the price is untaxed."""
    return override if override and rule.kind != "none" else vat_on(rule, day)


def vat_changes(rule: VatRule) -> list[date]:
    """List the days on which the rate becomes another one."""
    return [start for (_, old), (start, new) in pairwise(rates_by_day(rule)) if new != old]


def next_vat_change(rule: VatRule, day: date) -> date | None:
    pairs = pairwise([(date.min, None), *rates_by_day(rule)])
    return next((start for (_, old), (start, new) in pairs if start > day and new != old), None)


def vat_factor(percent: Amount) -> Fraction:
    return 1 + percent.value / 100


def gross_rule(rules: RoundingRules, unit: str, own_unit: str) -> Rule:
    # A rule meant for ct/kWh would leave too few digits in EUR/kWh.
    if not rules.gross or (unit == EURO_PER_KWH != own_unit):
        return default_rule(unit)
    return rules.gross
