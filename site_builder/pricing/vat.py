"""The VAT rate of a day (UStG §§ 12, 28), and gross prices."""

from datetime import date
from fractions import Fraction
from itertools import pairwise

from site_builder.model.amounts import Amount
from site_builder.model.problems import ContentError
from site_builder.model.rounding import RoundingRules, Rule, apply_rule, default_rule
from site_builder.model.tariff import VatKind, VatRule
from site_builder.model.units import EURO_PER_KWH, conversion_factor, converted
from site_builder.pricing.results import Row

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


def _rates(rule: VatRule) -> tuple[tuple[date, Amount], ...]:
    return _STATUTORY[rule.kind] if rule.kind else rule.rates


def vat_on(rule: VatRule, day: date) -> Amount:
    started = [percent for start, percent in _rates(rule) if start <= day]
    if not started:
        raise ContentError.at(
            rule.location,
            f"No VAT rate is known for {day}; the first is from {_rates(rule)[0][0]}.",
            f"State it, as in 'vat: {{{day}: 15}}'.",
        )
    return started[-1]


def next_vat_change(rule: VatRule, day: date) -> date | None:
    pairs = pairwise([(date.min, None), *_rates(rule)])
    return next((start for (_, old), (start, new) in pairs if start > day and new != old), None)


def vat_factor(percent: Amount) -> Fraction:
    return 1 + percent.value / 100


def gross_rule(rules: RoundingRules, unit: str, own_unit: str) -> Rule:
    # A rule meant for ct/kWh would leave too few digits in EUR/kWh.
    if not rules.gross or (unit == EURO_PER_KWH != own_unit):
        return default_rule(unit)
    return rules.gross


def taxed_amount(net: Amount, exact: Amount, factor: Fraction, rules: RoundingRules) -> Amount:
    """Return the amount that VAT is added to. `factor` converts it to the row's unit."""
    if rules.gross_from == "exact":
        return converted(exact, factor)
    return shown_net(net, factor, rules)


def shown_net(net: Amount, factor: Fraction, rules: RoundingRules) -> Amount:
    """Convert the net price exactly. A repeating decimal is rounded like the net price."""
    amount = converted(net, factor)
    return amount if amount.places is not None else apply_rule(rules.net, amount)


def row_in(
    unit: str, own_unit: str, net: Amount, exact: Amount, percent: Amount, rules: RoundingRules
) -> Row:
    factor = conversion_factor(own_unit, unit) or Fraction(1)
    gross = Amount.exact(taxed_amount(net, exact, factor, rules).value * vat_factor(percent))
    rule = gross_rule(rules, unit, own_unit)
    return Row(unit, shown_net(net, factor, rules), apply_rule(rule, gross))
