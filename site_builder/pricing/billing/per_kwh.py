"""The total price of a kWh, from all prices that are charged for it (PAngV § 3(3))."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import islice, product
from math import prod

from site_builder.model.amounts import Amount, total
from site_builder.model.periods import ONE_DAY
from site_builder.model.rounding import Rule, apply_rule
from site_builder.model.units import PER_KWH, is_per_energy, mentions_energy
from site_builder.pricing.billing.tax import Tax, Taxable, taxes
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue, Row
from site_builder.pricing.rows import Rows
from site_builder.pricing.vat import gross_rule

# Unrelated variants of several prices multiply; past this many, totals would only confuse.
_MAX_TOTALS = 60


@dataclass(frozen=True)
class TotalPerKwh:
    """The sum, in ct/kWh, of one variant of each price."""

    values: tuple[PriceValue, ...]

    def amounts_of(self, value: PriceValue) -> list[Taxable]:
        """What one of its prices adds. A percentage adds an amount for each VAT rate."""
        if not value.is_percentage:
            row = row_per_kwh(value)
            return [Taxable(row.net, value.vat_percent, row.gross if value.agreed_gross else None)]
        part = (value.net.value - (100 if value.billing.scales else 0)) / 100
        return [
            Taxable(Amount.exact(base.net.value * part, base.net.places), base.percent)
            for base in self.bases_of(value)
        ]

    def bases_of(self, percentage: PriceValue) -> tuple[Tax, ...]:
        """The amounts that a percentage acts on. Factors act first, each after the one before."""
        billing = percentage.billing
        named = [value for value in self.values if value.is_among(billing.of + billing.scales)]
        earlier = self.values[: self.values.index(percentage)] if billing.scales else self.values
        amounts = []
        for value in named:
            factors = (v.net.value / 100 for v in earlier if value.is_among(v.billing.scales))
            factor = Fraction(prod(factors))
            amounts += [
                Taxable(Amount.exact(amount.net.value * factor, amount.net.places), amount.percent)
                for amount in self.amounts_of(value)
            ]
        return taxes(amounts)

    @cached_property
    def taxes(self) -> tuple[Tax, ...]:
        return taxes(amount for value in self.values for amount in self.amounts_of(value))

    @property
    def net(self) -> Amount:
        return total(tax.net for tax in self.taxes)

    @property
    def exact_gross(self) -> Fraction:
        agreed = total(gross for tax in self.taxes for gross in tax.agreed_grosses)
        return sum((tax.taxed_exact for tax in self.taxes), agreed.value)

    @property
    def rule(self) -> Rule:
        """The gross total is rounded as its first price is."""
        first = next(value for value in self.values if not value.is_percentage)
        return Rows.of(first).gross_rule(PER_KWH) or gross_rule(first.rules, PER_KWH, first.unit)

    @property
    def gross(self) -> Amount:
        if len(self.values) == 1:
            return row_per_kwh(self.values[0]).gross
        return apply_rule(self.rule, Amount.exact(self.exact_gross))

    @property
    def is_sum_of_gross(self) -> bool:
        """Whether the parts' own gross prices, each rounded by itself, add up to the total."""
        if any(value.is_percentage for value in self.values):
            return True  # nobody expects a percentage to be added like a price
        return self.gross.value == sum(row_per_kwh(value).gross.value for value in self.values)


def row_per_kwh(value: PriceValue) -> Row:
    """A price for energy in ct/kWh, whether or not it states that unit."""
    stated = next((row for row in value.rows if row.unit == PER_KWH), None)
    return stated or Rows.of(value).row(PER_KWH)


def totals_per_kwh(values: Sequence[PriceValue]) -> list[TotalPerKwh]:
    """A total for each combination of one day's prices that a customer can have.

    Prices whose variants have the same ids go together, and their seasons must overlap.
    """
    if any(value.billing.left_out and mentions_energy(value.unit) for value in values):
        return []
    by_price: dict[str, list[PriceValue]] = {}
    for value in _counted(values):
        by_price.setdefault(value.id, []).append(value)
    families: dict[tuple[str | None, ...], list[list[PriceValue]]] = {}
    for variants in by_price.values():
        families.setdefault(tuple(value.variant for value in variants), []).append(variants)
    choices = [list(zip(*family, strict=True)) for family in families.values()]
    found: list[TotalPerKwh] = []
    for picked in islice(product(*choices), _MAX_TOTALS + 1):
        chosen = sorted((value for same_id in picked for value in same_id), key=values.index)
        for month in range(1, 13):
            charged = tuple(v for v in chosen if month in (v.billing.season or (month,)))
            complete = all(v in charged or v.variant is None for v in chosen)
            if complete and (counted := _counted(charged)) and TotalPerKwh(counted) not in found:
                found.append(TotalPerKwh(counted))
    return found if len(found) <= _MAX_TOTALS else []


def periods_per_kwh(figures: Figures) -> list[tuple[date, date | None]]:
    """First and last day of each period of a sheet in which its prices per kWh stay the same."""
    counted = {value.id for value in _counted(figures.all_values())}
    periods = [period for period in figures.stretches if period.price in counted]
    edges = {p.first for p in periods} | {p.last + ONE_DAY for p in periods if p.last}
    starts = sorted({figures.stand, *(day for day in edges if day <= (figures.until or day))})
    return list(zip(starts, [*(day - ONE_DAY for day in starts[1:]), figures.until], strict=True))


def _counted(values: Sequence[PriceValue]) -> tuple[PriceValue, ...]:
    """The prices per kWh that everybody pays, and the percentages that act on them."""
    due = [value for value in values if value.billing.billed == "true"]
    ids = {value.id for value in due if is_per_energy(value.unit)}
    while added := {v.id for v in due if ids & {*v.billing.of, *v.billing.scales}} - ids:
        ids |= added
    return tuple(v for v in due if v.id in ids and (v.is_percentage or is_per_energy(v.unit)))
