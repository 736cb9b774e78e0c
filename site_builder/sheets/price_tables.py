"""The tables of net and gross prices."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from site_builder.model.amounts import Amount
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import PriceValue
from site_builder.sheets import german, labels, pro_rata, totals
from site_builder.sheets.arithmetic import PER_KWH, shown_rows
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
    cells = (_header(text, facts), *_amounts(total.net, total.gross), Cell(PER_KWH, "unit"))
    return TableRow(cells, total=True)


class PriceTables:
    def __init__(self, figures: Figures) -> None:
        self._figures = figures
        self._several_rates = len({value.vat_percent for value in figures.all_values()}) > 1

    def _vat(self, value: PriceValue) -> str:
        if not self._several_rates:
            return ""
        return (
            f"{german.percent(value.vat_percent)} USt." if value.vat_percent.value else "ohne USt."
        )

    def _facts(self, value: PriceValue, price_period: PricePeriod, dated: bool) -> list[str]:
        facts = []
        if dated and self._figures.lists_periods:
            whole = (price_period.first, price_period.last) == (
                self._figures.stand,
                self._figures.until,
            )
            facts.append("" if whole else german.days(price_period.first, price_period.last))
        elif dated and (value.since or value.until):
            ends = (("ab", value.since), ("bis", value.until))
            days = (f"{word} {german.short_day(day)}" for word, day in ends if day)
            facts.append(f"gültig {' '.join(days)}")
        return [*facts, *labels.conditions(value), self._vat(value) if dated else ""]

    def _headers(self, price_period: PricePeriod, dated: bool = True) -> tuple[Cell, list[Cell]]:
        """The price's header with what its variants have in common, and theirs with the rest."""
        values = price_period.values
        facts = [self._facts(value, price_period, dated) for value in values]
        texts = [[text for text in (v.description, v.note) if text] for v in values]
        common = [fact for fact in facts[0] if all(fact in own for own in facts)]
        common_texts = [text for text in texts[0] if all(text in own for own in texts)]
        banded = labels.banding(values[0]) if len(values) > 1 else ""
        price = _header(values[0].name, [*common, banded], "\n\n".join(common_texts))
        return price, [
            _header(
                labels.variant(value, values),
                [labels.band(value, values), *(fact for fact in own if fact not in common)],
                "\n\n".join(text for text in own_texts if text not in common_texts),
            )
            for value, own, own_texts in zip(values, facts, texts, strict=True)
        ]

    def group(self, price_period: PricePeriod) -> RowGroup:
        price, variants = self._headers(price_period)
        if price_period.values[0].variant is None:
            return RowGroup(tuple(_rows(price, price_period.values[0])))
        pairs = zip(variants, price_period.values, strict=True)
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

    def has_shares(self, price_periods: Sequence[PricePeriod]) -> bool:
        return self._figures.lists_periods and pro_rata.is_pro_rated(price_periods)

    def periods(self, price_periods: Sequence[PricePeriod]) -> Table:
        """One price over time, variant by variant."""
        shared = self.has_shares(price_periods)
        units = {value.unit for price_period in price_periods for value in price_period.values}
        groups: list[RowGroup] = []
        for periods in pro_rata.by_variant(price_periods):
            price_period, value = periods[0]
            unit = f"in {german.unit(value.unit)}" if shared and len(units) > 1 else ""
            price, variants = self._headers(price_period, dated=False)
            own = variants[price_period.values.index(value)]
            heading = _header(
                labels.full_name(value, price_period.values),
                [unit, *own.details, *price.details],
                "\n\n".join(filter(None, ["" if groups else price.markdown, own.markdown])),
            )
            rows = self._shares(periods) if shared else self._plain_periods(periods)
            groups.append(RowGroup(tuple(rows), heading))
        if not shared:
            return self.table(groups, "Zeitraum")
        value = price_periods[0].values[0]
        part = german.unit(pro_rata.share_of(price_periods[0], value).unit)
        if len(units) > 1:
            return _paired("Zeitraum", ("je Jahr", "anteilig"), groups)
        return _paired("Zeitraum", (f"in {german.unit(value.unit)}", f"anteilig in {part}"), groups)

    def _when(self, price_period: PricePeriod, value: PriceValue) -> Cell:
        # Past the sheet's end the VAT may change, so a row that reaches there names no end.
        known = price_period.last and price_period.last <= (
            self._figures.until or price_period.last
        )
        return _header(
            german.days(price_period.first, price_period.last if known else None),
            [self._vat(value)],
        )

    def _plain_periods(self, periods: Sequence[tuple[PricePeriod, PriceValue]]) -> list[TableRow]:
        return [
            row
            for price_period, value in periods
            for row in _rows(self._when(price_period, value), value)
        ]

    def _shares(self, periods: Sequence[tuple[PricePeriod, PriceValue]]) -> list[TableRow]:
        rows = []
        for price_period, value in periods:
            share = pro_rata.share_of(price_period, value)
            amounts = (*_amounts(value.net, value.gross), *_amounts(share.net, share.gross))
            rows.append(TableRow((self._when(price_period, value), *amounts)))
        if len(periods) > 1:
            total = pro_rata.total_of(periods)
            label = replace(_header("Summe"), columns=3)
            rows.append(TableRow((label, *_amounts(total.net, total.gross)), total=True))
        return rows

    def totals_by_period(self, found: Sequence[Total]) -> Table:
        common = totals.common_parts(found)
        rows = (
            total_row(t, german.days(t.first, t.last), [t.label, "" if common else t.parts])
            for t in found
        )
        return self.table([RowGroup(tuple(rows), _header(totals.NAME, [common]))], "Zeitraum")
