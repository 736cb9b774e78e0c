"""All use of WeasyPrint's private API: its fonts, pictures, boxes and content streams.

WeasyPrint's own tagging ignores ARIA, splits elements that cross a page, and gets merged table
headers wrong. We leave it off, and mark the content in our own subclass of its content stream.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from weasyprint import Document, Page
from weasyprint.formatting_structure import boxes
from weasyprint.images import RasterImage
from weasyprint.layout.absolute import AbsolutePlaceholder
from weasyprint.pdf.stream import Stream
from weasyprint.text.ffi import ffi, fontconfig, pangoft2
from weasyprint.text.fonts import FontConfiguration

from site_builder.rendering.pdf.weasy.structure import LinkArea, Mark, Node, Structure

POINTS_PER_PIXEL = 0.75
_DECORATION = b"/Artifact BMC"
_PAGINATION = b"/Artifact <</Type/Pagination>> BDC"

ffi.cdef("FcConfig * FcConfigCreate (void);", override=True)


def isolated_font_configuration() -> FontConfiguration:
    """Return a font configuration without system fonts, so that only @font-face adds any."""
    fonts = FontConfiguration()
    fonts._config = ffi.gc(fontconfig.FcConfigCreate(), fontconfig.FcConfigDestroy)
    pangoft2.pango_fc_font_map_set_config(
        ffi.cast("PangoFcFontMap *", fonts.font_map), fonts._config
    )
    return fonts


def prepare_image_cache(image_cache: dict[str, Any]) -> None:
    """Keep the encoded raster images for the next render, and drop the other images."""
    for key, image in list(image_cache.items()):
        if isinstance(image, RasterImage):
            if "get_x_object" not in vars(image):
                image.get_x_object = _cached_encoder(image.get_x_object)
        elif not isinstance(image, bytes):
            # An SVG keeps its document in memory, and a failed image must be reported again.
            del image_cache[key]


def _cached_encoder(encode: Callable[..., Any]) -> Callable[..., Any]:
    cached = cache(encode)
    # Each PDF needs its own copy, because it numbers the object and edits its dictionary.
    return lambda *arguments: _copy_stream(cached(*arguments))


def _copy_stream(stream: Any) -> Any:
    extra = {
        key: _copy_stream(value) if key == "SMask" else value for key, value in stream.extra.items()
    }
    return type(stream)(stream.stream, extra)


def filled_fraction(page: Page) -> float:
    """Return the fraction of the page's height that its content fills."""
    area = page._page_box
    return float(area.children[0].margin_height() / area.height)


def read_structure(document: Document, html: Element) -> Structure:
    """Build the structure tree of the laid-out pages. Painting later numbers its marks."""
    structure = Structure(html)
    seen_row_groups: set[Element] = set()
    for number, page in enumerate(document.pages):
        _TaggedPage(page, number, structure, seen_row_groups)
    return structure


class _TaggedPage:
    """Sorts a page's boxes into content and decoration, and takes over its painting."""

    def __init__(
        self, page: Page, number: int, structure: Structure, seen_row_groups: set[Element]
    ) -> None:
        self._number = number
        self._height = page.height
        self._structure = structure
        self._seen_row_groups = seen_row_groups
        self._marks: dict[Any, tuple[str, Mark] | None] = {}
        self._link_areas: dict[Any, LinkArea] = {}
        for box in page._page_box.children:
            if not isinstance(box, boxes.MarginBox):
                self._walk(box, None)
        # Markup inside a link, and links in margins, would give annotations without a tag.
        page.links = [link for link in page.links if link[3] in self._link_areas]
        self._paint: Callable[[Stream, float], None] = page.paint
        page.paint = self.paint

    def paint(self, stream: Stream, scale: float) -> None:
        for box, area in self._link_areas.items():
            area.annotation = box.link_annotation
        self._paint(_MarkingStream.adopt(stream, self._marks, inside=False), scale)

    def _walk(self, box: Any, paragraph: Element | None) -> None:
        if isinstance(box, AbsolutePlaceholder):
            box = box._box
        if isinstance(box, boxes.TextBox):
            self._mark(box, paragraph)
            return
        if box.style["position"] == "fixed" or self._is_repeated(box):
            return
        if paragraph is None and isinstance(box, boxes.LineBox):
            paragraph = box.element
        if box.link or isinstance(box, boxes.TableCellBox | boxes.TableRowBox):
            node = self._structure.node(box.element, _first_not_none(paragraph, box.element))
            if box.link and node and node.role == "Link":
                self._link_areas[box] = LinkArea(self._number)
                node.kids.append(self._link_areas[box])
        if isinstance(box, boxes.ReplacedBox):
            node = self._mark(box, paragraph)
            if node and node.role == "Figure":
                node.attributes = {"O": "/Layout", "BBox": self._bounds(box)}
        for child in box.children:
            self._walk(child, paragraph)

    def _is_repeated(self, box: Any) -> bool:
        """Return whether this is a table's header or footer repeated from an earlier page."""
        if not (isinstance(box, boxes.TableRowGroupBox) and (box.is_header or box.is_footer)):
            return False
        repeated = box.element in self._seen_row_groups
        self._seen_row_groups.add(box.element)
        return repeated

    def _mark(self, box: Any, paragraph: Element | None) -> Node | None:
        self._marks[box] = None
        blank = isinstance(box, boxes.TextBox) and box.text.isspace()
        if blank or box.element is None or box.style["visibility"] != "visible":
            return None
        if box.element_tag.endswith("::marker"):
            node = self._structure.bullet_node(box.element)
        else:
            node = self._structure.content_node(
                box.element, _first_not_none(paragraph, box.element)
            )
        if node:
            node.kids.append(mark := Mark(self._number))
            self._marks[box] = node.role, mark
        return node

    def _bounds(self, box: Any) -> str:
        left, top = box.content_box_x(), self._height - box.content_box_y()
        edges = left, top - box.height, left + box.width, top
        return f"[{' '.join(f'{edge * POINTS_PER_PIXEL:.2f}' for edge in edges)}]"


def _first_not_none(first: Element | None, second: Element) -> Element:
    # `first or second` would be wrong, because an element without children is falsy.
    return second if first is None else first


class _MarkingStream(Stream):  # type: ignore[misc]
    """A content stream that marks all it draws as content or artifact, without nesting them."""

    _marks: dict[Any, tuple[str, Mark] | None]
    _inside_mark: bool
    _next_number: int

    @classmethod
    def adopt(cls, stream: Any, marks: dict[Any, tuple[str, Mark] | None], inside: bool) -> Stream:
        stream.__class__ = cls
        stream._marks, stream._inside_mark, stream._next_number = marks, inside, 0
        return stream

    def clone(self, **changes: Any) -> Stream:
        return self.adopt(super().clone(**changes), self._marks, self._inside_mark)

    def artifact(self) -> AbstractContextManager[None]:
        return nullcontext() if self._inside_mark else self._marked_content(_DECORATION)

    def marked(self, box: Any, tag: str) -> AbstractContextManager[None]:
        if box not in self._marks and not self._inside_mark:
            return self._marked_content(_PAGINATION)
        if self._inside_mark or not (content := self._marks[box]):
            return self.artifact()
        role, mark = content
        mark.stream, mark.number = self, self._next_number
        self._next_number += 1
        return self._marked_content(f"/{role} <</MCID {mark.number}>> BDC".encode())

    @contextmanager
    def _marked_content(self, opening: bytes) -> Iterator[None]:
        self.stream.append(opening)
        self._inside_mark = True
        yield
        self._inside_mark = False
        self.stream.append(b"EMC")
