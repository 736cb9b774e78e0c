"""A sheet as a PDF that carries its own calculation."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from site_builder.model.site import Site
from site_builder.pricing.figures import Figures
from site_builder.rendering.branding import brand_files, logo_name
from site_builder.rendering.pdf import PdfRenderer
from site_builder.rendering.stored import to_json
from site_builder.rendering.theme import Theme
from site_builder.sheets.document import Sheet

ATTACHMENT_NAME = "preisberechnung.json"
ATTACHMENT_FORMAT = 1
STYLESHEETS = ("base.css", "brand.css", "print.css")


@dataclass(frozen=True)
class Attachment:
    """Formulas, inputs and results, from which `verify` recomputes the prices."""

    format: int
    publisher: str
    tariff_name: str
    title: str
    version: int
    draft: bool
    figures: Figures


@dataclass(frozen=True)
class PdfSource:
    """With the theme's static files and the branding, all that a PDF's bytes depend on."""

    html: str
    attachment: bytes
    stand: date


class SheetPrinter:
    def __init__(self, theme: Theme, site: Site) -> None:
        self._theme, self._site = theme, site

    def source(self, sheet: Sheet) -> PdfSource:
        html = self._theme.render("sheet-pdf.html", sheet=sheet, logo=logo_name(self._site))
        attachment = Attachment(
            ATTACHMENT_FORMAT,
            sheet.publisher.name,
            sheet.tariff_name,
            sheet.title,
            sheet.version,
            sheet.draft,
            sheet.figures,
        )
        return PdfSource(html, to_json(attachment), sheet.stand)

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
