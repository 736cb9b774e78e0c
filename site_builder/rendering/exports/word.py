"""Writes a public notice as a Word file, from the same data that Typst sets."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from datetime import datetime, time
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.shared import Emu, Mm
from docx.table import _Cell
from docx.text.paragraph import Paragraph

from site_builder.model.site import A4
from site_builder.rendering.exports import word_styles as styles
from site_builder.rendering.exports.word_styles import element
from site_builder.rendering.pdf.characters import without_controls
from site_builder.rendering.pdf.page_frame import PageFrame
from site_builder.rendering.pdf.typst.data import sheet_data
from site_builder.rendering.pdf.typst.prose import Data, Runs
from site_builder.sheets.document import Sheet

_FRAME = PageFrame()
_TEXT_WIDTH = A4[0] - _FRAME.left - _FRAME.right
_FIGURE_WIDTH = 22  # in millimetres, like the sizes above and below
_LOGO_WIDTH, _LOGO_HEIGHT = 70, 14
_RUN_STYLES = {"strong": "Strong", "bold": "Strong", "em": "Emphasis"}
_PARAGRAPH_STYLES = {"fine": styles.SMALL, "subtitle": styles.SMALL, "notice": styles.NOTICE}


def word_file(notice: Sheet, colours: Mapping[str, str], logo: bytes) -> bytes:
    """Return the file, with the same bytes each time. `logo` is a PNG, or empty."""
    return _Writer(notice, colours).write(logo)


class _Writer:
    def __init__(self, notice: Sheet, colours: Mapping[str, str]) -> None:
        self._notice, self._data = notice, sheet_data(notice, _FRAME)
        self._tint = colours["brand-tint"].lstrip("#")
        self._document = docx.Document()
        styles.define_styles(self._document, colours)

    def write(self, logo: bytes) -> bytes:
        document, data = self._document, self._data
        self._describe()
        self._set_up_page()
        self._letterhead(logo)
        self._paragraph([data["title"]], "Title")
        self._paragraph([data["tariff"]], "Subtitle")
        facts: Runs = []
        for name, value in data["facts"]:
            facts += [f"{name} ", ["strong", [value]], " · "]
        self._paragraph(facts[:-1], "Normal")
        self._blocks(data["blocks"], "Normal")
        document.save(saved := io.BytesIO())
        return _undated(saved)

    def _describe(self) -> None:
        properties, package = self._document.core_properties, self._document.part.package
        # Word allows 255 characters for each.
        properties.title = without_controls(self._data["document-title"])[:255]
        properties.author = without_controls(self._data["publisher"])[:255]
        properties.comments, properties.language = "", styles.LANGUAGE
        properties.created = properties.modified = datetime.combine(self._notice.stand, time())
        for key, relation in list(package.rels.items()):
            if relation.reltype == RELATIONSHIP_TYPE.THUMBNAIL:  # a picture of the empty template
                del package.rels[key]

    def _set_up_page(self) -> None:
        page, data = self._document.sections[0], self._data
        page.page_width, page.page_height = map(Mm, A4)
        page.left_margin, page.right_margin = Mm(_FRAME.left), Mm(_FRAME.right)
        page.top_margin, page.bottom_margin = Mm(_FRAME.first_top), Mm(_FRAME.bottom)
        page.header_distance = page.footer_distance = Mm(8)
        if data["watermark"]:
            page.header.paragraphs[0].style = styles.DRAFT
            page.header.paragraphs[0].add_run(data["watermark"])
        footer = page.footer.paragraphs[0]
        self._runs(footer, [f"{data['publisher']} · {data['running-stand']} · {data['page']} "])
        number = element("fldSimple", instr="PAGE")
        number.append(footer.add_run("1")._r)
        footer._p.append(number)

    def _letterhead(self, logo: bytes) -> None:
        if logo:
            run = self._paragraph([], "Normal").add_run()
            picture = run.add_picture(io.BytesIO(logo), height=Mm(_LOGO_HEIGHT))
            if picture.width > Mm(_LOGO_WIDTH):
                picture.height = Emu(picture.height * Mm(_LOGO_WIDTH) // picture.width)
                picture.width = Mm(_LOGO_WIDTH)
            picture._inline.attrib.update({"distL": "0", "distR": "0"})
            picture._inline.docPr.set("descr", without_controls(self._data["logo"]))
        contact = "".join(f" · {line}" for line in self._data["contact"])
        self._paragraph([["strong", [self._data["publisher"]]], contact], styles.SENDER)

    def _paragraph(self, runs: Runs, style: str) -> Paragraph:
        paragraph = self._document.add_paragraph(style=style)
        self._runs(paragraph, runs)
        return paragraph

    def _runs(self, paragraph: Paragraph, runs: Runs, style: str | None = None) -> None:
        for run in runs:
            if isinstance(run, str):
                paragraph.add_run(without_controls(run), style)
            elif run[0] == "break":
                paragraph.add_run().add_break()
            elif run[0] == "link":
                self._link(paragraph, run[1], run[2])
            else:
                self._runs(paragraph, run[1], _RUN_STYLES.get(run[0], style))

    def _link(self, paragraph: Paragraph, runs: Runs, url: str) -> None:
        before = len(paragraph._p)
        self._runs(paragraph, runs, styles.LINK)
        link = element("hyperlink")
        target = paragraph.part.relate_to(url, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
        link.set(styles.RELATION_ID, target)
        link.extend(paragraph._p[before:])
        paragraph._p.append(link)

    def _blocks(self, blocks: Sequence[Data], style: str) -> None:
        for block in blocks:
            match block["kind"]:
                case "table":
                    self._table(block)
                case "heading":
                    self._paragraph(block["runs"], f"Heading {min(block['level'] - 1, 9)}")
                    if "beside" in block:
                        self._paragraph(block["beside"], styles.SMALL)
                case "list":
                    # The labels are written out, as a note may refer to an item by its number.
                    for position, item in enumerate(block["items"]):
                        first = len(self._document.paragraphs)
                        self._blocks(item, styles.ITEM)
                        label = block["labels"][position] if block["numbered"] else "–"
                        for paragraph in self._document.paragraphs[first : first + 1]:
                            paragraph._p.insert(1, paragraph.add_run(f"{label}\t")._r)
                case _ if "blocks" in block:
                    self._blocks(block["blocks"], styles.SMALL if block.get("small") else style)
                case kind if "runs" in block:
                    self._paragraph(block["runs"], _PARAGRAPH_STYLES.get(kind, style))

    def _table(self, data: Data) -> None:
        if data.get("caption"):
            self._paragraph([data["caption"]], "Caption")
        head = _one_header_row(data["head"])
        table = self._document.add_table(0, len(head), styles.TABLE)
        table.autofit = False
        figures = sum(map(_is_figure, head))
        narrow = min(_FIGURE_WIDTH + 4 * data.get("figures", 0), _TEXT_WIDTH // len(head))
        for column, cell in zip(table.columns, head, strict=True):
            rest = (_TEXT_WIDTH - narrow * figures) / max(len(head) - figures, 1)
            column.width = Mm(narrow if _is_figure(cell) else rest)

        def add_row(cells: Sequence[Data], strong: bool, leads: bool) -> Any:
            row = table.add_row()
            row._tr.get_or_add_trPr().append(element("cantSplit"))
            places = row.cells
            # Cells that a row above reaches into are the first ones.
            position = max(len(head) - sum(cell.get("columns", 1) for cell in cells), 0)
            for cell in cells:
                place, position = places[position], position + cell.get("columns", 1)
                if cell.get("columns", 1) > 1:
                    place = place.merge(places[position - 1])
                self._cell(place, cell, strong, leads)
            return row

        add_row(head, strong=True, leads=True)._tr.trPr.append(element("tblHeader"))
        for group in data["groups"]:
            if group.get("heading"):
                add_row([group["heading"]], strong=True, leads=True)
            for row in group["rows"]:
                added = add_row(row["cells"], strong=row.get("total", False), leads=False)
                for cell in added.cells if row.get("total") else ():
                    cell._tc.get_or_add_tcPr().append(element("shd", val="clear", fill=self._tint))

    def _cell(self, place: _Cell, cell: Data, strong: bool, leads: bool) -> None:
        paragraph = place.paragraphs[0]
        paragraph.style = styles.CELL
        if _is_figure(cell):
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        if leads:
            paragraph.paragraph_format.keep_with_next = True
        self._runs(paragraph, cell["runs"], "Strong" if strong or cell["role"] == "gross" else None)
        for detail in cell.get("details", ()):
            self._runs(paragraph, [" ", *detail], styles.DETAIL)


def _is_figure(cell: Data) -> bool:
    return cell["role"] in ("number", "gross")


def _one_header_row(head: Sequence[Sequence[Data]]) -> list[Data]:
    """Join a header of two rows, as screen readers cannot follow Word's merged headers."""
    lower = iter(head[1] if head[1:] else ())
    cells: list[Data] = []
    for upper in head[0]:
        if "columns" in upper and head[1:]:
            below = [next(lower) for _ in range(upper["columns"])]
            cells += [cell | {"runs": [*upper["runs"], " ", *cell["runs"]]} for cell in below]
        else:
            cells.append(upper)
    return cells


def _undated(package: io.BytesIO) -> bytes:
    """Pack the file again without the time and the system that its parts were written on."""
    result = io.BytesIO()
    with zipfile.ZipFile(package) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return result.getvalue()
