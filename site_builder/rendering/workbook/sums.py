"""The rows for the total per kWh and for shares of a year, by the steps of `pricing.billing`."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from site_builder.model.amounts import Amount
from site_builder.model.rounding import CENTS
from site_builder.model.units import PER_KWH, unit_without_time
from site_builder.pricing.billing.per_kwh import (
    TotalPerKwh,
    periods_per_kwh,
    row_per_kwh,
    totals_per_kwh,
)
from site_builder.pricing.billing.yearly import Share, VariantShares, yearly_shares
from site_builder.pricing.results import PriceValue, Row
from site_builder.rendering.workbook.prices import PriceCells, Prices
from site_builder.rendering.workbook.terms import Term, literal
from site_builder.sheets import german, labels, totals

_WITH_VAT = "× (1 + Umsatzsteuersatz)"


class Result(NamedTuple):
    """A line of the worksheet `Preise`. A percentage has no gross figure, a sum no one VAT rate."""

    name: str
    days: str
    stated: Row
    net: Term
    gross: Term | None
    vat_percent: Amount | None = None
    note: str = ""


class _Part(NamedTuple):
    net: Term
    percent: Amount
    agreed_gross: Term | None = None


def _by_rate(parts: Iterable[_Part]) -> dict[Amount, list[_Part]]:
    grouped: dict[Amount, list[_Part]] = {}
    for part in parts:
        grouped.setdefault(part.percent, []).append(part)
    return grouped


def _grosses(prices: Prices, parts: Sequence[_Part], in_cents: bool) -> list[Term]:
    """Return the taxed sum for each VAT rate, and each amount that was agreed gross."""
    arithmetic, taxed = prices.steps.arithmetic, []
    for percent, members in _by_rate(part for part in parts if not part.agreed_gross).items():
        net = arithmetic.total([member.net for member in members])
        gross = arithmetic.times(net, prices.vat_factor(percent))
        taxed.append(arithmetic.rounded(gross, CENTS) if in_cents else gross)
    return taxed + [part.agreed_gross for part in parts if part.agreed_gross]


def _cells_on(prices: Prices, value: PriceValue, day: date) -> PriceCells:
    cells = prices.on(value.id, value.variant, day)
    assert cells
    return cells


def total_results(prices: Prices) -> Iterator[Result]:
    for first, last in periods_per_kwh(prices.figures):
        values = prices.figures.values_on(first)
        for total in totals_per_kwh(values):
            if len(total.values) > 1:
                name = german.with_note(totals.NAME, totals.variant_names(total, values))
                yield _Total(prices, total, first).result(name, prices.days(first, last))


class _Total:
    def __init__(self, prices: Prices, total: TotalPerKwh, day: date) -> None:
        self._prices, self._total, self._steps = prices, total, prices.steps
        self._cells = {value.id: _cells_on(prices, value, day) for value in total.values}
        self._parts: dict[str, list[_Part]] = {}

    def result(self, name: str, days: str) -> Result:
        total, steps = self._total, self._steps
        steps.grid.line(f"{name}, {days}", "group")
        parts = [part for value in total.values for part in self._parts_of(value)]
        stated = Row(PER_KWH, total.net, total.gross)
        how = " + ".join(value.name for value in total.values)
        term = steps.arithmetic.total([part.net for part in parts])
        net = steps.result("Summe, netto", how, term, (), stated.net, PER_KWH)
        term = steps.arithmetic.total(_grosses(self._prices, parts, in_cents=False))
        how = _gross_wording(parts)
        gross = steps.result("Summe, brutto", how, term, total.rule, stated.gross, PER_KWH)
        return Result(name, days, stated, net, gross, note=labels.provisional(*total.values))

    def _parts_of(self, value: PriceValue) -> list[_Part]:
        if value.id not in self._parts:
            parts = self._percentage(value) if value.is_percentage else [self._price(value)]
            self._parts[value.id] = parts
        return self._parts[value.id]

    def _price(self, value: PriceValue) -> _Part:
        cells = self._cells[value.id]
        if PER_KWH not in cells.rows:
            self._prices.add_row(cells, row_per_kwh(value), value.name)
        net, gross = cells.rows[PER_KWH]
        return _Part(net, value.vat_percent, gross if value.agreed_gross else None)

    def _percentage(self, percentage: PriceValue) -> list[_Part]:
        values, billing, arithmetic = self._total.values, percentage.billing, self._steps.arithmetic
        earlier = values[: values.index(percentage)] if billing.scales else values
        bases = []
        for value in (value for value in values if value.is_among(billing.of + billing.scales)):
            for part in self._parts_of(value):
                net = part.net
                for factor in (other for other in earlier if value.is_among(other.billing.scales)):
                    net = arithmetic.times(net, self._cells[factor.id].net)
                    net = arithmetic.over(net, literal(100))
                bases.append(_Part(net, part.percent))
        rate, how = self._cells[percentage.id].net, labels.linked(percentage)
        if billing.scales:
            rate, how = arithmetic.plus(rate, literal(100), -1), f"{how}, Unterschied zu 100 %"
        parts = []
        for percent, members in _by_rate(bases).items():
            base = arithmetic.total([member.net for member in members])
            term = arithmetic.over(arithmetic.times(base, rate), literal(100))
            cell = self._steps.add(f"{percentage.name}, netto", how, term, unit=PER_KWH)
            parts.append(_Part(cell, percent))
        return parts


def _gross_wording(parts: Sequence[_Part]) -> str:
    taxed = (
        f"Nettobeträge je Steuersatz {_WITH_VAT}" if any(not p.agreed_gross for p in parts) else ""
    )
    agreed = "vereinbarte Bruttobeträge" if any(part.agreed_gross for part in parts) else ""
    return " + ".join(filter(None, (taxed, agreed)))


def share_results(prices: Prices) -> Iterator[Result]:
    for periods in prices.figures.by_price().values():
        for variant in yearly_shares(prices.figures, periods).values():
            yield from _variant_results(prices, variant)


def _variant_results(prices: Prices, variant: VariantShares) -> Iterator[Result]:
    steps, shares = prices.steps, variant.shares
    name = labels.full_name(shares[0].rate.value, shares[0].rate.siblings)
    unit = unit_without_time(shares[0].rate.value.unit)
    steps.grid.line(f"{name}: Anteile des Jahrespreises", "group")
    parts = []
    for share in shares:
        value, days = share.rate.value, prices.days(share.period.first, share.period.last)
        stated = Row(unit, share.amount.net, share.tax.gross)
        net, gross = _share_cells(prices, share, days, stated)
        parts.append(_Part(net, value.vat_percent, gross if value.agreed_gross else None))
        yield Result(name, days, stated, net, gross, value.vat_percent, labels.provisional(value))
    if len(shares) > 1:
        stated = Row(unit, variant.net, variant.gross)
        term = steps.arithmetic.total([part.net for part in parts])
        net = steps.result("Summe, netto", "Summe der Anteile", term, (), stated.net, unit)
        term = steps.arithmetic.total(_grosses(prices, parts, in_cents=True))
        how = f"{_gross_wording(parts)}, jeweils in ganzen Cent"
        gross = steps.result("Summe, brutto", how, term, (), stated.gross, unit)
        days = prices.days(shares[0].period.first, shares[-1].period.last)
        note = labels.provisional(*(share.rate.value for share in shares))
        yield Result(f"{name}, Summe", days, stated, net, gross, note=note)


def _share_cells(prices: Prices, share: Share, days: str, stated: Row) -> tuple[Term, Term]:
    steps, arithmetic, value = prices.steps, prices.steps.arithmetic, share.rate.value
    cells = _cells_on(prices, value, share.period.first)
    vat = prices.vat_factor(value.vat_percent)
    counts = share.rate.share_parts or ((0, 12),)
    if sum(Fraction(*count) for count in counts) != share.rate.share:
        counts = (share.rate.share.as_integer_ratio(),)
    fraction = arithmetic.total([arithmetic.over(literal(n), literal(of)) for n, of in counts])
    written = " + ".join(f"{n}/{of}" for n, of in counts)
    how = f"Jahrespreis × {f'({written})' if len(counts) > 1 else written}"
    term = arithmetic.times(cells.agreed_gross or cells.net, fraction)

    def in_cents(kind: str, how: str, term: Term, amount: Amount) -> Term:
        return steps.result(f"{days}, {kind}", how, term, (CENTS,), amount, stated.unit)

    if cells.agreed_gross:
        gross = in_cents("brutto", how, term, stated.gross)
        how = "brutto ÷ (1 + Umsatzsteuersatz)"
        return in_cents("netto", how, arithmetic.over(gross, vat), stated.net), gross
    net = in_cents("netto", how, term, stated.net)
    return net, in_cents("brutto", f"netto {_WITH_VAT}", arithmetic.times(net, vat), stated.gross)
