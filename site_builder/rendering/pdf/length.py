"""Estimates how long a sheet will be, to tell `best_layout` which spacing to try first.

Heights are counted in lines of running text at the normal spacing. A poor estimate costs only the
time of another layout, so the heights need not follow every change to the styles.
"""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import Literal

from site_builder.rendering.formula_pieces import has_fraction
from site_builder.rendering.pdf.page_frame import PageFrame
from site_builder.rendering.pdf.spacing import BEST_GAIN
from site_builder.rendering.print_layout import BRIEF_DETAIL, is_short
from site_builder.sheets import captions
from site_builder.sheets.document import (
    Block,
    Cell,
    Change,
    Paragraph,
    Prose,
    Section,
    Sheet,
    Table,
    WorkedRow,
    Working,
)
from site_builder.sheets.typesetting import width

# A height, and whether a page may break inside it or after it.
_Part = tuple[float, Literal["breakable", "whole", "with next"]]

_PAPER_HEIGHT_MM, _LINE_MM = 297, 4.19
_LETTERHEAD, _TITLE, _MAIN_HEADING, _HEADING = 4.5, 5.5, 2.8, 1.9
_SMALL_TYPE = 0.88
# Characters to a line.
_IN_TEXT, _IN_CELL, _IN_DETAIL, _IN_FORMULA = 120, 65, 95, 90


def tight_is_likely(sheet: Sheet, frame: PageFrame) -> bool:
    """Return whether the tight spacing will probably save the sheet a page."""
    page = (_PAPER_HEIGHT_MM - frame.top - frame.bottom) / _LINE_MM
    parts = [_first_part(sheet, frame), *_parts(sheet.sections, _MAIN_HEADING)]
    return _page_count(parts, page / (1 - BEST_GAIN)) < _page_count(parts, page)


def _page_count(parts: Sequence[_Part], page: float) -> int:
    lines = joined = 0.0
    for height, breaking in parts:
        joined += height
        if breaking == "with next":
            continue
        room = page - lines % page
        if breaking == "whole" and room < joined < page:
            lines += room
        lines, joined = lines + joined, 0
    return ceil((lines + joined) / page)


def _first_part(sheet: Sheet, frame: PageFrame) -> _Part:
    margins = (frame.first_top - frame.top + frame.first_bottom - frame.bottom) / _LINE_MM
    boxes = sum(_text(notice, small=True) + 0.7 for notice in captions.notices(sheet))
    return margins + _LETTERHEAD * frame.own_letterhead + _TITLE + boxes, "breakable"


def _parts(blocks: Sequence[Block], heading: float) -> Iterator[_Part]:
    for position, block in enumerate(blocks):
        match block:
            case Section():
                yield heading, "with next"
                yield from _parts(block.blocks, _HEADING)
            case Table():
                yield _table(block), "whole" if is_short(block) else "breakable"
            case Working():
                height = 0.3 + 0.5 * bool(block.caption) + sum(map(_worked_row, block.rows))
                is_formula = not any(row.label for row in block.rows)
                has_cases = any(row.begins_case for row in block.rows)
                yield height, "with next" if is_formula else "breakable" if has_cases else "whole"
            case Change():
                texts = filter(None, (block.sentence, " ".join(block.fuel)))
                yield (
                    heading + sum(map(_text, texts)) + _table(captions.causes_table(block)),
                    "whole",
                )
            case Prose():
                paragraphs = block.markdown.split("\n\n")
                yield sum(_text(text, block.small) for text in paragraphs), "breakable"
            case Paragraph():
                introduces = block.small and position == 0
                yield _text(block.text, block.small), "with next" if introduces else "breakable"


def _text(text: str, small: bool = False) -> float:
    size = _SMALL_TYPE if small else 1
    return ceil(len(text) * size / _IN_TEXT) * size + 0.35


def _table(table: Table) -> float:
    rows = [row.cells for group in table.groups for row in group.rows]
    rows += [(group.heading,) for group in table.groups if group.heading]
    one_line = 1.4 if table.style == "prices" else 1.2
    more_lines = sum(max(map(_further_lines, cells)) for cells in rows)
    return 0.5 + bool(table.caption) + len(table.head) + len(rows) * one_line + more_lines


def _further_lines(cell: Cell) -> float:
    """Return by how many lines the cell is taller than the rows that it spans."""
    details = [text for text in (*cell.details, cell.url) if text]
    below = [cell.markdown] if cell.markdown else []
    beside = details and len(cell.text + details[0]) <= BRIEF_DETAIL
    below += details[1:] if beside else details
    small_lines = sum(ceil(len(text) / _IN_DETAIL) for text in below)
    return max(len(cell.text) // _IN_CELL + small_lines * _SMALL_TYPE - (cell.rows - 1), 0)


def _worked_row(row: WorkedRow) -> float:
    characters = sum(width(line.tokens) + 3 for line in row.lines)
    room = _IN_FORMULA if row.label else _IN_TEXT
    return ceil(characters / room) * (2.1 if has_fraction(row) else 0.96) + 0.16
