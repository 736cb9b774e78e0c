"""Prepares pictures for PDF/A."""

import io

from PIL import Image, ImageOps

from site_builder.language import _
from site_builder.model.problems import NOWHERE, Problem, quoted

RASTER_SIGNATURES = (b"\xff\xd8\xff", b"\x89PNG", b"GIF8")


def checked_image(content: bytes) -> bytes:
    """Verify a raster image and convert CMYK to RGB. Other content is returned unchanged."""
    if not content.startswith(RASTER_SIGNATURES):
        return content
    with Image.open(io.BytesIO(content)) as image:
        if image.mode != "CMYK":
            image.verify()
            return content
        # A printer's logo is often CMYK, which PDF/A forbids beside our sRGB output intent.
        return upright_rgb(image)


def upright_rgb(image: Image.Image) -> bytes:
    """Return the image as an RGB JPEG, turned as its EXIF data says."""
    converted = io.BytesIO()
    ImageOps.exif_transpose(image).convert("RGB").save(converted, "JPEG", quality=95)
    return converted.getvalue()


def broken_picture(name: str) -> Problem:
    message = _("The picture {name} cannot be drawn in the PDF.", name=quoted(name))
    return Problem(NOWHERE, message, _("Save it again as a plain SVG, a PNG or a JPEG."))
