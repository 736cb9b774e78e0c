"""The baseline: converts a folder's HTML files with plain WeasyPrint, without tags or PDF/A."""

import sys
from pathlib import Path

from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration

for path in sorted(Path(sys.argv[1]).glob("*.html")):
    fonts = FontConfiguration()
    styles = [
        CSS(path.with_name(f"{n}.css"), font_config=fonts) for n in ("base", "brand", "print")
    ]
    HTML(path).write_pdf(path.with_suffix(".pdf"), stylesheets=styles, font_config=fonts)
