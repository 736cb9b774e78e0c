"""Turns a sheet into a PDF, with its calculation attached."""

import json
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from site_builder.model.site import Site
from site_builder.rendering import addresses
from site_builder.rendering.branding import brand_colours, brand_files, logo_name
from site_builder.rendering.pdf.engines import TYPST, WEASYPRINT
from site_builder.rendering.pdf.length import tight_is_likely
from site_builder.rendering.pdf.page_frame import PageFrame
from site_builder.rendering.pdf.typst.data import sheet_data
from site_builder.rendering.pdf.typst.fonts import font_files
from site_builder.rendering.pdf.weasy.renderer import PdfRenderer
from site_builder.rendering.print_layout import compacted
from site_builder.rendering.theme import Theme
from site_builder.sheets import captions
from site_builder.sheets.abridging import abridged
from site_builder.sheets.document import Sheet

if TYPE_CHECKING:
    from site_builder.rendering.pdf.letterhead import Backgrounds

ATTACHMENT_NAME = "preisberechnung.json"
STYLESHEETS = ("base.css", "brand.css", "captions.css", "print.css")
_FRAME_CSS = "page-frame.css"
_CAPTIONS_CSS = f':root {{ --page: "{captions.PAGE} "; --page-of: " {captions.PAGE_OF} " }}'


@dataclass(frozen=True)
class PdfSource:
    """Everything that determines a PDF's bytes, apart from engine, static files and branding."""

    text: str  # HTML for WeasyPrint, JSON for Typst
    attachment: bytes  # empty for none
    stand: date
    tight_first: bool  # whether to try the tight spacing before the normal one


class _Renderer(Protocol):
    def render(
        self,
        text: str,
        /,
        *,
        stand: date,
        attachment: bytes,
        attachment_name: str,
        tight_first: bool,
    ) -> bytes: ...


class SheetPrinter:
    """Makes sources cheaply, and loads the engine only for the first PDF."""

    def __init__(self, theme: Theme, site: Site, engine: str = WEASYPRINT) -> None:
        self._theme, self._site, self._engine = theme, site, engine

    def html(self, sheet: Sheet, one_page: bool = False) -> str:
        return self._html(self._printed(sheet), one_page)

    def source(self, sheet: Sheet, attachment: bytes, one_page: bool = False) -> PdfSource:
        """With `one_page`, the type shrinks a little if the document then fits on one page."""
        printed = self._printed(sheet)
        if self._engine == TYPST:
            data = sheet_data(printed, self.frame()) | {"one-page": one_page}
            text = json.dumps(data, ensure_ascii=False)
        else:
            text = self._html(printed, one_page)
        return PdfSource(text, attachment, sheet.stand, tight_is_likely(printed, self.frame()))

    def pdf(self, source: PdfSource) -> bytes:
        pdf = self._renderer.render(
            source.text,
            stand=source.stand,
            attachment=source.attachment,
            attachment_name=ATTACHMENT_NAME,
            tight_first=source.tight_first,
        )
        return self._backgrounds.put_behind(pdf) if self._backgrounds else pdf

    def _html(self, printed: Sheet, one_page: bool) -> str:
        values = {"logo": logo_name(self._site), "frame": self.frame(), "one_page": one_page}
        return self._theme.render("sheet-pdf.html", sheet=printed, **values)

    def _printed(self, sheet: Sheet) -> Sheet:
        page = addresses.sheet(sheet.figures.tariff, sheet.stand, "")
        sheet = abridged(sheet, self._site.base_url and self._site.base_url + page)
        return replace(sheet, sections=tuple(map(compacted, sheet.sections)))

    def frame(self) -> PageFrame:
        """Return the margins, or raise ContentError if the letterhead cannot be used."""
        return self._backgrounds.frame if self._backgrounds else PageFrame()

    @cached_property
    def _backgrounds(self) -> "Backgrounds | None":
        if not self._site.letterhead:
            return None
        from site_builder.rendering.pdf.letterhead import backgrounds

        fonts = enumerate(font_files(self._theme.static_folders))
        named = tuple((f"font{number}.ttf", file.read_bytes()) for number, file in fonts)
        return backgrounds(self._site.letterhead, named)

    @cached_property
    def _renderer(self) -> _Renderer:
        folders, files = self._theme.static_folders, self._theme.static_files()
        generated = brand_files(self._site) | {"captions.css": _CAPTIONS_CSS.encode()}
        generated = {name: data for name, data in generated.items() if name not in files}
        if self._engine == WEASYPRINT and self._backgrounds:
            generated[_FRAME_CSS] = self.frame().css().encode()
            return PdfRenderer(folders, (*STYLESHEETS, _FRAME_CSS), generated)
        if self._engine == WEASYPRINT:
            return PdfRenderer(folders, STYLESHEETS, generated)
        from site_builder.rendering.pdf.typst.renderer import TypstRenderer

        name = logo_name(self._site)
        logo = files[name].read_bytes() if name in files else generated.get(name, b"")
        return TypstRenderer(font_files(folders), brand_colours(self._site), name, logo)
