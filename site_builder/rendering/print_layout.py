"""How both PDF engines save paper, and what they print above a section that continues."""

from collections.abc import Sequence
from dataclasses import replace

from site_builder.sheets.appendix import SOURCES
from site_builder.sheets.derivation import WORKING
from site_builder.sheets.document import (
    Block,
    RowGroup,
    Section,
    Table,
    TableRow,
    WorkedRow,
    Working,
)
from site_builder.sheets.typesetting import width

# A table with no more rows than this is kept on one page.
SHORT_TABLE = 10
# Up to this many characters, a subtitle stands beside its title, and a detail beside a cell's text.
BRIEF_SUBTITLE, BRIEF_DETAIL = 50, 75
# Up to this many characters, the steps of a calculation run on in one row.
_MAX_ROW_WIDTH = 90
_MAX_CONTINUED_TITLE = 75


def is_short(table: Table) -> bool:
    """Return whether the table is kept on one page."""
    return sum(len(group.rows) for group in table.groups) <= SHORT_TABLE


def continued(titles: Sequence[str]) -> str:
    """Return the line for the top of a page that begins inside the sections with these titles."""
    title = ", ".join(titles[1:] or titles)
    if len(title) > _MAX_CONTINUED_TITLE:
        title = f"{title[: _MAX_CONTINUED_TITLE - 1]}…"
    return title and f"{title} (Fortsetzung)"


def compacted(section: Section) -> Section:
    """Return the section with the same facts in fewer lines, as paper is wider than a phone."""
    blocks: list[Block] = []
    for block in section.blocks:
        match block:
            case Section():
                blocks.append(compacted(block))
            case Working():
                # Below the table of symbols, the caption would only say the obvious.
                obvious = block.caption == WORKING and blocks and isinstance(blocks[-1], Table)
                blocks.append(Working(_run_on(block.rows), "" if obvious else block.caption))
            case Table() if section.id == SOURCES:
                blocks.append(replace(block, groups=tuple(map(_by_source, block.groups))))
            case _:
                blocks.append(block)
    return replace(section, blocks=tuple(blocks))


def _by_source(group: RowGroup) -> RowGroup:
    """Name indices in one row if they have the same source and no description."""
    rows: dict[object, TableRow] = {}
    for row in group.rows:
        name, *source = row.cells
        key = row if name.markdown else tuple(source)
        if key in rows:
            name = replace(name, text=f"{rows[key].cells[0].text}; {name.text}")
        rows[key] = TableRow((name, *source))
    return replace(group, rows=tuple(rows.values()))


def _run_on(rows: Sequence[WorkedRow]) -> tuple[WorkedRow, ...]:
    """Join each short step without a label to the row above it."""
    joined: list[WorkedRow] = []
    for row in rows:
        if joined and _can_follow(joined[-1], row):
            joined[-1] = replace(joined[-1], lines=joined[-1].lines + row.lines)
        else:
            joined.append(row)
    return tuple(joined)


def _can_follow(before: WorkedRow, row: WorkedRow) -> bool:
    if not before.label or row.label or not row.subject or row.subject != before.subject:
        return False
    # An exact step may follow a shortened one, but `≈ 0,3333 × 3 = 1` would be wrong.
    if before.lines[-1].result or (before.lines[-1].relation, row.lines[0].relation) == ("≈", "="):
        return False
    lines = (*before.lines, *row.lines)
    return width([row.subject]) + sum(width(line.tokens) + 3 for line in lines) <= _MAX_ROW_WIDTH
