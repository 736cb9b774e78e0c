"""What a customer pays under a cost plan."""

from dataclasses import dataclass

from site_builder.language import _
from site_builder.model.amounts import Amount, total
from site_builder.model.problems import ContentError, Location, Problem
from site_builder.model.rounding import CENTS
from site_builder.pricing.billing.left_out import left_out_problem
from site_builder.pricing.billing.lines import CostLine, LineMaker
from site_builder.pricing.billing.rates import CostPlan
from site_builder.pricing.billing.selection import Item, Selection, Usage
from site_builder.pricing.billing.tax import Tax, taxes
from site_builder.pricing.results import PriceValue


@dataclass(frozen=True)
class Cost:
    items: tuple[Item, ...]  # a percentage that scales other lines has an item, but no line
    lines: tuple[CostLine, ...]
    left_out: tuple[PriceValue, ...]  # prices that may be due, but that the totals lack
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
    selection = Selection(plan, usage, where)
    items, left_out = tuple(selection.items), tuple(selection.left_out.values())
    lines = LineMaker(plan, items).lines()
    if not lines:
        message = _(
            "No price is billed for these days and quantities, so there is no cost to state."
        )
        cure = _("Check the prices' 'unit', 'billed' and 'season', or choose an optional price.")
        raise ContentError([Problem(where, message, cure), *map(left_out_problem, left_out)])
    by_rate = taxes(line.amount for line in lines)
    net, vat = total(tax.net for tax in by_rate), total(tax.vat for tax in by_rate)
    gross, kwh = total([net, vat]), usage.quantities.get("energy")
    mixed = CENTS.apply(gross.value * 100 / kwh) if kwh else None
    return Cost(items, lines, left_out, by_rate, net, vat, gross, mixed)
