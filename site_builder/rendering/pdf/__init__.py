"""Makes PDF/A-3a and PDF/UA-1 files. An engine is imported only when a renderer is created."""

from site_builder.rendering.pdf.weasy.renderer import PdfRenderer
from site_builder.rendering.pdf.weasy.support import require_pdf_support

__all__ = ["PdfRenderer", "require_pdf_support"]
