"""Adds what Typst cannot write: row headers in the tags, and the place for the signature."""

import re
from collections.abc import Iterator, Sequence

from pikepdf import Array, Dictionary, Name, Object, Pdf, String

from site_builder.rendering.pdf.rewriting import opened, written
from site_builder.rendering.pdf.signature_box import SIGNATURE_BOX_KEY
from site_builder.rendering.pdf.table_headers import PDF_SCOPES, GridCell, place, with_headers
from site_builder.rendering.pdf.typst.prose import Data

Row = list[tuple[Data, str]]  # each cell with its scope

_TH, _TD = Name.TH, Name.TD
# The tags in which a table can stand, apart from another table's cells.
_CONTAINERS = ("/Document", "/BlockQuote", "/L", "/LI", "/LBody")
_CELL_ATTRIBUTES = re.compile(
    rb"( 0 obj\n<</Type/StructElem/S/T[HD]/P \d+ 0 R)((?:/ID\(\w+\))?/A\[<<[^\n]*>>\])/K"
)


def finish(pdf: bytes, blocks: Sequence[Data], signature_box: Sequence[float]) -> bytes:
    """Return the finished PDF. `blocks` is what it was set from; the box is on its first page."""
    with opened(_without_cell_attributes(pdf)) as document:
        tree = document.Root.StructTreeRoot
        headers: dict[str, Object] = {}
        _tag_tables(tree, blocks, headers, document)
        names = [part for name in sorted(headers) for part in (String(name), headers[name])]
        tree.IDTree = Dictionary(Names=Array(names))
        document.pages[0].obj[f"/{SIGNATURE_BOX_KEY}"] = Array(round(n, 2) for n in signature_box)
        del document.Root.MarkInfo.Suspects  # It is false anyway, and Poppler complains about it.
        return written(document)


def _without_cell_attributes(pdf: bytes) -> bytes:
    """Overwrite the table cells' attributes with spaces, so that no object's offset changes.

    `_link_headers` replaces them anyway, and pikepdf is slow to read them.
    """
    return _CELL_ATTRIBUTES.sub(lambda cell: cell[1] + b" " * len(cell[2]) + b"/K", pdf)


def _tag_tables(
    parent: Object, blocks: Sequence[Data], headers: dict[str, Object], pdf: Pdf
) -> None:
    """Retag the tables below `parent`, set from `blocks`, and collect their headers by ID."""
    for tag, table in zip(_table_tags(parent), _tables(blocks), strict=True):
        row_tags = iter(list(_row_tags(tag)))
        grid, section_tags = [], []
        for role, rows in _sections(table):
            # Typst's own sections part a group's heading from its rows.
            its_rows = [next(row_tags) for _ in rows]
            section = pdf.make_indirect(
                Dictionary(Type=Name.StructElem, S=role, P=tag, K=Array(its_rows))
            )
            section_tags.append(section)
            grid.append([_grid_row(*pair, section) for pair in zip(its_rows, rows, strict=True)])
        tag.K = Array(section_tags)
        cells = place(grid)
        _link_headers(cells, headers)
        contents = (cell for _, rows in _sections(table) for row in rows for cell, _ in row)
        for cell, data in zip(cells, contents, strict=True):
            if any(_tables(data.get("blocks", ()))):
                _tag_tables(cell.tag, data["blocks"], headers, pdf)


def _sections(table: Data) -> Iterator[tuple[Name, list[Row]]]:
    """Yield the role and the rows of the table's head and of each group."""
    yield Name.THead, [[(cell, "col") for cell in row] for row in table["head"]]
    for group in table["groups"]:
        rows = [[(group["heading"], "rowgroup")]] if group.get("heading") else []
        for row in group["rows"]:
            rows.append(
                [(cell, "row" if cell["role"] == "header" else "") for cell in row["cells"]]
            )
        if rows:
            yield Name.TBody, rows


def _grid_row(row_tag: Object, row: Row, section: Object) -> list[GridCell]:
    row_tag.P = section
    return [
        GridCell(tag, scope, cell.get("rows", 1), cell.get("columns", 1))
        for tag, (cell, scope) in zip(_kids(row_tag), row, strict=True)
    ]


def _link_headers(cells: Sequence[GridCell], headers: dict[str, Object]) -> None:
    names = {}
    for header in (cell for cell in cells if cell.scope):
        names[header] = name = f"h{len(headers)}"
        headers[name] = header.tag
        header.tag.S, header.tag.ID = _TH, name
    for cell, its_headers in with_headers(cells):
        if not cell.scope:
            cell.tag.S = _TD
        cell.tag.A = _attributes(cell, [names[header] for header in its_headers])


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
    for kid in _kids(parent):
        role = str(kid["/S"]) if isinstance(kid, Object) and "/S" in kid else ""
        if role == "/Table":
            yield kid
        elif role in _CONTAINERS:
            yield from _table_tags(kid)


def _row_tags(table: Object) -> Iterator[Object]:
    for kid in _kids(table):
        yield from [kid] if kid["/S"] == Name.TR else _kids(kid)


def _kids(tag: Object) -> list[Object]:
    """Return the tag's children. Indexing is much faster than pikepdf's iterator."""
    kids = tag["/K"]
    return [kids[index] for index in range(len(kids))]
