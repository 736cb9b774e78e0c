"""Redraws stationery with Typst, so that it conforms to PDF/A however its file was made.

That turns CMYK into RGB, and a PDF's text into outlines.
"""

import io
import json
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst
from PIL import Image, ImageChops

from site_builder.language import _
from site_builder.model.problems import ContentError, quoted
from site_builder.model.site import Stationery
from site_builder.rendering.pdf.clear_area import PIXELS_PER_MM
from site_builder.rendering.pdf.images import checked_image

_PAGE = b"""
#set text(font: json(bytes(sys.inputs.fonts)))
#let picture = image(sys.inputs.file, width: 100%, height: 100%, fit: "stretch")
#set page(width: 210mm, height: 297mm, background: picture)
"""
_PRINT_PPI = 300
# Two drawings are alike if no patch of 2 mm differs by more than this in a colour, out of 255.
_MAX_DIFFERENCE = 40


def redrawn(
    stationery: Stationery, fonts: Sequence[tuple[str, bytes]]
) -> tuple[bytes, Image.Image]:
    """Return the stationery as a PDF/A page, and as a picture to be measured."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        drawer = _Drawer(Path(folder), fonts)
        suffix, data = stationery.suffix, checked_image(stationery.data)
        try:
            picture = drawer.picture(suffix, data)
            if suffix == ".pdf":  # Typst places no PDF in a PDF/A, but converts one
                pdf = drawer.pdf(".svg", drawer.draw(suffix, data, format="svg"))
            else:
                pdf = drawer.pdf(suffix, data)
            if suffix in (".pdf", ".svg") and not _alike(picture, drawer.picture(".pdf", pdf)):
                # Some patterns and blends do not survive as vectors.
                pdf = drawer.pdf(".png", drawer.draw(suffix, data, format="png", ppi=_PRINT_PPI))
        except typst.TypstError as error:
            raise ContentError.at(
                stationery.location,
                _(
                    "The letterhead {name} cannot be drawn ({reason}).",
                    name=quoted(stationery.name),
                    reason=error.message,
                ),
                _("Export it again with its text as outlines, or as a PNG."),
            ) from None
    return pdf, picture


def _alike(first: Image.Image, second: Image.Image) -> bool:
    difference = ImageChops.difference(*(p.reduce(2 * PIXELS_PER_MM) for p in (first, second)))
    return max(difference.tobytes()) <= _MAX_DIFFERENCE


class _Drawer:
    """Draws a file on a page of A4. Typst reads nothing outside `folder`."""

    def __init__(self, folder: Path, fonts: Sequence[tuple[str, bytes]]) -> None:
        self._folder = folder
        for name, data in (*fonts, ("page.typ", _PAGE)):
            (folder / name).write_bytes(data)
        self._book = typst.Fonts(False, False, [folder])
        families = {Path(font.path or "").name: font.family for font in self._book.fonts()}
        self._families = json.dumps([families[name] for name, _data in fonts if name in families])

    def draw(self, suffix: str, data: bytes, **options: Any) -> bytes:
        (file := self._folder / f"stationery{suffix}").write_bytes(data)
        page = self._folder / "page.typ"
        compiler = typst.Compiler(page, self._folder, self._book, ignore_system_fonts=True)
        drawn = compiler.compile(sys_inputs={"file": file.name, "fonts": self._families}, **options)
        assert isinstance(drawn, bytes)
        return drawn

    def pdf(self, suffix: str, data: bytes) -> bytes:
        return self.draw(suffix, data, pdf_standards=["a-3b"], timestamp=0)

    def picture(self, suffix: str, data: bytes) -> Image.Image:
        png = self.draw(suffix, data, format="png", ppi=PIXELS_PER_MM * 25.4)
        return Image.open(io.BytesIO(png)).convert("RGB")
