"""The total price of a kWh, from all prices that are charged for it (PAngV § 3(3))."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import islice, product

from site_builder.model.amounts import Amount, total
from site_builder.model.periods import ONE_DAY
from site_builder.model.rounding import Rule, apply_rule
from site_builder.model.units import PER_KWH, is_per_energy
from site_builder.pricing.billing.tax import Tax, taxes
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

    @property
    def taxes(self) -> tuple[Tax, ...]:
        return taxes((row_per_kwh(value).net, value.vat_percent) for value in self.values)

    @property
    def net(self) -> Amount:
        return total(tax.net for tax in self.taxes)

    @property
    def exact_gross(self) -> Fraction:
        return sum((tax.exact_gross for tax in self.taxes), Fraction(0))

    @property
    def rule(self) -> Rule:
        """The gross total is rounded as its first price is."""
        return gross_rule(self.values[0].rules, PER_KWH, self.values[0].unit)

    @property
    def gross(self) -> Amount:
        if len(self.values) == 1:
            return row_per_kwh(self.values[0]).gross
        return apply_rule(self.rule, Amount.exact(self.exact_gross))

    @property
    def is_sum_of_gross(self) -> bool:
        """Whether the parts' own gross prices, each rounded by itself, add up to the total."""
        return self.gross.value == sum(row_per_kwh(value).gross.value for value in self.values)


def row_per_kwh(value: PriceValue) -> Row:
    """A price for energy in ct/kWh, whether or not it states that unit."""
    stated = next((row for row in value.rows if row.unit == PER_KWH), None)
    return stated or Rows.of(value).row(PER_KWH)


def totals_per_kwh(values: Sequence[PriceValue]) -> list[TotalPerKwh]:
    """A total for each combination of one day's prices that a customer can have.

    Prices whose variants have the same ids go together, and their seasons must overlap.
    """
    by_price: dict[str, list[PriceValue]] = {}
    for value in filter(_counts, values):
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
            if complete and charged and TotalPerKwh(charged) not in found:
                found.append(TotalPerKwh(charged))
    return found if len(found) <= _MAX_TOTALS else []


def periods_per_kwh(figures: Figures) -> list[tuple[date, date | None]]:
    """First and last day of each period of a sheet in which its prices per kWh stay the same."""
    periods = [period for period in figures.stretches if any(map(_counts, period.values))]
    edges = {p.first for p in periods} | {p.last + ONE_DAY for p in periods if p.last}
    starts = sorted({figures.stand, *(day for day in edges if day <= (figures.until or day))})
    return list(zip(starts, [*(day - ONE_DAY for day in starts[1:]), figures.until], strict=True))


def _counts(value: PriceValue) -> bool:
    return is_per_energy(value.unit) and value.billing.billed == "true"
