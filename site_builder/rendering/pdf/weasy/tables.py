"""Links each table cell to its headers, by the rules of HTML's scope, colspan and rowspan."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, product

from site_builder.rendering.pdf.weasy.structure import TABLE_SECTIONS, Node

_SCOPES = {"col": "/Column", "colgroup": "/Column", "row": "/Row", "rowgroup": "/Row"}
_MAX_SPAN = 1000


@dataclass(eq=False, slots=True)
class _Cell:
    node: Node
    section: int
    rows: range
    columns: range
    scope: str


def tag_table(table: Node, name: str) -> None:
    """Give the cells their spans, scopes and headers. `name` is unique in the document."""
    table.kids[:] = [node for role in ("Caption", *TABLE_SECTIONS) for node in table.children(role)]
    cells = _grid(table)
    headers = [cell for cell in cells if cell.scope]
    for number, header in enumerate(headers):
        header.node.identifier = f"{name}-{number}"
    data_rows = {cell.rows.start for cell in cells if not cell.scope}
    # Row headers are looked up by row, so that a long table does not take quadratic time.
    shared_headers = [header for header in headers if header.scope != "row"]
    by_row: defaultdict[int, list[_Cell]] = defaultdict(list)
    for header in headers:
        for y in header.rows if header.scope == "row" else ():
            by_row[y].append(header)
    for cell in cells:
        candidates = dict.fromkeys(chain(shared_headers, *(by_row[y] for y in cell.rows)))
        attributes = cell.node.attributes = {"O": "/Table"}
        if cell.scope:
            attributes["Scope"] = _SCOPES[cell.scope]
        if len(cell.rows) > 1:
            attributes["RowSpan"] = str(len(cell.rows))
        if len(cell.columns) > 1:
            attributes["ColSpan"] = str(len(cell.columns))
        if found := _headers_of(cell, candidates, data_rows):
            attributes["Headers"] = f"[{''.join(f'({th.node.identifier})' for th in found)}]"


def _grid(table: Node) -> list[_Cell]:
    """Return the cells with their positions. Short rows are padded, as PDF/UA requires."""
    cells = []
    rows: list[Node] = []
    taken: set[tuple[int, int]] = set()
    for number, section in enumerate(table.children(*TABLE_SECTIONS)):
        first = len(rows)
        rows += section.children("TR")
        for y, row in enumerate(rows[first:], first):
            heads_columns = section.role == "THead" or not row.children("TD")
            x = 0
            for node in row.children("TH", "TD"):
                while (y, x) in taken:
                    x += 1
                down = range(y, min(y + (_span(node, "rowspan") or _MAX_SPAN), len(rows)))
                across = range(x, x + (_span(node, "colspan") or 1))
                taken.update(product(down, across))
                cells.append(_Cell(node, number, down, across, _scope(node, heads_columns)))
    width = max((x + 1 for _, x in taken), default=0)
    for y, x in product(range(len(rows)), range(width)):
        if (y, x) not in taken:
            rows[y].add("TD")
    return cells


def _attribute(node: Node, name: str) -> str:
    return "" if node.element is None else node.element.get(name, "").strip().lower()


def _span(node: Node, name: str) -> int:
    text = _attribute(node, name)
    return min(int(text[:9]), _MAX_SPAN) if text.isdecimal() else 1


def _scope(node: Node, heads_columns: bool) -> str:
    if node.role != "TH":
        return ""
    scope = _attribute(node, "scope")
    return scope if scope in _SCOPES else "col" if heads_columns else "row"


def _headers_of(cell: _Cell, headers: Iterable[_Cell], data_rows: set[int]) -> list[_Cell]:
    """Return the cell's row headers, then its column headers, outermost first."""
    found = [header for header in headers if header is not cell and _covers(header, cell)]
    current = [old for old in found if not any(_replaces(new, old, data_rows) for new in found)]
    return sorted(current, key=lambda header: header.scope.startswith("col"))


def _covers(header: _Cell, cell: _Cell) -> bool:
    if header.scope.startswith("col"):
        above = header.rows.stop <= cell.rows.start and header.section in (0, cell.section)
        return above and _overlap(header.columns, cell.columns)
    if header.scope == "rowgroup" and len(header.rows) == 1:
        return header.section == cell.section and header.rows.start <= cell.rows.start
    before = not cell.scope or header.columns.start < cell.columns.start
    return before and _overlap(header.rows, cell.rows)


def _replaces(later: _Cell, earlier: _Cell, data_rows: set[int]) -> bool:
    """Return whether `later` is the next subheading of the same kind, which ends `earlier`."""
    return (
        later.scope == earlier.scope != "row"
        and (later.section, later.columns) == (earlier.section, earlier.columns)
        and not data_rows.isdisjoint(range(earlier.rows.start, later.rows.start))
    )


def _overlap(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop
