"""Draws the logo as a PNG, as python-docx places no SVG."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import typst

from site_builder.model.problems import ContentError
from site_builder.model.site import Site
from site_builder.rendering.branding import logo_name
from site_builder.rendering.pdf.images import broken_picture
from site_builder.rendering.pdf.typst.pictures import as_svg

_PAGE = b"""#set page(width: auto, height: auto, margin: 0pt, fill: none)
#image(bytes(sys.inputs.logo), format: "svg", height: 16mm)"""


def logo_png(site: Site, fonts: Sequence[Path]) -> bytes:
    """Return nothing if the site has no logo. `fonts` are font files for an SVG's text."""
    if not site.logo:
        return b""
    name = logo_name(site)
    # An SVG may name other files. With an empty folder as the root, none can be read.
    with TemporaryDirectory(ignore_cleanup_errors=True) as root:
        page = Path(root, "logo.typ")
        page.write_bytes(_PAGE)
        book = typst.Fonts(False, False, list(dict.fromkeys(font.parent for font in fonts)))
        compiler = typst.Compiler(page, Path(root), book, ignore_system_fonts=True)
        try:
            inputs = {"logo": as_svg(name, site.logo.data)}
            png = compiler.compile(sys_inputs=inputs, format="png", ppi=400)
        except typst.TypstError:
            raise ContentError([broken_picture(name)]) from None
    assert isinstance(png, bytes)
    return png
