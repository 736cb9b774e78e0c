"""Reads `letterhead` in site.yaml, and checks that its files are one page of A4."""

import io
import re
from collections.abc import Callable
from functools import lru_cache
from xml.etree import ElementTree

from site_builder.language import N_, translate
from site_builder.loading.fields import Fields
from site_builder.loading.pictures import require_whole_picture
from site_builder.loading.shapes import Either, Record, Value
from site_builder.loading.values import FILLED_TEXT, NUMERIC, read_whole
from site_builder.model.problems import ContentError, Location, quoted
from site_builder.model.site import A4, Letterhead, Stationery

ReadFile = Callable[[str, Location], bytes]
Size = tuple[float, float]

_PLAIN_PAPER = "none"
_MM_PER_POINT = 25.4 / 72
_SIZE_TOLERANCE_MM, _RATIO_TOLERANCE = 3, 0.02
_SVG_UNITS = {"": 1, "px": 1, "pt": 4 / 3, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4}
_OUTSIDE_IN_CSS = re.compile(r"""@import|url\(\s*+["']?+\s*+(?!#|data:)""", re.IGNORECASE)

_MARGIN = Value(
    N_("a number"), lambda text: read_whole(text.removesuffix("mm").strip(), 0, 150), NUMERIC
)
_PAGE_KEYS = {
    "file": (FILLED_TEXT, "One page of A4 in content/, as PDF, SVG, PNG or JPEG."),
    "top": (_MARGIN, "The millimetres to keep clear at the top. Default: as the file needs."),
    "bottom": (_MARGIN, "The millimetres to keep clear at the bottom."),
}
_FOLLOWING = Record(N_("the following pages"), _PAGE_KEYS, required=("file",))
LETTERHEAD = Either(
    FILLED_TEXT,
    map=Record(
        N_("the letterhead"),
        {
            **_PAGE_KEYS,
            "left": (_MARGIN, "The left margin of all pages, in millimetres."),
            "right": (_MARGIN, "The right margin of all pages, in millimetres."),
            "following": (
                Either(FILLED_TEXT, map=_FOLLOWING),
                "Another file for the following pages, or none for plain paper.",
            ),
        },
        required=("file",),
    ),
)


class _Unsuitable(Exception):
    """Holds a message with the placeholder `name`, a cure, and other values for the message."""

    def __init__(self, message: str, cure: str, **values: object) -> None:
        self.message, self.cure, self.values = message, cure, values


def read_letterhead(site: Fields, read_file: ReadFile) -> Letterhead | None:
    if (first := _stationery(site, "letterhead", read_file)) is None:
        return None
    if isinstance(keys := site.value("letterhead"), str):
        return Letterhead(first, first)
    following: Stationery | None = first
    if "following" in keys:
        is_plain = str(keys.value("following")).lower() == _PLAIN_PAPER
        following = None if is_plain else _stationery(keys, "following", read_file)
    return Letterhead(first, following, keys.value("left"), keys.value("right"))


def _stationery(fields: Fields, key: str, read_file: ReadFile) -> Stationery | None:
    """Read the file and margins under `key`. Return None if it is missing or was reported."""
    name, top, bottom = fields.value(key), None, None
    if isinstance(keys := name, Fields):
        fields, key = keys, "file"
        name, top, bottom = (keys.value(part) for part in _PAGE_KEYS)
    if not name:
        return None
    where = fields.where(key)
    try:
        suffix, data = _checked(read_file(name, where))
    except _Unsuitable as error:
        message = translate(error.message).format(name=quoted(name), **error.values)
        raise ContentError.at(where, message, translate(error.cure)) from None
    return Stationery(name, suffix, data, top, bottom, where)


@lru_cache(maxsize=2)  # the preview loads site.yaml again at each change
def _checked(data: bytes) -> tuple[str, bytes]:
    """Return the suffix that the content calls for, and the content ready to be drawn."""
    if b"%PDF-" in data[:1024]:
        return ".pdf", _trimmed_pdf(data)
    if data.startswith((b"\x89PNG", b"\xff\xd8")):
        _require_a4_shape(_picture_size(data))
        return ".png" if data.startswith(b"\x89PNG") else ".jpg", data
    if b"<svg" in data[:4000].replace(b"\0", b""):
        return ".svg", _plain_svg(data)
    raise _Unsuitable(
        N_("The letterhead {name} is no PDF, SVG, PNG or JPEG file."),
        N_("Save it as one of these."),
    )


def _damaged() -> _Unsuitable:
    return _Unsuitable(
        N_("The letterhead {name} is damaged."),
        N_("Export it again from the program that made it."),
    )


def _trimmed_pdf(data: bytes) -> bytes:
    """Return the PDF without the bleed that a printer's file has around its page."""
    import pikepdf  # slow to load, and most projects have no letterhead

    encrypted = _Unsuitable(
        N_("The letterhead {name} is encrypted."),
        N_("Export it again without a password or restrictions."),
    )
    try:
        with pikepdf.open(io.BytesIO(data), attempt_recovery=False) as pdf:
            if pdf.is_encrypted:
                raise encrypted
            if not pdf.pages or pdf.check_pdf_syntax():
                raise _damaged()
            if len(pdf.pages) > 1:
                raise _Unsuitable(
                    N_("The letterhead {name} has {count} pages, and must have one."),
                    N_("Save each page as a file of its own, and name the second as 'following'."),
                    count=len(pdf.pages),
                )
            page = pdf.pages[0]
            box = pikepdf.Rectangle(page.trimbox)
            scale = float(page.obj.get("/UserUnit", 1)) * _MM_PER_POINT
            size = box.width * scale, box.height * scale
            _require_a4(size[::-1] if int(page.obj.get("/Rotate", 0)) % 180 else size)
            page.mediabox = page.cropbox = box.as_array()
            pdf.save(trimmed := io.BytesIO(), deterministic_id=True)
    except pikepdf.PasswordError:
        raise encrypted from None
    except (pikepdf.PdfError, RuntimeError, TypeError, ValueError):
        raise _damaged() from None
    return trimmed.getvalue()


def _require_a4(size: Size) -> None:
    if any(abs(side - wanted) > _SIZE_TOLERANCE_MM for side, wanted in zip(size, A4, strict=True)):
        raise _Unsuitable(
            N_("The letterhead {name} measures {width} × {height} mm, and is not upright A4."),
            N_("Export the whole page, at 210 × 297 mm."),
            width=round(size[0]),
            height=round(size[1]),
        )


def _require_a4_shape(size: Size) -> None:
    """A picture is scaled to the page, so only its proportions count."""
    width, height = size
    if abs(width * A4[1] - height * A4[0]) >= _RATIO_TOLERANCE * height * A4[0]:
        raise _Unsuitable(
            N_("The letterhead {name} has the proportions {width} × {height}, not those of A4."),
            N_("Export the whole page, at 210 × 297 mm."),
            width=f"{width:.4g}" if width < 1000 else round(width),
            height=f"{height:.4g}" if height < 1000 else round(height),
        )


def _picture_size(data: bytes) -> Size:
    from PIL import Image, ImageOps

    try:
        require_whole_picture(data)
        with Image.open(io.BytesIO(data)) as picture:
            return ImageOps.exif_transpose(picture).size  # decodes all of it
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        raise _damaged() from None


def _plain_svg(data: bytes) -> bytes:
    """Return the SVG in UTF-8. Refuse what would be missing from the PDF without a word."""
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError):
        raise _damaged() from None
    for element in root.iter():
        if _reaches_outside(element):
            raise _Unsuitable(
                N_("The letterhead {name} holds a script, or refers to another file."),
                N_("Export it as a plain SVG with its pictures embedded, or as a PDF."),
            )
    _require_a4_shape(_svg_size(root))
    return bytes(ElementTree.tostring(root, "utf-8"))


def _reaches_outside(element: ElementTree.Element) -> bool:
    tag = element.tag.rpartition("}")[2]
    for name, value in element.attrib.items():
        is_reference = name.rpartition("}")[2] == "href" and tag != "a"
        is_outside = is_reference and not value.strip().startswith(("#", "data:"))
        if is_outside or name.startswith("on") or _OUTSIDE_IN_CSS.search(value):
            return True
    return tag == "script" or (tag == "style" and bool(_OUTSIDE_IN_CSS.search(element.text or "")))


def _svg_size(root: ElementTree.Element) -> Size:
    number = r"(\d{1,9}(?:\.\d+)?)"
    width, height = (
        re.fullmatch(rf"{number}\s*({'|'.join(_SVG_UNITS)})", root.get(side, "").strip())
        for side in ("width", "height")
    )
    if width and height:
        scale = _SVG_UNITS[height[2]] / _SVG_UNITS[width[2]]
        return float(width[1]), float(height[1]) * scale
    box = re.search(rf"{number}[\s,]+{number}\s*$", root.get("viewBox", "")[-100:])
    return (float(box[1]), float(box[2])) if box else (0, 0)
