"""Stationery in each format: a green band of 30 mm at the top, and a red one of 20 mm below."""

import io

import pikepdf
from PIL import Image, ImageDraw

from tests.support.pdf_layout import MM

BANDS = (
    '<rect width="210" height="30" fill="#00a000"/>'
    '<rect y="277" width="210" height="20" fill="#ff0000"/>'
)
# As a printer would deliver it: CMYK, transparency and a font that is not embedded.
_CONTENT = b"""%.4f 0 0 %.4f 0 0 cm
1 0 1 0 k 0 267 210 30 re f  0 1 1 0 k 0 0 210 20 re f
/Pale gs 0 0 0 1 k BT /F 8 Tf 110 278 Td (Briefkopf) Tj ET"""


def svg(body=BANDS, size='viewBox="0 0 210 297"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{body}</svg>'.encode()


def picture(kind="PNG", mode="RGB", size=(420, 594)):
    image = Image.new("RGBA", size, (255, 255, 255, 0))
    ImageDraw.Draw(image).rectangle((0, 0, 420, 59), "#00a000")
    ImageDraw.Draw(image).rectangle((0, 554, 420, 594), "#ff0000")
    image.convert(mode).save(file := io.BytesIO(), kind)
    return file.getvalue()


def pdf(size=(210, 297), pages=1, bleed=0, **saving):
    document = pikepdf.new()
    for _ in range(pages):
        page = document.add_blank_page(page_size=[side * MM for side in size])
        page.trimbox = page.mediabox
        page.mediabox = [edge * MM for edge in (-bleed, -bleed, size[0] + bleed, size[1] + bleed)]
        page.Resources = pikepdf.Object.parse(
            b"<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>"
            b"/ExtGState<</Pale<</ca 0.5>>>>>>"
        )
        page.Contents = document.make_stream(_CONTENT % (MM, MM))
    document.save(file := io.BytesIO(), **(saving or {"deterministic_id": True}))
    return file.getvalue()
