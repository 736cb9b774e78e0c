"""The rows that lead from the inputs to each value that a clause inserts."""

from collections.abc import Mapping

from site_builder.formula.parser import parse
from site_builder.formula.rounding import rounded_tree
from site_builder.model.expression import Name
from site_builder.pricing.results import Input, PriceValue, Reading, Step
from site_builder.rendering.workbook.clauses import Translator, wording
from site_builder.rendering.workbook.grid import number_format
from site_builder.rendering.workbook.inputs import IndexValues, Inputs, source_of
from site_builder.rendering.workbook.steps import Steps
from site_builder.rendering.workbook.terms import Term
from site_builder.sheets import german, labels, provenance


class Symbols:
    """The cells of one price's symbols. `linked` has those that other prices of the sheet give."""

    def __init__(
        self,
        value: PriceValue,
        price_name: str,
        linked: Mapping[str, Term],
        steps: Steps,
        inputs: Inputs,
        index_values: IndexValues,
    ) -> None:
        self._value, self._price_name, self._linked = value, price_name, linked
        self._steps, self._inputs, self._index_values = steps, inputs, index_values
        self.cells: dict[str, Term] = {}
        for symbol in value.inputs:
            self.cells[symbol.key] = self._add(symbol)

    def formula(self, text: str) -> Term:
        return Translator(self._steps, self._cell).term(rounded_tree(text, self._value.rules))

    def _cell(self, name: Name) -> Term:
        if name.key in self.cells:
            return self.cells[name.key]
        # A sheet does not record the values of a branch that it does not take.
        cell = self._inputs.cell(
            f"Wert für den anderen Fall der Formel von {self._price_name}",
            None,
            symbol=name.key,
            source="Das Preisblatt braucht diesen Wert nicht. Tragen Sie ihn ein, wenn nach "
            "Ihrer Änderung der andere Fall eintritt.",
        )
        return Term(f"IF(ISNUMBER({cell.text}),{cell.text},NA())", None, 0)

    def _add(self, symbol: Input) -> Term:
        is_base = symbol.key.endswith("_0") and not symbol.moves
        name = labels.symbol_name(
            symbol, self._value.id, frozenset([symbol.key] if is_base else [])
        )
        title = f"{symbol.key}: {name}" + (" (vorläufig)" if symbol.provisional else "")
        start_unit = symbol.start_unit or labels.symbol_unit(symbol, self._value)
        unit = provenance.unit_or_base(start_unit, symbol.start_base)
        shown_as = "0" if symbol.kind == "year" else number_format(symbol.start, symbol.percent)
        how, term = self._start(symbol, name, unit, shown_as)
        cell = self._steps.shared(title, how, term, symbol.start, unit, shown_as)
        for step in symbol.steps:
            how, term = self._step(symbol, step, cell)
            unit = provenance.unit_or_base(step.unit, step.base) or unit
            shown_as = number_format(step.result, symbol.percent)
            cell = self._steps.shared(symbol.key, how, term, step.result, unit, shown_as)
        return cell

    def _start(self, symbol: Input, name: str, unit: str, shown_as: str) -> tuple[str, Term]:
        """Return how the symbol's value comes about before it is converted or rounded."""
        reading, period, source = symbol.reading, _period(symbol), "Preisblatt"
        if symbol.key in self._linked:
            return period or "Nettopreis", self._linked[symbol.key]
        if symbol.formula:
            return wording(parse(symbol.formula)), self.formula(symbol.formula)
        if reading and reading.observations:
            weights = self._weights(reading)
            return period, self._index_values.mean(reading, weights, self._steps.arithmetic)
        if reading:
            source = german.with_note(source_of(reading), "Tageswerte nicht veröffentlicht")
        elif symbol.kind in ("previous", "price"):
            source = "Übernommener Wert. Er ändert sich nicht mit den anderen Eingaben."
        return german.with_note("Eingabe", period), self._inputs.cell(
            name + (" (vorläufig)" if symbol.provisional else ""),
            symbol.start,
            symbol=symbol.key,
            period=period,
            unit=unit,
            source=source,
            user=self._price_name,
            shown_as=shown_as,
        )

    def _weights(self, reading: Reading) -> list[Term]:
        months = (german.MONTHS[entry.period.first.month - 1] for entry in reading.observations)
        return [
            self._inputs.cell(f"Gewicht für {reading.name}", weight, period=month)
            for month, weight in zip(months, reading.weights, strict=False)
        ]

    def _step(self, symbol: Input, step: Step, cell: Term) -> tuple[str, Term]:
        arithmetic = self._steps.arithmetic
        if step.rounding:
            return german.rounding(step.rounding), arithmetic.rounded(cell, step.rounding)
        assert step.factor
        if step.unit:
            how = f"umgerechnet in {german.unit(step.unit)}"
            return how, arithmetic.scaled(cell, step.factor.value)
        factor = self._inputs.cell(
            f"Faktor zur Umbasierung des Index „{symbol.index}“",
            step.factor,
            period=f"auf Basis {step.base}",
        )
        return f"umbasiert auf Basis {step.base}", arithmetic.times(cell, factor)


def _period(symbol: Input) -> str:
    if reading := symbol.reading:
        product = reading.product and f"Produkt {reading.product}"
        return german.with_note(provenance.window(reading), product)
    if symbol.day and symbol.kind == "previous":
        return f"Wert am {german.day(symbol.day)}"
    return f"Wert für {symbol.day.year}" if symbol.day else ""
