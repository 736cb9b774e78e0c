"""Turns a sheet into a PDF, with its calculation attached."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from site_builder.model.site import Site
from site_builder.rendering.branding import brand_files, logo_name
from site_builder.rendering.pdf import PdfRenderer
from site_builder.rendering.theme import Theme
from site_builder.sheets.document import Sheet

ATTACHMENT_NAME = "preisberechnung.json"
STYLESHEETS = ("base.css", "brand.css", "print.css")


@dataclass(frozen=True)
class PdfSource:
    """Everything that determines a PDF's bytes, apart from static files and branding."""

    html: str
    attachment: bytes
    stand: date


class SheetPrinter:
    def __init__(self, theme: Theme, site: Site) -> None:
        self._theme, self._site = theme, site

    def html(self, sheet: Sheet) -> str:
        return self._theme.render("sheet-pdf.html", sheet=sheet, logo=logo_name(self._site))

    def source(self, sheet: Sheet, attachment: bytes) -> PdfSource:
        return PdfSource(self.html(sheet), attachment, sheet.stand)

    @cached_property
    def _renderer(self) -> PdfRenderer:
        files = self._theme.static_files()
        own = {name: data for name, data in brand_files(self._site).items() if name not in files}
        return PdfRenderer(self._theme.static_folders, STYLESHEETS, own)

    def pdf(self, source: PdfSource) -> bytes:
        return self._renderer.render(
            source.html,
            stand=source.stand,
            attachment=source.attachment,
            attachment_name=ATTACHMENT_NAME,
        )
