"""PDFs that are rendered on demand, and kept until their source changes."""

from collections import OrderedDict
from threading import Lock

from site_builder.model.site import Site
from site_builder.rendering.sheet_pdf import PdfSource, SheetPrinter
from site_builder.rendering.theme import Theme

_MAX_KEPT = 100


class PdfCache:
    """For one state of the static files and the branding."""

    def __init__(self, theme: Theme, site: Site) -> None:
        self._printer = SheetPrinter(theme, site)
        self._kept: OrderedDict[PdfSource, bytes] = OrderedDict()
        self._rendering = Lock()

    def pdf(self, source: PdfSource) -> bytes:
        if kept := self._kept.get(source):
            return kept
        with self._rendering:  # a PDF viewer may ask twice at once
            if source not in self._kept:
                self._kept[source] = self._printer.pdf(source)
            if len(self._kept) > _MAX_KEPT:
                self._kept.popitem(last=False)
            return self._kept[source]
