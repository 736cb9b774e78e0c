"""A sheet's headings, text, tables and formulas as Typst source."""

import json
from collections.abc import Iterator, Sequence

from site_builder.sheets import german
from site_builder.sheets.document import Block, Cell, Section, Sheet, Table, Token, WorkedRow
from site_builder.sheets.linear import typed


def typst_source(sheet: Sheet) -> str:
    setup = (
        '#set page(paper: "a4", margin: 20mm, numbering: "1 / 1")\n'
        '#set text(font: "Preisblatt Sans", size: 9.5pt, lang: "de")\n'
        "#set table(stroke: (x, y) => (top: 0.5pt + gray))\n"
        f"= {_text(sheet.title)} {_text(sheet.tariff_name)}"
    )
    return "\n\n".join([setup, *_blocks(sheet.sections, 2)])


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _text(text: str) -> str:
    return f"#{_string(text)}"


def _blocks(blocks: Sequence[Block], level: int) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Section):
            yield f"{'=' * level} {_text(block.title)}"
            yield from _blocks(block.blocks, level + 1)
        elif isinstance(block, Table):
            yield _table(block)
        elif block.kind == "working":
            cells = ", ".join(f"[{_text(row.label)}], [${_row(row)}$]" for row in block.rows)
            yield f"#grid(columns: (26%, 1fr), row-gutter: 1em, {cells})"
        elif block.kind == "change":
            rows = (
                (c.label, german.signed(c.net), german.signed(c.gross))
                for c in (*block.causes, block.total)
            )
            cells = ", ".join(_string(text) for row in rows for text in row)
            yield f"{_text(block.sentence)}\n#table(columns: (1fr, auto, auto), {cells})"
        else:
            yield _text(block.text if block.kind == "paragraph" else block.markdown)


def _table(table: Table) -> str:
    columns = sum(cell.columns for cell in table.head[0])
    cells = [_cell(cell, cell.columns) for row in table.head for cell in row]
    for group in table.groups:
        cells += [_cell(group.heading, columns)] if group.heading else []
        cells += [_cell(cell, cell.columns) for row in group.rows for cell in row.cells]
    return f"#table(columns: {columns}, {', '.join(cells)})"


def _cell(cell: Cell, columns: int) -> str:
    small = "".join(f" \\ #text(0.85em, {_string(t)})" for t in (*cell.details, cell.markdown) if t)
    text = _text(typed([cell.symbol]) if cell.symbol else cell.text)
    return f"table.cell(colspan: {columns}, rowspan: {cell.rows})[{text}{small}]"


def _row(row: WorkedRow) -> str:
    lines = (f"{line.relation} {_math(line.tokens)}" for line in row.lines)
    return " ".join([_math([row.subject] if row.subject else []), *lines])


def _math(tokens: Sequence[Token]) -> str:
    return " ".join(
        f"frac({_math(t.above)}, {_math(t.below)})"
        if t.kind == "fraction"
        else t.text
        if t.kind == "operator"
        else _string(t.text) + (f"_{_string(t.subscript)}" if t.subscript else "")
        for t in tokens
    )
