"""HTML to PDF/A-3a and PDF/UA-1. WeasyPrint is imported only when a renderer is made."""

from site_builder.rendering.pdf.renderer import PdfRenderer
from site_builder.rendering.pdf.support import require_pdf_support

__all__ = ["PdfRenderer", "require_pdf_support"]
