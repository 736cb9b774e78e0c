"""Turns a sheet into a PDF, with its calculation attached."""

import json
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Protocol

from site_builder.model.site import Site
from site_builder.rendering.branding import brand_colours, brand_files, logo_name
from site_builder.rendering.pdf.engines import TYPST, WEASYPRINT
from site_builder.rendering.pdf.typst.data import sheet_data
from site_builder.rendering.pdf.typst.fonts import font_files
from site_builder.rendering.pdf.weasy.renderer import PdfRenderer
from site_builder.rendering.print_layout import compacted
from site_builder.rendering.theme import Theme
from site_builder.sheets import captions
from site_builder.sheets.document import Sheet

ATTACHMENT_NAME = "preisberechnung.json"
STYLESHEETS = ("base.css", "brand.css", "captions.css", "print.css")
_CAPTIONS_CSS = f':root {{ --page: "{captions.PAGE} "; --page-of: " {captions.PAGE_OF} " }}'


@dataclass(frozen=True)
class PdfSource:
    """Everything that determines a PDF's bytes, apart from engine, static files and branding."""

    text: str  # HTML for WeasyPrint, JSON for Typst
    attachment: bytes
    stand: date


class _Renderer(Protocol):
    def render(
        self, text: str, /, *, stand: date, attachment: bytes, attachment_name: str
    ) -> bytes: ...


class SheetPrinter:
    """Makes sources cheaply, and loads the engine only for the first PDF."""

    def __init__(self, theme: Theme, site: Site, engine: str = WEASYPRINT) -> None:
        self._theme, self._site, self._engine = theme, site, engine

    def html(self, sheet: Sheet) -> str:
        printed = self._printed(sheet)
        return self._theme.render("sheet-pdf.html", sheet=printed, logo=logo_name(self._site))

    def source(self, sheet: Sheet, attachment: bytes) -> PdfSource:
        if self._engine == TYPST:
            return PdfSource(json.dumps(sheet_data(self._printed(sheet))), attachment, sheet.stand)
        return PdfSource(self.html(sheet), attachment, sheet.stand)

    def _printed(self, sheet: Sheet) -> Sheet:
        return replace(sheet, sections=tuple(map(compacted, sheet.sections)))

    def pdf(self, source: PdfSource) -> bytes:
        return self._renderer.render(
            source.text,
            stand=source.stand,
            attachment=source.attachment,
            attachment_name=ATTACHMENT_NAME,
        )

    @cached_property
    def _renderer(self) -> _Renderer:
        folders, files = self._theme.static_folders, self._theme.static_files()
        generated = brand_files(self._site) | {"captions.css": _CAPTIONS_CSS.encode()}
        generated = {name: data for name, data in generated.items() if name not in files}
        if self._engine == WEASYPRINT:
            return PdfRenderer(folders, STYLESHEETS, generated)
        from site_builder.rendering.pdf.typst.renderer import TypstRenderer

        name = logo_name(self._site)
        logo = files[name].read_bytes() if name in files else generated.get(name, b"")
        return TypstRenderer(font_files(folders), brand_colours(self._site), name, logo)
