"""The lines of a bill: each due rate in whole cents, with the percentages that act on it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod

from site_builder.model.amounts import Amount
from site_builder.model.periods import Period
from site_builder.model.rounding import CENTS
from site_builder.pricing.billing.rates import CostPlan
from site_builder.pricing.billing.selection import Item
from site_builder.pricing.billing.tax import Taxable, amount_for


@dataclass(frozen=True)
class CostLine:
    item: Item
    period: Period | None
    amount: Taxable
    # How the amount falls on the plan's spans. For a price, these are its shares of the year.
    weights: Mapping[int, Fraction]
    factor: Fraction = Fraction(1)  # from the percentages that scale it
    base: Amount | None = None  # for a surcharge or discount, the euros that it is taken of

    @property
    def net(self) -> Amount:
        return self.amount.net

    @property
    def share(self) -> Fraction:
        return sum(self.weights.values(), Fraction(0))

    @property
    def quantity(self) -> Amount | None:
        """The quantity billed, or None for a flat amount. Heat and water are the period's part."""
        unit = self.item.rate.unit
        share = self.share if unit.is_consumed else 1
        return Amount.exact(self.item.quantity * share) if unit.per else None


class LineMaker:
    """Turns due items into lines. They are cached, as a surcharge needs those of other items."""

    def __init__(self, plan: CostPlan, items: Sequence[Item]) -> None:
        self._plan, self._items = plan, items
        self._lines_by_item: dict[int, list[CostLine]] = {}

    def lines(self) -> tuple[CostLine, ...]:
        return tuple(line for item in self._items for line in self._lines_of(item))

    def _lines_of(self, item: Item) -> list[CostLine]:
        if id(item) not in self._lines_by_item:
            billing = item.rate.value.billing
            lines = self._surcharge_lines(item) if billing.of else self._price_lines(item)
            self._lines_by_item[id(item)] = [] if billing.scales else list(lines)
        return self._lines_by_item[id(item)]

    def _price_lines(self, item: Item) -> Iterator[CostLine]:
        """One line, or one for each factor if the rate is scaled differently over time."""
        rate = item.rate
        scaling = [i.rate for i in self._items if rate.value.is_among(i.rate.value.billing.scales)]
        by_factor: dict[Fraction, dict[int, Fraction]] = {}
        for span, share in rate.shares.items():
            percentages = (other.value.net.value / 100 for other in scaling if span in other.shares)
            by_factor.setdefault(Fraction(prod(percentages)), {})[span] = share
        for factor, shares in by_factor.items():
            if share := sum(shares.values(), Fraction(0)):
                amount = amount_for(rate.value, rate.unit.euros * item.quantity * share * factor)
                yield CostLine(item, self._period(item, shares), amount, shares, factor)

    def _surcharge_lines(self, item: Item) -> Iterator[CostLine]:
        """One line for each VAT rate among the lines that the percentage is taken of."""
        value = item.rate.value
        named = (other for other in self._items if other.rate.value.is_among(value.billing.of))
        by_rate: dict[Amount, dict[int, Fraction]] = {}
        periods: dict[Amount, list[Period]] = {}
        for line in (line for other in named for line in self._lines_of(other) if line.share):
            for span in sorted(line.weights.keys() & item.rate.shares.keys()):
                euros = by_rate.setdefault(line.amount.percent, {})
                euros[span] = euros.get(span, 0) + line.net.value * line.weights[span] / line.share
                days = line.period.overlap(self._plan.spans[span]) if line.period else None
                periods.setdefault(line.amount.percent, []).extend([days] if days else [])
        for percent, euros in by_rate.items():
            base = CENTS.apply(sum(euros.values(), Fraction(0)))
            amount = Taxable(CENTS.apply(base.value * value.net.value / 100), percent)
            yield CostLine(item, _hull(periods[percent]), amount, euros, base=base)

    def _period(self, item: Item, shares: Mapping[int, Fraction]) -> Period | None:
        days = _hull([self._plan.spans[span] for span in shares])
        return item.rate.period.overlap(days) if item.rate.period and days else None


def _hull(periods: Sequence[Period]) -> Period | None:
    """The shortest period that holds all of these."""
    return Period(min(periods).first, max(p.last for p in periods)) if periods else None
