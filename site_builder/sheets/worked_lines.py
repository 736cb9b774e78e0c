"""The worked rows of one formula, for variants or periods that share what they have in common."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from site_builder.formula.evaluation import holds
from site_builder.model.expression import Choice, Name, Rounded, walk
from site_builder.model.rounding import Rule
from site_builder.sheets import german
from site_builder.sheets.arithmetic import finished
from site_builder.sheets.document import Line, Token, WorkedRow
from site_builder.sheets.reduction import Reduction
from site_builder.sheets.typesetting import Typesetter, number, width

_ROUNDED_PARTS = {"ratios": "Brüche", "terms": "Summanden", "factor": "Klammer"}
# Up to this many characters, the lines of one variant run on in a single row.
_MAX_ROW_WIDTH = 78

SymbolOf = Callable[[Name], Token]


def formula_row(reduction: Reduction, subject: Token, symbol_of: SymbolOf) -> WorkedRow:
    return WorkedRow((Line("=", Typesetter(reduction, 0, symbol_of).tokens),), subject=subject)


def shared_rows(reduction: Reduction, subject: Token, symbol_of: SymbolOf) -> list[WorkedRow]:
    if reduction.shared_lines == 1:
        return []  # the only shared line inserts the values, and each case does that again
    steps = _steps(reduction, range(1, reduction.shared_lines + 1), symbol_of)
    return [WorkedRow((line,), label, subject) for label, line in steps]


def rows_to_result(
    reduction: Reduction,
    subject: Token,
    symbol_of: SymbolOf,
    rule: Rule,
    unit: str,
    result_label: str,
    case: str = "",
) -> list[WorkedRow]:
    """Return the rows up to the result. For a `case`, they begin after the shared rows."""
    first = reduction.shared_lines + 1 if case else 1
    *steps, (last_label, last) = _steps(reduction, range(first, reduction.last_line + 1), symbol_of)
    if not _is_number(last):  # a formula such as `(5)`, which no step changes
        steps.append((last_label, last))
        last = Line(last.relation, tuple(number(reduction.shown[reduction.tree].amount)))
    ending = finished([last], reduction.tree.value, rule, unit)
    notes = [last_label, result_label]
    if len(ending) > 1:
        notes.append(german.roundings(rule))
    lines = [line for _, line in steps] + list(ending)
    plain = not any((last_label, german.unusual_roundings(rule), *(label for label, _ in steps)))
    if case and plain and sum(width(line.tokens) + 3 for line in lines) <= _MAX_ROW_WIDTH:
        return [WorkedRow(tuple(lines), case, subject, begins_case=True)]
    rows = [WorkedRow((line,), label, subject) for label, line in steps]
    rows.append(WorkedRow(ending, ", ".join(filter(None, notes)), subject))
    if case:
        rows[0] = replace(rows[0], label=german.with_note(case, rows[0].label), begins_case=True)
    return rows


def _is_number(line: Line) -> bool:
    first = line.tokens[0]
    return len(line.tokens) == 1 and "%" not in first.text and first.kind in ("number", "fraction")


def _steps(
    reduction: Reduction, lines: Sequence[int], symbol_of: SymbolOf
) -> list[tuple[str, Line]]:
    """Return each line with its label. A repeated line is left out, unless it is the result."""
    steps: list[tuple[str, Line]] = []
    before = Typesetter(reduction, lines[0] - 1, symbol_of).tokens
    for line in lines:
        setter = Typesetter(reduction, line, symbol_of)
        if setter.tokens != before or (line == reduction.last_line and not steps):
            steps.append(
                (_label(reduction, line), Line("≈" if setter.shortened else "=", setter.tokens))
            )
        before = setter.tokens
    return steps


def _label(reduction: Reduction, line: int) -> str:
    notes = ["Werte eingesetzt"] if line == 1 else []
    conditions = [node for node in walk(reduction.tree.node) if isinstance(node, Choice)]
    decided = {id(part.node): part for part, at in reduction.decided_on.items() if at == line}
    for position, condition in enumerate(conditions, 1):
        if part := decided.get(id(condition)):
            met = holds(condition, part.operands[0].value, part.operands[1].value)
            which = f"{position}.{german.NBSP}Bedingung" if conditions[1:] else "Bedingung"
            notes.append(f"{which} {'erfüllt' if met else 'nicht erfüllt'}")
    for part, collapsed in reduction.line_of.items():
        if collapsed == line > 1 and isinstance(part.node, Rounded):
            notes.append(f"{_ROUNDED_PARTS[part.node.of]} {german.rounding(part.node.rounding)}")
    return ", ".join(dict.fromkeys(notes))
