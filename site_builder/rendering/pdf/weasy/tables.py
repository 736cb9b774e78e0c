"""Gives the cells of an HTML table their spans, scopes and headers as tag attributes."""

from itertools import product

from site_builder.rendering.pdf.table_headers import PDF_SCOPES, GridCell, place, with_headers
from site_builder.rendering.pdf.weasy.structure import TABLE_SECTIONS, Node

_MAX_SPAN = 1000


def tag_table(table: Node, name: str) -> None:
    """Set the attributes of the table's cells. `name` is unique in the document."""
    table.kids[:] = [node for role in ("Caption", *TABLE_SECTIONS) for node in table.children(role)]
    sections = table.children(*TABLE_SECTIONS)
    cells = place([_cells(row, part) for row in part.children("TR")] for part in sections)
    _pad_short_rows([row for part in sections for row in part.children("TR")], cells)
    for number, header in enumerate(cell for cell in cells if cell.scope):
        header.tag.identifier = f"{name}-{number}"
    for cell, headers in with_headers(cells):
        attributes = cell.tag.attributes = {"O": "/Table"}
        if cell.scope:
            attributes["Scope"] = PDF_SCOPES[cell.scope]
        if len(cell.rows) > 1:
            attributes["RowSpan"] = str(len(cell.rows))
        if len(cell.columns) > 1:
            attributes["ColSpan"] = str(len(cell.columns))
        if headers:
            attributes["Headers"] = f"[{''.join(f'({th.tag.identifier})' for th in headers)}]"


def _cells(row: Node, section: Node) -> list[GridCell]:
    heads_columns = section.role == "THead" or not row.children("TD")
    return [
        GridCell(
            node,
            _scope(node, heads_columns),
            _span(node, "rowspan") or _MAX_SPAN,
            _span(node, "colspan") or 1,
        )
        for node in row.children("TH", "TD")
    ]


def _pad_short_rows(rows: list[Node], cells: list[GridCell]) -> None:
    """Add empty cells until all rows are equally long, as PDF/UA requires."""
    taken = {position for cell in cells for position in product(cell.rows, cell.columns)}
    width = max((x + 1 for _, x in taken), default=0)
    for y, x in product(range(len(rows)), range(width)):
        if (y, x) not in taken:
            rows[y].add("TD")


def _attribute(node: Node, name: str) -> str:
    return "" if node.element is None else node.element.get(name, "").strip().lower()


def _span(node: Node, name: str) -> int:
    text = _attribute(node, name)
    return min(int(text[:9]), _MAX_SPAN) if text.isdecimal() else 1


def _scope(node: Node, heads_columns: bool) -> str:
    if node.role != "TH":
        return ""
    scope = _attribute(node, "scope")
    return scope if scope in PDF_SCOPES else "col" if heads_columns else "row"
