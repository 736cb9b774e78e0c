"""How a clause gives its price: formula, symbols, worked lines, net and gross."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from site_builder.formula.parser import parse
from site_builder.model.expression import Call, Choice, Name, names_in, walk
from site_builder.model.periods import ONE_DAY, Period
from site_builder.pricing.base_values import base_value_keys
from site_builder.pricing.replay import all_ratios, evaluated_tree, inputs_by_key
from site_builder.pricing.results import Calculation, Input, PriceValue
from site_builder.sheets import german, labels, provenance
from site_builder.sheets.arithmetic import gross_rows
from site_builder.sheets.document import (
    Block,
    Cell,
    Paragraph,
    RowGroup,
    Table,
    TableRow,
    Token,
    WorkedRow,
    Working,
)
from site_builder.sheets.precision import NET, PrintedNumbers, choose_precision, rounding_rule
from site_builder.sheets.reduction import subtrees
from site_builder.sheets.typesetting import symbol
from site_builder.sheets.worked_lines import formula_row, rows_to_result, shared_rows

WORKING = "Rechnung"
_FUNCTIONS = {
    "min": "min(a; b) ist der kleinste der Werte.",
    "max": "max(a; b) ist der größte der Werte.",
    "abs": "Betrag(a) ist a ohne Vorzeichen.",
    "round": "runden(a; n) rundet a kaufmännisch auf n Nachkommastellen.",
    "trunc": "kürzen(a; n) schneidet a nach n Nachkommastellen ab.",
    "if": "wenn(Bedingung; a; b) ist a, wenn die Bedingung erfüllt ist, sonst b.",
}
_SYMBOL_HEAD = (Cell("Zeichen"), Cell("Bedeutung"), Cell("Wert", "number"), Cell("Einheit", "unit"))


@dataclass(frozen=True)
class Case:
    """One variant or period of a price that has a clause."""

    label: str
    value: PriceValue
    calculation: Calculation
    period: Period | None = None  # set if the cases are periods rather than variants
    later_vat_values: tuple[PriceValue, ...] = ()  # the same net price under later VAT rates


def scope_label(cases: Sequence[Case]) -> str:
    """Name the cases, as in `Menge 1 und Menge 2`. Consecutive periods are named as one."""
    spans: list[Period] = []
    for period in (case.period for case in cases if case.period):
        if spans and spans[-1].last + ONE_DAY == period.first:
            period = Period(spans.pop().first, period.last)
        spans.append(period)
    names = [german.days(span.first, span.last) for span in spans]
    return german.listing(names or [case.label for case in cases])


def group_by_shared_lines(cases: Sequence[Case]) -> list[list[Case]]:
    """Group the cases that have the same formulas and take the same branches of an `if`."""
    groups: dict[object, list[Case]] = {}
    for case in cases:
        inputs = inputs_by_key(case.calculation)
        formulas = [case.calculation.formula, *filter(None, (i.formula for i in inputs.values()))]
        branches = tuple(
            part.operands[2].node is part.node.then
            for formula in formulas
            if "if" in formula.lower()
            for part in subtrees(evaluated_tree(formula, inputs, case.value.rules))
            if isinstance(part.node, Choice)
        )
        shape = tuple(
            (key, symbol.formula, symbol.show, rounding_rule(symbol) if symbol.formula else ())
            for key, symbol in inputs.items()
        )
        # A case with the same numbers in another unit needs a result line of its own.
        first = cases[0].value
        same_numbers = [i.amount for i in inputs.values()] == [i.amount for i in first.inputs]
        unit = case.value.unit if same_numbers else first.unit
        key = (formulas[0], shape, branches, case.value.rules, unit)
        groups.setdefault(key, []).append(case)
    return list(groups.values())


class Derivation:
    """The formula, the table of symbols and the worked lines of cases that share their lines."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self._cases, self._first = cases, cases[0]
        self._inputs_by_case = [inputs_by_key(case.calculation) for case in cases]
        self._inputs = self._inputs_by_case[0]
        self._varying: set[str] = set()  # symbols whose value differs between the cases
        for key, used in self._inputs.items():
            inner = names_in(parse(used.formula)) if used.formula else ()
            differs = any(inputs[key].amount != used.amount for inputs in self._inputs_by_case)
            if differs or any(name.key in self._varying for name in inner):
                self._varying.add(key)
        self._numbers = choose_precision([case.value for case in cases], self._varying)
        self._subject = symbol(Name(self._first.value.id))

    def blocks(self, with_periods: bool = False) -> list[Block]:
        """Return the blocks. With `with_periods`, the formula shows each index symbol's window."""
        symbol_of = self._dated_symbol if with_periods else self._symbol
        reductions = self._numbers[0].reductions
        keys = [NET, *(name.key for name in self._names() if name.key in reductions)]
        formulas = [formula_row(reductions[key], self._subject_of(key), symbol_of) for key in keys]
        blocks: list[Block] = [Working(tuple(formulas), "Formel")]
        if legend := self._legend():
            blocks.append(Paragraph(legend, small=True))
        if self._inputs:
            blocks.append(Table("symbols", (_SYMBOL_HEAD,), self._symbol_groups()))
        for key in reductions:
            name = self._inputs[key].name if key else ""
            caption = f"Zwischenergebnis: {name}" if name else "Zwischenergebnis"
            blocks.append(Working(self._rows(key), caption if key else WORKING))
        return blocks

    def _symbol(self, name: Name) -> Token:
        used = self._inputs.get(name.key) or self._inputs.get(name.name)
        return symbol(name, used.show if used else "")

    def _dated_symbol(self, name: Name) -> Token:
        readings = [
            inputs[name.key].reading for inputs in self._inputs_by_case if name.key in inputs
        ]
        windows = {provenance.short_window(reading) for reading in readings if reading}
        return replace(self._symbol(name), period=windows.pop() if len(windows) == 1 else "")

    def _subject_of(self, key: str) -> Token:
        return self._symbol(Name(key)) if key else self._subject

    def _names(self) -> list[Name]:
        """Return the names in reading order; an intermediate result is followed by its symbols."""
        found: dict[Name, None] = {}
        waiting = list(reversed(names_in(parse(self._first.calculation.formula))))
        while waiting:
            if (name := waiting.pop()) not in found:
                found[name] = None
                if (used := self._inputs.get(name.key)) and used.formula:
                    waiting += reversed(names_in(parse(used.formula)))
        return list(found)

    def _legend(self) -> str:
        used = {
            node.function if isinstance(node, Call) else "if"
            for reduction in self._numbers[0].reductions.values()
            for node in walk(reduction.tree.node)
            if isinstance(node, Call | Choice)
        }
        return " ".join(text for function, text in _FUNCTIONS.items() if function in used)

    def _symbol_groups(self) -> tuple[RowGroup, ...]:
        """Return a group of rows for each symbol. A base value joins the symbol above it."""
        base_values = base_value_keys(self._first.calculation)
        ratios = {
            (above.key, below.key)
            for above, below in all_ratios(self._first.calculation)
            if isinstance(below, Name) and below.key in base_values
        }
        groups: list[list[TableRow]] = []
        above = ""
        for name in self._names():
            if (above, name.key) in ratios:
                groups[-1] += self._symbol_rows(name, base_values, self._inputs.get(above))
            else:
                groups.append(self._symbol_rows(name, base_values))
            above = name.key
        return tuple(RowGroup(tuple(rows)) for rows in groups)

    def _symbol_rows(
        self, name: Name, base_values: frozenset[str], base_of: Input | None = None
    ) -> list[TableRow]:
        """Return a row for each value of the symbol. No row repeats an index's name from above."""
        head = Cell(role="header", symbol=self._symbol(name))
        if not (used := self._inputs.get(name.key)):
            unused = Cell("Wird für diesen Preis nicht gebraucht")
            return [TableRow((head, unused, Cell("–", "number"), Cell("", "unit")))]
        cases_of: dict[tuple[Cell, ...], list[Case]] = {}
        for case, inputs, numbers in zip(
            self._cases, self._inputs_by_case, self._numbers, strict=True
        ):
            cells = _symbol_cells(inputs[name.key], numbers, base_values)
            cases_of.setdefault(cells, []).append(case)
        is_named_above = base_of and used.index and base_of.index == used.index and not used.name
        first, rows = next(iter(cases_of))[0], list[TableRow]()
        for (meaning, *value), cases in cases_of.items():
            text = "Basiswert" if is_named_above and meaning.text == first.text else meaning.text
            if len(cases_of) > 1:
                scope = f"{'für den Preis ' if cases[0].period else ''}{scope_label(cases)}"
                is_repeated = rows and meaning.index and meaning.text == first.text
                text = scope if is_repeated else f"{text} ({scope})"
            # Only the index's name links to its page.
            index = meaning.index if text.startswith(meaning.text) else ""
            markdown = "" if rows else meaning.markdown
            meaning = replace(meaning, text=text, markdown=markdown, index=index)
            rows.append(TableRow((head, meaning, *value)))
        return rows

    def _rows(self, key: str) -> tuple[WorkedRow, ...]:
        """Return the worked rows of the symbol `key`, or of the price itself for NET."""
        subject, first = self._subject_of(key), self._numbers[0].reductions[key]
        value = self._first.value
        rule = rounding_rule(self._inputs[key]) if key else value.rules.net
        unit, label = (self._inputs[key].unit, "") if key else (value.unit, "netto")
        varies = first.last_line > first.shared_lines
        if varies:
            rows = shared_rows(first, subject, self._symbol)
        else:
            rows = rows_to_result(first, subject, self._symbol, rule, unit, label)
        for case, numbers in zip(self._cases, self._numbers, strict=True):
            if varies:
                own = numbers.reductions[key]
                unit = unit if key else case.value.unit
                rows += rows_to_result(own, subject, self._symbol, rule, unit, label, case.label)
            if not key:
                values = (case.value, *case.later_vat_values)
                taxed = (row for value in values for row in gross_rows(value))
                rows += [row for row in dict.fromkeys(taxed) if varies or row not in rows]
        return tuple(rows)


def _symbol_cells(
    used: Input, numbers: PrintedNumbers, base_values: frozenset[str]
) -> tuple[Cell, ...]:
    value = numbers.inputs[used.key]
    meaning = Cell(
        labels.symbol_name(used, numbers.value.id, base_values),
        details=provenance.details(used, value),
        markdown=used.description,
        index=used.index,
    )
    return (
        meaning,
        Cell(str(value.amount) if used.kind == "year" else value.text, "number"),
        Cell(provenance.unit_or_base(labels.symbol_unit(used, numbers.value), used.base), "unit"),
    )
