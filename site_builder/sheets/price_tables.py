"""The tables of net and gross prices."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from site_builder.model.amounts import Amount
from site_builder.model.periods import joined
from site_builder.model.units import PER_KWH, is_per_energy, unit_without_time
from site_builder.pricing.billing.yearly import VariantShares, yearly_shares
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue, vat_rates_of
from site_builder.sheets import german, labels, totals
from site_builder.sheets.arithmetic import shown_rows
from site_builder.sheets.document import Cell, RowGroup, Table, TableRow
from site_builder.sheets.totals import Total

_NET_AND_GROSS = (Cell("netto", "number"), Cell("brutto", "gross"))
_UNIT = Cell("Einheit", "unit")


def _amounts(net: Amount, gross: Amount) -> tuple[Cell, Cell]:
    return Cell(german.number(net), "number"), Cell(german.number(gross), "gross")


def _header(text: str, facts: Iterable[str] = (), markdown: str = "") -> Cell:
    small = " · ".join(dict.fromkeys(fact for fact in facts if fact and fact != text))
    return Cell(text, "header", (small,) if small else (), markdown)


def _rows(header: Cell, value: PriceValue) -> list[TableRow]:
    """One row for each unit, under one header."""
    units = shown_rows(value)
    cells = [(*_amounts(row.net, row.gross), Cell(german.unit(row.unit), "unit")) for row in units]
    return [TableRow((replace(header, rows=len(units)), *cells[0])), *map(TableRow, cells[1:])]


def _paired(first_column: str, spans: tuple[str, str], groups: Sequence[RowGroup]) -> Table:
    """Net and gross twice, under two headings."""
    upper = (Cell(first_column, rows=2), *(Cell(span, columns=2) for span in spans))
    return Table("prices", (upper, _NET_AND_GROSS * 2), tuple(groups))


def total_row(total: Total, text: str, facts: Iterable[str] = ()) -> TableRow:
    cells = (
        _header(text, [*facts, total.mark]),
        *_amounts(total.net, total.gross),
        Cell(PER_KWH, "unit"),
    )
    return TableRow(cells, total=True)


def _periods_of(variant: str | None, price_periods: Sequence[PricePeriod]) -> list[PricePeriod]:
    """The periods of one variant. A change to another variant does not begin a new one."""
    own = (
        replace(period, values=(value,))
        for period in price_periods
        for value in period.values
        if value.variant == variant
    )
    return joined(
        own,
        lambda period: [(v.rows, v.vat_percent, v.billing, v.provisional) for v in period.values],
    )


class PriceTables:
    def __init__(self, figures: Figures) -> None:
        self._figures = figures
        self._several_rates = len(vat_rates_of(figures.all_values())) > 1

    def _vat(self, value: PriceValue) -> str:
        if not self._several_rates or value.is_percentage:
            return ""
        return (
            f"{german.percent(value.vat_percent)} USt." if value.vat_percent.value else "ohne USt."
        )

    def _facts(self, value: PriceValue, period: PricePeriod, dated: bool) -> list[str]:
        facts = []
        if dated and self._figures.lists_periods:
            whole = (period.first, period.last) == (
                self._figures.stand,
                self._figures.until,
            )
            facts.append("" if whole else german.days(period.first, period.last))
        elif dated and (value.since or value.until):
            ends = (("ab", value.since), ("bis", value.until))
            days = (f"{word} {german.short_day(day)}" for word, day in ends if day)
            facts.append(f"gültig {' '.join(days)}")
        of_period = [self._vat(value), *labels.marks(value)] if dated else []
        return [*facts, *labels.conditions(value), *of_period]

    def _headers(self, period: PricePeriod, dated: bool = True) -> tuple[Cell, list[Cell]]:
        """The price's header, with the facts that all variants share, and each variant's header."""
        values = period.values
        facts = [self._facts(value, period, dated) for value in values]
        texts = [[text for text in (v.description, v.note) if text] for v in values]
        common = [fact for fact in facts[0] if all(fact in own for own in facts)]
        common_texts = [text for text in texts[0] if all(text in own for own in texts)]
        banded = labels.banding(values[0]) if len(values) > 1 else ""
        price = _header(values[0].name, [*common, banded], "\n\n".join(common_texts))
        return price, [
            _header(
                labels.variant(value, values),
                [labels.band_note(value, values), *(fact for fact in own if fact not in common)],
                "\n\n".join(text for text in own_texts if text not in common_texts),
            )
            for value, own, own_texts in zip(values, facts, texts, strict=True)
        ]

    def group(self, period: PricePeriod) -> RowGroup:
        price, variants = self._headers(period)
        if period.values[0].variant is None:
            return RowGroup(tuple(_rows(price, period.values[0])))
        pairs = zip(variants, period.values, strict=True)
        return RowGroup(tuple(row for pair in pairs for row in _rows(*pair)), price)

    def table(self, groups: Sequence[RowGroup], first_column: str = "Preis") -> Table:
        return Table("prices", ((Cell(first_column), *_NET_AND_GROSS, _UNIT),), tuple(groups))

    def fits_side_by_side(self, price_periods: Sequence[PricePeriod]) -> bool:
        shapes = [[(v.variant, v.billing, v.vat_percent) for v in s.values] for s in price_periods]
        units = {row.unit for s in price_periods for value in s.values for row in shown_rows(value)}
        two = len(price_periods) == 2 and not self._figures.lists_periods
        return two and shapes[0] == shapes[1] and len(units) == 1

    def before_and_after(self, now: PricePeriod, coming: PricePeriod) -> Table:
        """A fixed price beside its next change."""
        price, variants = self._headers(now, dated=False)
        first = now.values[0]
        rows = tuple(
            TableRow(
                (
                    header if old.variant else _header(old.name),
                    *_amounts(old.net, old.gross),
                    *_amounts(new.net, new.gross),
                )
            )
            for header, old, new in zip(variants, now.values, coming.values, strict=True)
        )
        spans = (
            f"bis {german.short_day(now.last or now.first)}",
            f"ab {german.short_day(coming.first)}",
        )
        title = f"{first.name} in {german.unit(first.unit)}"
        heading = _header(title, [*price.details, self._vat(first)], price.markdown)
        return _paired("Preis", spans, [RowGroup(rows, heading)])

    def periods(self, price_periods: Sequence[PricePeriod]) -> Table:
        """One price over time, variant by variant."""
        shares = yearly_shares(self._figures, price_periods)
        units = list(dict.fromkeys(v.unit for period in price_periods for v in period.values))
        groups: list[RowGroup] = []
        for variant in dict.fromkeys(v.variant for p in price_periods for v in p.values):
            periods = _periods_of(variant, price_periods)
            first = next(period for period in price_periods if period.first == periods[0].first)
            value = periods[0].values[0]
            unit = f"in {german.unit(value.unit)}" if shares and len(units) > 1 else ""
            price, variants = self._headers(first, dated=False)
            own = variants[first.values.index(value)]
            heading = _header(
                labels.full_name(value, first.values),
                [unit, *own.details, *price.details],
                "\n\n".join(filter(None, ["" if groups else price.markdown, own.markdown])),
            )
            rows = self._share_rows(shares[variant]) if shares else self._period_rows(periods)
            groups.append(RowGroup(tuple(rows), heading))
        if not shares:
            return self.table(groups, "Zeitraum")
        if len(units) > 1:
            return _paired("Zeitraum", ("je Jahr", "anteilig"), groups)
        whole, part = german.unit(units[0]), german.unit(unit_without_time(units[0]))
        return _paired("Zeitraum", (f"in {whole}", f"anteilig in {part}"), groups)

    def _when(self, first: date, last: date | None, value: PriceValue) -> Cell:
        # Past the sheet's end the VAT may change, so a row that reaches there names no end.
        known = last and last <= (self._figures.until or last)
        return _header(
            german.days(first, last if known else None), [self._vat(value), *labels.marks(value)]
        )

    def _period_rows(self, periods: Sequence[PricePeriod]) -> list[TableRow]:
        return [
            row
            for period in periods
            for value in period.values
            for row in _rows(self._when(period.first, period.last, value), value)
        ]

    def _share_rows(self, variant: VariantShares) -> list[TableRow]:
        rows = []
        for share in variant.shares:
            value, tax = share.rate.value, share.tax
            when = self._when(share.period.first, share.period.last, value)
            amounts = (*_amounts(value.net, value.gross), *_amounts(tax.net, tax.gross))
            rows.append(TableRow((when, *amounts)))
        if len(rows) > 1:
            label = replace(_header("Summe"), columns=3)
            rows.append(TableRow((label, *_amounts(variant.net, variant.gross)), total=True))
        return rows

    def total_group(self, found: Sequence[Total]) -> RowGroup:
        """The totals of one period."""
        rows = (total_row(t, german.with_note(totals.NAME, t.label), [t.parts]) for t in found)
        return RowGroup(tuple(rows))

    def groups_of_a_day(
        self, periods: Sequence[PricePeriod], found: Sequence[Total]
    ) -> list[RowGroup]:
        """The prices of one day, with their totals after the last price per kWh."""
        groups = [self.group(period) for period in periods]
        if found:
            per_kwh = (
                n for n, p in enumerate(periods) if any(is_per_energy(v.unit) for v in p.values)
            )
            groups.insert(max(per_kwh) + 1, self.total_group(found))
        return groups

    def totals_by_period(self, found: Sequence[Total]) -> Table:
        common = totals.common_parts(found)
        rows = (
            total_row(t, german.days(t.first, t.last), [t.label, "" if common else t.parts])
            for t in found
        )
        return self.table([RowGroup(tuple(rows), _header(totals.NAME, [common]))], "Zeitraum")
