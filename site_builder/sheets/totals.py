"""The wording of the total price of a kWh, where several prices are charged for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from site_builder.model.amounts import Amount
from site_builder.model.units import PER_KWH
from site_builder.pricing.billing.per_kwh import TotalPerKwh, periods_per_kwh, totals_per_kwh
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue
from site_builder.sheets import german, labels
from site_builder.sheets import typesetting as math
from site_builder.sheets.arithmetic import computed, times_vat
from site_builder.sheets.document import WorkedRow

NAME = "Gesamtpreis je kWh"


@dataclass(frozen=True)
class Total:
    """In ct/kWh. `label` names the variants, if there are any, and `parts` the prices."""

    first: date
    last: date | None
    label: str
    parts: str
    net: Amount
    gross: Amount
    working: WorkedRow
    mark: str  # says if one of the parts is provisional
    is_sum_of_gross: bool  # whether the rounded gross prices of the parts add up to it


def sheet_totals(figures: Figures) -> list[Total]:
    return [total for days in periods_per_kwh(figures) for total in totals_on(figures, *days)]


def totals_on(figures: Figures, first: date, last: date | None = None) -> list[Total]:
    """The totals from the day `first`. A single price needs none."""
    values = figures.values_on(first)
    return [
        Total(
            first=first,
            last=last,
            label=variant_names(total, values),
            parts=_parts(total),
            net=total.net,
            gross=total.gross,
            working=_working(total),
            mark=labels.provisional(*total.values),
            is_sum_of_gross=total.is_sum_of_gross,
        )
        for total in totals_per_kwh(values)
        if len(total.values) > 1
    ]


def common_parts(totals: Sequence[Total]) -> str:
    """The prices that all these totals add up; empty if they differ."""
    return totals[0].parts if len({total.parts for total in totals}) == 1 else ""


def variant_names(total: TotalPerKwh, values: Sequence[PriceValue]) -> str:
    """The variants and seasons that tell a total from the others of the same `values`."""
    names = (
        labels.variant(value, labels.variants_of(value, values))
        if value.variant
        else german.season(value.billing.season)
        for value in total.values
        if value.variant or value.billing.season
    )
    return ", ".join(labels.distinct(names))


def _parts(total: TotalPerKwh) -> str:
    prices = " + ".join(value.name for value in total.values if not value.is_discount)
    discounts = german.listing(value.name for value in total.values if value.is_discount)
    return " abzüglich ".join(filter(None, (prices, discounts)))


def _working(total: TotalPerKwh) -> WorkedRow:
    def added(nets: Sequence[Amount]) -> math.Tokens:
        tokens = math.joined(map(math.operand, nets), "+")
        return math.bracketed(tokens) if len(nets) > 1 else tokens

    steps = [math.joined((times_vat(added(tax.nets), tax.percent) for tax in total.taxes), "+")]
    if any(len(tax.nets) > 1 for tax in total.taxes):
        summed = (times_vat(math.operand(tax.net), tax.percent) for tax in total.taxes)
        steps.append(math.joined(summed, "+"))
    lines = computed(steps, total.exact_gross, total.rule, PER_KWH)
    return WorkedRow(lines, german.unusual_roundings(total.rule))
