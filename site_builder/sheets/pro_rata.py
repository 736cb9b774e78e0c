"""The worked lines for each period's share of a yearly price, and for their sum."""

from collections.abc import Iterable, Iterator, Sequence

from site_builder.model.amounts import Amount
from site_builder.model.rounding import CENTS
from site_builder.model.units import unit_without_time
from site_builder.pricing.billing.tax import Tax
from site_builder.pricing.billing.yearly import Share, VariantShares
from site_builder.pricing.vat import vat_factor
from site_builder.sheets import german, labels
from site_builder.sheets import typesetting as math
from site_builder.sheets.arithmetic import computed, times_vat
from site_builder.sheets.document import Line, WorkedRow, Working


def shares_working(variants: Iterable[VariantShares]) -> Working:
    rows = (row for variant in variants for row in _variant_rows(variant))
    return Working(tuple(rows), "Anteil des Jahrespreises")


def _variant_rows(variant: VariantShares) -> Iterator[WorkedRow]:
    rate = variant.shares[0].rate
    name, unit = labels.variant(rate.value, rate.siblings), unit_without_time(rate.value.unit)
    for share in variant.shares:
        label = german.with_note(name, german.days(share.period.first, share.period.last))
        yield from _share_rows(share, label)
    if len(variant.shares) == 1:
        return
    nets = _sum_lines([share.amount.net for share in variant.shares], variant.net, unit)
    yield WorkedRow(nets, german.with_note(name, "Summe"), begins_case=True)
    if len(variant.taxes) == 1 and not variant.taxes[0].agreed_grosses:
        yield WorkedRow(_gross_lines(variant.taxes[0], unit), "brutto")
        return
    # As on a bill, the sum for each VAT rate is taxed and rounded by itself.
    for tax in variant.taxes:
        if len(tax.taxed_nets) > 1:
            label = f"brutto, Zeiträume mit {german.percent(tax.percent)} USt."
            yield WorkedRow(_gross_lines(tax, unit, itemised=True), label)
    grosses = [gross for tax in variant.taxes for gross in tax.grosses]
    yield WorkedRow(_sum_lines(grosses, variant.gross, unit), "brutto")


def _share_rows(share: Share, label: str) -> Iterator[WorkedRow]:
    value, unit = share.rate.value, unit_without_time(share.rate.value.unit)
    parts = share.rate.share_parts or ((0, 12),)
    fractions = [[math.fraction(*(math.number(Amount.exact(n)) for n in part))] for part in parts]
    factor = math.bracketed(math.joined(fractions, "+")) if len(parts) > 1 else fractions[0]
    step = [*math.operand(value.agreed), math.operator("×"), *factor]
    lines = computed([step], share.exact, (CENTS,), unit)
    if gross := share.amount.agreed_gross:
        vat = vat_factor(value.vat_percent)
        step = [*math.operand(gross), math.operator("÷"), *math.number(Amount.exact(vat, 2))]
        yield WorkedRow(lines, f"{label}, brutto", begins_case=True)
        yield WorkedRow(computed([step], gross.value / vat, (CENTS,), unit), "netto")
    else:
        yield WorkedRow(lines, label, begins_case=True)
        yield WorkedRow(_gross_lines(share.tax, unit), "brutto")


def _gross_lines(tax: Tax, unit: str, itemised: bool = False) -> tuple[Line, ...]:
    net = math.bracketed(_added(tax.taxed_nets)) if itemised else math.operand(tax.net)
    return computed([times_vat(net, tax.percent)], tax.taxed_exact, (CENTS,), unit)


def _sum_lines(amounts: Sequence[Amount], result: Amount, unit: str) -> tuple[Line, ...]:
    return computed([_added(amounts)], result.value, (CENTS,), unit)


def _added(amounts: Sequence[Amount]) -> math.Tokens:
    return math.joined(map(math.operand, amounts), "+")
