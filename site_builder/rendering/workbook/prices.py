"""The rows that lead to each price, net and gross, in each of its units."""

from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from math import gcd

from site_builder.formula.parser import parse
from site_builder.model.amounts import Amount, places_needed
from site_builder.model.periods import ONE_DAY
from site_builder.model.rounding import Rounding, Rule
from site_builder.model.tariff import UnitRounding
from site_builder.pricing.figures import Figures, PricePeriod
from site_builder.pricing.results import Calculation, Input, PriceValue, Row
from site_builder.pricing.rows import Rows
from site_builder.pricing.vat import gross_rule
from site_builder.rendering.workbook.clauses import wording
from site_builder.rendering.workbook.grid import number_format
from site_builder.rendering.workbook.inputs import IndexValues, Inputs
from site_builder.rendering.workbook.steps import Steps, unrounded
from site_builder.rendering.workbook.symbols import Symbols
from site_builder.rendering.workbook.terms import Term, literal
from site_builder.sheets import german, labels


@dataclass
class PriceCells:
    """The cells of one price in one period. `exact` is the net price before it is rounded."""

    value: PriceValue
    exact: Term
    net: Term
    agreed_gross: Term | None = None
    symbols: dict[str, Term] = field(default_factory=dict)
    rows: dict[str, tuple[Term, Term]] = field(default_factory=dict)  # net and gross, by unit


class Prices:
    def __init__(self, figures: Figures) -> None:
        self.figures, self._periods = figures, figures.by_price()
        self.steps, self.inputs, self.index_values = Steps(), Inputs(), IndexValues(figures)
        self._cells: dict[tuple[str, date], PriceCells] = {}
        # In the order of time, so that each link of a chain finds the one before it.
        for period in sorted(figures.stretches, key=lambda period: period.first):
            for value in period.values:
                self.cells(value, period)

    def days(self, first: date, last: date | None) -> str:
        """Name a period. A sheet that lists no periods does not say when its prices end."""
        if last and self.figures.lists_periods:
            return f"{german.short_day(first)} bis {german.short_day(last)}"
        return f"ab {german.short_day(first)}"

    def cells(self, value: PriceValue, period: PricePeriod) -> PriceCells:
        if (key := (value.label, period.first)) not in self._cells:
            self._cells[key] = self._add(value, period)
        return self._cells[key]

    def on(self, price: str, variant: str | None, day: date) -> PriceCells | None:
        """Return a price of the sheet, in this variant or else in its only one."""
        for period in self._periods.get(price, ()):
            if period.holds_on(day):
                for value in period.values:
                    if value.variant in (None, variant):
                        return self.cells(value, period)
        return None

    def vat(self, percent: Amount) -> Term:
        return self.inputs.cell("Umsatzsteuersatz", percent, unit="%")

    def vat_factor(self, percent: Amount) -> Term:
        arithmetic = self.steps.arithmetic
        return arithmetic.plus(literal(1), arithmetic.over(self.vat(percent), literal(100)))

    def _add(self, value: PriceValue, period: PricePeriod) -> PriceCells:
        found = {symbol.key: self._link(symbol, value, period.first) for symbol in value.inputs}
        linked = {key: cell for key, cell in found.items() if cell}
        name, days = labels.full_name(value, period.values), self.days(period.first, period.last)
        self.steps.grid.line(
            german.with_note(f"{name}, {days}", labels.provisional(value)), "group"
        )
        if value.calculation:
            cells = self._computed(value, value.calculation, name, linked)
        else:
            cells = self._fixed(value, name, days)
        if value.is_percentage:
            return cells
        for row in value.rows:
            self.add_row(cells, row)
        return cells

    def _link(self, symbol: Input, value: PriceValue, first: date) -> Term | None:
        """Return the cell of another or earlier price, or earlier symbol, if the sheet has it."""
        name, day = symbol.key, first
        if symbol.kind == "previous" and symbol.day and symbol.day < first:
            name, day = name.removeprefix("previous(").removesuffix(")"), symbol.day
            earlier = self.on(value.id, value.variant, day)
            if earlier and name in earlier.symbols and name not in self._periods:
                cell = earlier.symbols[name]
                return cell if cell.value == symbol.start.value else None
        elif symbol.kind != "price":
            return None
        other = self.on(name, value.variant, day)
        return other.net if other and other.value.net.value == symbol.start.value else None

    def _computed(
        self, value: PriceValue, calculation: Calculation, name: str, linked: dict[str, Term]
    ) -> PriceCells:
        steps, first_row = self.steps, self.steps.grid.next_row
        symbols = Symbols(value, name, linked, steps, self.inputs, self.index_values)
        rows = {key: int(cell.text[1:]) for key, cell in symbols.cells.items()}
        if above := [f"{key} (Zeile {row})" for key, row in rows.items() if row < first_row]:
            steps.grid.line(f"Wie oben: {', '.join(above)}")
        how, term = wording(parse(calculation.formula)), symbols.formula(calculation.formula)
        shown_as = number_format(unrounded(calculation.exact.value))
        exact = steps.add(
            "Ergebnis der Formel", how, term, calculation.exact, value.unit, shown_as=shown_as
        )
        net = steps.result(_net_name(value), "", exact, value.rules.net, value.net, value.unit)
        return PriceCells(value, exact, net, symbols=symbols.cells)

    def _fixed(self, value: PriceValue, name: str, days: str) -> PriceCells:
        steps, unit = self.steps, value.unit
        kind = "" if value.is_percentage else "brutto" if value.agreed_gross else "netto"
        agreed = self.inputs.cell(
            german.with_note(name, kind),
            value.agreed,
            symbol=value.label,
            period=self._days_of_fixed(value),
            unit=german.unit(unit),
            source=german.with_note("Preisblatt", value.reference),
        )
        if not value.agreed_gross:
            net = steps.result(_net_name(value), "Eingabe", agreed, (), value.net, unit)
            return PriceCells(value, net, net)
        term = steps.arithmetic.over(agreed, self.vat_factor(value.vat_percent))
        how = "vereinbarter Bruttopreis ÷ (1 + Umsatzsteuersatz)"
        exact = steps.add("Nettopreis, ungerundet", how, term, unit=unit)
        net = steps.result("Nettopreis", "", exact, value.rules.net, value.net, unit)
        return PriceCells(value, exact, net, agreed)

    def _days_of_fixed(self, value: PriceValue) -> str:
        """Name the periods with this fixed price. They share its cell across a change of VAT."""
        same = (value.variant, value.agreed, value.agreed_gross, None)
        spans: list[tuple[date, date | None]] = []
        for period in self._periods[value.id]:
            if any(
                (v.variant, v.agreed, v.agreed_gross, v.calculation) == same for v in period.values
            ):
                adjoins = spans and spans[-1][1] == period.first - ONE_DAY
                spans.append((spans.pop()[0] if adjoins else period.first, period.last))
        return ", ".join(self.days(*span) for span in spans)

    def add_row(self, cells: PriceCells, row: Row, name: str = "") -> None:
        """Add the net and gross price in one unit, by the steps of `pricing.rows`.

        `name` is for a row that does not stand under the price's own heading.
        """
        value, unit, steps = cells.value, row.unit, self.steps
        rows, arithmetic = Rows.of(value), steps.arithmetic
        own = next((r for r in value.unit_roundings if r.unit == unit), UnitRounding(unit))
        factor, net = rows.factor(unit), cells.net
        where = "" if unit == value.unit else f" in {german.unit(unit)}"
        lead = name and f"{name}: "
        if where:
            from_exact = own.net_from == "exact"
            how = "ungerundeter Nettopreis, umgerechnet" if from_exact else "umgerechnet"
            term = arithmetic.scaled(cells.exact if from_exact else cells.net, factor)
            rule = rows.net_rule(unit)
            if not (own.net or from_exact):
                how, term, rule = self._converted(term, factor, value.net, value.rules.net)
            net = steps.result(f"{lead}Nettopreis{where}", how, term, rule, row.net, unit)
        rule = rows.gross_rule(unit)
        if cells.agreed_gross:
            how, term = "vereinbart", arithmetic.scaled(cells.agreed_gross, factor)
            if where and not own.gross:
                usual = gross_rule(value.rules, unit, value.unit)
                how, term, rule = self._converted(term, factor, value.gross, usual)
        else:
            from_exact = value.rules.gross_from == "exact"
            taxed = arithmetic.scaled(cells.exact, factor) if from_exact else net
            how = f"{'ungerundeter ' if from_exact else ''}Nettopreis × (1 + Umsatzsteuersatz)"
            term = arithmetic.times(taxed, self.vat_factor(value.vat_percent))
        gross = steps.result(f"{lead}Bruttopreis{where}", how, term, rule, row.gross, unit)
        cells.rows[unit] = net, gross

    def _converted(
        self, term: Term, factor: Fraction, source: Amount, rule: Rule
    ) -> tuple[str, Term, Rule]:
        """Word and round a converted price, which is only rounded if its decimals repeat."""
        if source.places is None:
            return "umgerechnet", term, rule if places_needed(term.value or factor) is None else ()
        if not rule or places_needed(factor) is not None:
            return "umgerechnet", term, ()
        arithmetic = self.steps.arithmetic
        rounded = term = arithmetic.repeatable(term)
        for stage in rule:
            rounded = arithmetic.rounded(rounded, stage)
        added_places = places_needed(Fraction(1, gcd(factor.denominator, 10**9))) or 0
        cut = arithmetic.rounded(term, Rounding(max(source.places, 2) + added_places))
        ends = arithmetic.condition(term, "=", cut)
        how = f"umgerechnet; geht die Teilung nicht auf, {german.roundings(rule)}"
        return how, arithmetic.choice(ends, term, rounded, term.value == cut.value), ()


def _net_name(value: PriceValue) -> str:
    return "Prozentsatz" if value.is_percentage else "Nettopreis"
