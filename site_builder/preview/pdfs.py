"""PDFs that are rendered on demand, and kept until their source changes."""

from collections import OrderedDict
from threading import Lock

from site_builder.model.site import Site
from site_builder.rendering.pdf.engines import EngineChoice
from site_builder.rendering.pdf.log import PdfWarnings, collect_warnings
from site_builder.rendering.sheet_pdf import PdfSource, SheetPrinter
from site_builder.rendering.theme import Theme

_MAX_CACHED = 100


class PdfCache:
    """Holds the latest PDFs. It must be replaced when engine, static files or branding change."""

    def __init__(self, theme: Theme, site: Site, choice: EngineChoice) -> None:
        self.choice = choice
        self._printer = SheetPrinter(theme, site, choice.engine)
        self._cached: OrderedDict[PdfSource, tuple[bytes, PdfWarnings]] = OrderedDict()
        self._rendering = Lock()

    def pdf(self, source: PdfSource) -> tuple[bytes, PdfWarnings]:
        if cached := self._cached.get(source):
            return cached
        with self._rendering:  # a PDF viewer may ask twice at once
            if source not in self._cached:
                with collect_warnings() as warnings:
                    pdf = self._printer.pdf(source)
                self._cached[source] = pdf, warnings
            if len(self._cached) > _MAX_CACHED:
                self._cached.popitem(last=False)
            return self._cached[source]
