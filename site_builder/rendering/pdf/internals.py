"""All use of WeasyPrint's private API: its fonts, pictures, boxes and content streams.

WeasyPrint's own tags know nothing of ARIA, split what crosses a page, and mistake merged table
headers. So it paints untagged, through a stream of ours that marks what is drawn.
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

from site_builder.rendering.pdf.structure import LinkArea, Mark, Node, Structure

POINTS_PER_PIXEL = 0.75
_DECORATION = b"/Artifact BMC"
_PAGINATION = b"/Artifact <</Type/Pagination>> BDC"

ffi.cdef("FcConfig * FcConfigCreate (void);", override=True)


def fonts_without_the_systems() -> FontConfiguration:
    """A font configuration that knows only what @font-face adds to it."""
    fonts = FontConfiguration()
    fonts._config = ffi.gc(fontconfig.FcConfigCreate(), fontconfig.FcConfigDestroy)
    pangoft2.pango_fc_font_map_set_config(
        ffi.cast("PangoFcFontMap *", fonts.font_map), fonts._config
    )
    return fonts


def reuse_pictures(image_cache: dict[str, Any]) -> None:
    """Prepare the cache for another render: encoding a large PNG costs a third of a sheet."""
    for key, image in list(image_cache.items()):
        if isinstance(image, RasterImage):
            if "get_x_object" not in vars(image):
                image.get_x_object = _encoding_once(image.get_x_object)
        elif not isinstance(image, bytes):
            # An SVG holds on to its document, and a failure must be reported again.
            del image_cache[key]


def _encoding_once(encode: Callable[..., Any]) -> Callable[..., Any]:
    cached = cache(encode)
    # Each PDF numbers the object and edits its dictionary.
    return lambda *arguments: _fresh(cached(*arguments))


def _fresh(stream: Any) -> Any:
    extra = {key: _fresh(value) if key == "SMask" else value for key, value in stream.extra.items()}
    return type(stream)(stream.stream, extra)


def filled_share(page: Page) -> float:
    """How much of the page's height its text takes."""
    area = page._page_box
    return float(area.children[0].margin_height() / area.height)


def read_structure(document: Document, html: Element) -> Structure:
    """The structure of the laid-out pages, whose marks get their numbers when they are painted."""
    structure = Structure(html)
    table_ends: set[Element] = set()
    for number, page in enumerate(document.pages):
        _TaggedPage(page, number, structure, table_ends)
    return structure


class _TaggedPage:
    """Sorts a page's boxes into content and decoration, and takes over its painting."""

    def __init__(
        self, page: Page, number: int, structure: Structure, table_ends: set[Element]
    ) -> None:
        self._number = number
        self._height = page.height
        self._structure = structure
        self._table_ends = table_ends
        self._marks: dict[Any, tuple[str, Mark] | None] = {}
        self._areas: dict[Any, LinkArea] = {}
        for box in page._page_box.children:
            if not isinstance(box, boxes.MarginBox):
                self._walk(box, None)
        # Markup inside a link, and links in margins, would give annotations without a tag.
        page.links = [link for link in page.links if link[3] in self._areas]
        self._paint: Callable[[Stream, float], None] = page.paint
        page.paint = self.paint

    def paint(self, stream: Stream, scale: float) -> None:
        for box, area in self._areas.items():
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
            node = self._structure.node(box.element, _either(paragraph, box.element))
            if box.link and node and node.role == "Link":
                self._areas[box] = LinkArea(self._number)
                node.kids.append(self._areas[box])
        if isinstance(box, boxes.ReplacedBox):
            node = self._mark(box, paragraph)
            if node and node.role == "Figure":
                node.attributes = {"O": "/Layout", "BBox": self._bounds(box)}
        for child in box.children:
            self._walk(child, paragraph)

    def _is_repeated(self, box: Any) -> bool:
        """Whether this is a table's head or foot that an earlier page has shown."""
        if not (isinstance(box, boxes.TableRowGroupBox) and (box.is_header or box.is_footer)):
            return False
        repeated = box.element in self._table_ends
        self._table_ends.add(box.element)
        return repeated

    def _mark(self, box: Any, paragraph: Element | None) -> Node | None:
        self._marks[box] = None
        blank = isinstance(box, boxes.TextBox) and box.text.isspace()
        if blank or box.element is None or box.style["visibility"] != "visible":
            return None
        if box.element_tag.endswith("::marker"):
            node = self._structure.bullet(box.element)
        else:
            node = self._structure.holder(box.element, _either(paragraph, box.element))
        if node:
            node.kids.append(mark := Mark(self._number))
            self._marks[box] = node.role, mark
        return node

    def _bounds(self, box: Any) -> str:
        left, top = box.content_box_x(), self._height - box.content_box_y()
        edges = left, top - box.height, left + box.width, top
        return f"[{' '.join(f'{edge * POINTS_PER_PIXEL:.2f}' for edge in edges)}]"


def _either(first: Element | None, second: Element) -> Element:
    # `or` would pass over an element without children.
    return second if first is None else first


class _MarkingStream(Stream):  # type: ignore[misc]
    """Marks everything as content or artifact, and never one inside the other."""

    _marks: dict[Any, tuple[str, Mark] | None]
    _inside: bool
    _count: int

    @classmethod
    def adopt(cls, stream: Any, marks: dict[Any, tuple[str, Mark] | None], inside: bool) -> Stream:
        stream.__class__ = cls
        stream._marks, stream._inside, stream._count = marks, inside, 0
        return stream

    def clone(self, **changes: Any) -> Stream:
        return self.adopt(super().clone(**changes), self._marks, self._inside)

    def artifact(self) -> AbstractContextManager[None]:
        return nullcontext() if self._inside else self._sequence(_DECORATION)

    def marked(self, box: Any, tag: str) -> AbstractContextManager[None]:
        if box not in self._marks and not self._inside:
            return self._sequence(_PAGINATION)
        if self._inside or not (content := self._marks[box]):
            return self.artifact()
        role, mark = content
        mark.stream, mark.number = self, self._count
        self._count += 1
        return self._sequence(f"/{role} <</MCID {mark.number}>> BDC".encode())

    @contextmanager
    def _sequence(self, opening: bytes) -> Iterator[None]:
        self.stream.append(opening)
        self._inside = True
        yield
        self._inside = False
        self.stream.append(b"EMC")
