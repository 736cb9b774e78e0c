"""Turns a picture into SVG text, as only text can be passed to Typst without a file."""

import base64
import io
import re
from xml.etree import ElementTree

from PIL import Image

from site_builder.model.problems import ContentError
from site_builder.rendering.pdf.images import broken_picture, checked_image, upright_rgb

_EXIF_ORIENTATION = 0x0112


def as_svg(name: str, content: bytes) -> str:
    """Return an SVG as it is, and a PNG or JPEG wrapped in one. `name` is for messages."""
    try:
        if name.endswith(".svg"):
            return _decoded(content)
        content = checked_image(content)
        image = Image.open(io.BytesIO(content))
        if image.format != "PNG" and image.getexif().get(_EXIF_ORIENTATION, 1) != 1:
            image = Image.open(io.BytesIO(content := upright_rgb(image)))
        image.load()  # Typst would leave out a damaged one without a word
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise ContentError([broken_picture(name)]) from None
    size = f'width="{image.width}" height="{image.height}"'
    media_type = "image/png" if image.format == "PNG" else "image/jpeg"
    address = f"data:{media_type};base64,{base64.b64encode(content).decode()}"
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}><image {size} href="{address}"/></svg>'


def has_size(svg: str) -> bool:
    """Return whether the SVG states a width or height. One that does not fills the room it gets."""
    root = re.search(r"<(?:\w+:)?svg\b[^>]*", svg)
    return bool(root and re.search(r"""\s(width|height)\s*=\s*["'][^"'%]+["']""", root[0]))


def _decoded(svg: bytes) -> str:
    try:
        return svg.decode("utf-8-sig")
    except UnicodeDecodeError:
        return ElementTree.tostring(ElementTree.fromstring(svg), "unicode")
