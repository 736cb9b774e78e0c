"""What a customer pays under a cost plan, line by line."""

from dataclasses import dataclass

from site_builder.model.amounts import Amount, total
from site_builder.model.problems import Location
from site_builder.model.rounding import CENTS
from site_builder.pricing.billing.plan import CostPlan
from site_builder.pricing.billing.selection import Item, Selection, Usage
from site_builder.pricing.billing.tax import Tax, taxes


@dataclass(frozen=True)
class CostLine:
    item: Item
    net: Amount

    @property
    def quantity(self) -> Amount | None:
        """Heat and water are given for the line's period, and a flat amount has no quantity."""
        rate = self.item.rate
        share = rate.share if rate.unit.is_consumed else 1
        return Amount.exact(self.item.quantity * share) if rate.unit.per else None


@dataclass(frozen=True)
class Cost:
    lines: tuple[CostLine, ...]
    taxes: tuple[Tax, ...]
    net: Amount
    vat: Amount
    gross: Amount
    gross_ct_per_kwh: Amount | None  # None without consumption

    @property
    def monthly(self) -> Amount:
        return CENTS.apply(self.gross.value / 12)


def cost_of(plan: CostPlan, usage: Usage, where: Location) -> Cost:
    """Bill each line in whole cents. Those of one VAT rate are added up before they are taxed."""
    items = Selection(plan, usage, where).items()
    lines = tuple(CostLine(item, CENTS.apply(item.rate.euros * item.quantity)) for item in items)
    by_rate = taxes((line.net, line.item.rate.value.vat_percent) for line in lines)
    net, vat = total((tax.net for tax in by_rate), 2), total((tax.vat for tax in by_rate), 2)
    gross, kwh = total([net, vat]), usage.quantities.get("energy")
    mixed = CENTS.apply(gross.value * 100 / kwh) if kwh else None
    return Cost(lines, by_rate, net, vat, gross, mixed)
