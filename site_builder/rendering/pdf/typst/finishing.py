"""Adds what Typst cannot write: row headers in the tags, and the place for the signature."""

import io
from collections.abc import Iterator, Sequence

from pikepdf import (
    Array,
    Dictionary,
    Name,
    Object,
    ObjectStreamMode,
    Pdf,
    StreamDecodeLevel,
    String,
)

from site_builder.rendering.pdf.signature_box import SIGNATURE_BOX_KEY
from site_builder.rendering.pdf.table_headers import PDF_SCOPES, GridCell, place, with_headers
from site_builder.rendering.pdf.typst.prose import Data

# The tags in which a table can stand, apart from another table's cells.
_CONTAINERS = ("/Document", "/BlockQuote", "/L", "/LI", "/LBody")


def finish(pdf: bytes, blocks: Sequence[Data], signature_box: Sequence[float]) -> bytes:
    """Return the finished PDF. `blocks` is what it was set from; the box is on its first page."""
    with Pdf.open(io.BytesIO(pdf), inherit_page_attributes=False) as document:
        tree = document.Root.StructTreeRoot
        headers: dict[str, Object] = {}
        _tag_tables(tree, blocks, headers)
        names = [part for name in sorted(headers) for part in (String(name), headers[name])]
        tree.IDTree = Dictionary(Names=Array(names))
        document.pages[0].obj[f"/{SIGNATURE_BOX_KEY}"] = Array(round(n, 2) for n in signature_box)
        finished = io.BytesIO()
        document.save(
            finished,
            object_stream_mode=ObjectStreamMode.generate,
            stream_decode_level=StreamDecodeLevel.none,
            fix_metadata_version=False,
            deterministic_id=True,
        )
    return finished.getvalue()


def _tag_tables(parent: Object, blocks: Sequence[Data], headers: dict[str, Object]) -> None:
    """Retag the tables below `parent`, set from `blocks`, and collect their headers by ID."""
    for tag, table in zip(_table_tags(parent), _tables(blocks), strict=True):
        cell_tags = (cell for row in _row_tags(tag) for cell in row.K.as_list())
        sections = [[[(cell, "col") for cell in row] for row in table["head"]]]
        sections += map(_group_cells, table["groups"])
        cells = place(
            [
                [_grid_cell(next(cell_tags), cell, scope, headers) for cell, scope in row]
                for row in rows
            ]
            for rows in sections
        )
        names = {}
        for header in (cell for cell in cells if cell.scope):
            names[header] = name = f"h{len(headers)}"
            headers[name] = header.tag
            header.tag.S, header.tag.ID = Name.TH, name
        for cell, its_headers in with_headers(cells):
            cell.tag.A = _attributes(cell, [names[header] for header in its_headers])


def _group_cells(group: Data) -> list[list[tuple[Data, str]]]:
    """Return the group's rows, each cell with its scope."""
    heading = [[(group["heading"], "rowgroup")]] if group.get("heading") else []
    return heading + [
        [(cell, "row" if cell["role"] == "header" else "") for cell in row["cells"]]
        for row in group["rows"]
    ]


def _grid_cell(tag: Object, cell: Data, scope: str, headers: dict[str, Object]) -> GridCell:
    if any(_tables(blocks := cell.get("blocks", ()))):
        _tag_tables(tag, blocks, headers)
    return GridCell(tag, scope, cell.get("rows", 1), cell.get("columns", 1))


def _attributes(cell: GridCell, headers: Sequence[str]) -> Object:
    """Return the cell's attributes. Parsing them is much faster than setting them one by one."""
    entries = [
        f"/Scope{PDF_SCOPES[cell.scope]}" if cell.scope else "",
        f"/RowSpan {len(cell.rows)}" if len(cell.rows) > 1 else "",
        f"/ColSpan {len(cell.columns)}" if len(cell.columns) > 1 else "",
        f"/Headers[({')('.join(headers)})]" if headers else "",
    ]
    return Object.parse(f"<</O/Table{''.join(entries)}>>".encode())


def _tables(blocks: Sequence[Data]) -> Iterator[Data]:
    for block in blocks:
        if block["kind"] == "table":
            yield block
        for inner in (block.get("blocks", ()), *block.get("items", ())):
            yield from _tables(inner)


def _table_tags(parent: Object) -> Iterator[Object]:
    for kid in parent.K.as_list():
        role = str(kid.get("/S")) if isinstance(kid, Dictionary) else ""
        if role == "/Table":
            yield kid
        elif role in _CONTAINERS:
            yield from _table_tags(kid)


def _row_tags(table: Object) -> Iterator[Object]:
    for kid in table.K.as_list():
        yield from [kid] if kid.S == Name.TR else kid.K.as_list()
