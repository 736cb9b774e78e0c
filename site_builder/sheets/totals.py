"""The wording of the total price of a kWh, where several prices are charged for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from site_builder.model.amounts import Amount
from site_builder.model.amounts import total as sum_of
from site_builder.model.units import PER_KWH
from site_builder.pricing.billing.per_kwh import TotalPerKwh, periods_per_kwh, totals_per_kwh
from site_builder.pricing.figures import Figures
from site_builder.pricing.results import PriceValue
from site_builder.pricing.total_change import ALL_MONTHS, totals_with_months
from site_builder.sheets import german, labels
from site_builder.sheets import typesetting as math
from site_builder.sheets.arithmetic import computed, finished, number_line, times_vat
from site_builder.sheets.document import Line, WorkedRow
from site_builder.sheets.reduction import Shown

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
    percentage_rows: tuple[WorkedRow, ...]  # what each percentage adds, before `working`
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
            percentage_rows=tuple(_percentage_rows(total)),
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
    rest = ""
    if any(v.billing.season for v in values) and not any(v.billing.season for v in total.values):
        # A total without a seasonal price holds only in the months that the others leave.
        months = next((m for other, m in totals_with_months(values) if other == total), ALL_MONTHS)
        rest = "" if months == ALL_MONTHS else german.month_runs(months)
    return ", ".join(labels.distinct([*names, rest]))


def _parts(total: TotalPerKwh) -> str:
    added = [value for value in total.values if not value.billing.scales]
    prices = " + ".join(value.name for value in added if not value.is_discount)
    discounts = german.listing(value.name for value in added if value.is_discount)
    factors = german.listing(value.name for value in total.values if value.billing.scales)
    return ", mit ".join(
        filter(None, (" abzüglich ".join(filter(None, (prices, discounts))), factors))
    )


def _added(amounts: Sequence[Amount]) -> math.Tokens:
    tokens = math.joined(map(math.operand, amounts), "+")
    return math.bracketed(tokens) if len(amounts) > 1 else tokens


def _percentage_rows(total: TotalPerKwh) -> Iterator[WorkedRow]:
    for value in (value for value in total.values if value.is_percentage):
        percent, hundred = math.operand(value.net), math.number(Amount.exact(100))
        if value.billing.scales:
            percent = math.bracketed([*percent, math.operator("−"), *hundred])
        for base, amount in zip(total.bases_of(value), total.amounts_of(value), strict=True):
            step = [
                *_added(base.taxed_nets),
                math.operator("×"),
                *percent,
                math.operator("÷"),
                *hundred,
            ]
            lines = finished(
                [Line("", tuple(step)), number_line(Shown(amount.net))],
                amount.net.value,
                (),
                PER_KWH,
            )
            yield WorkedRow(lines, f"{value.name}, netto")


def _working(total: TotalPerKwh) -> WorkedRow:
    taxed = [tax for tax in total.taxes if tax.taxed_nets]
    agreed = [math.operand(gross) for tax in total.taxes for gross in tax.agreed_grosses]
    itemised = [times_vat(_added(tax.taxed_nets), tax.percent) for tax in taxed]
    steps = [math.joined([*itemised, *agreed], "+")]
    if any(len(tax.taxed_nets) > 1 for tax in taxed):
        summed = [times_vat(math.operand(sum_of(tax.taxed_nets)), tax.percent) for tax in taxed]
        steps.append(math.joined([*summed, *agreed], "+"))
    lines = computed(steps, total.exact_gross, total.rule, PER_KWH)
    return WorkedRow(lines, german.unusual_roundings(total.rule))
