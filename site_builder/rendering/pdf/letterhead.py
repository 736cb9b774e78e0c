"""Puts the utility's stationery behind the pages of a PDF, whichever engine has set them."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from pikepdf import Name, Pdf

from site_builder.language import _
from site_builder.model.problems import ContentError, quoted
from site_builder.model.site import Letterhead, Stationery
from site_builder.rendering.pdf import clear_area
from site_builder.rendering.pdf.clear_area import Margins, clear_margins
from site_builder.rendering.pdf.page_frame import FOOTER_HEIGHT, HEADER_HEIGHT, PageFrame
from site_builder.rendering.pdf.redrawing import redrawn
from site_builder.rendering.pdf.rewriting import opened, written

_PLAIN = PageFrame()
_LEAST = Margins(
    _PLAIN.top - HEADER_HEIGHT, _PLAIN.right, _PLAIN.bottom - FOOTER_HEIGHT, _PLAIN.left
)
# Stationery that needs this much room is taken to name the utility there.
_HEADER_FROM, _FOOTER_FROM = 20, 15
_FORM = Name("/Stationery")


@dataclass(frozen=True)
class Backgrounds:
    """One-page PDFs for the first and the following pages. An empty one is plain paper."""

    first: bytes
    following: bytes
    frame: PageFrame

    def put_behind(self, pdf: bytes) -> bytes:
        sources = {
            data: Pdf.open(io.BytesIO(data)) for data in {self.first, self.following} if data
        }
        with opened(pdf) as document:
            forms = {}
            for number, page in enumerate(document.pages):
                if not (data := self.following if number else self.first):
                    continue
                if data not in forms:
                    forms[data] = document.copy_foreign(sources[data].pages[0].as_form_xobject())
                page.add_resource(forms[data], Name.XObject, _FORM)
                page.contents_add(b"/Artifact BMC q %s Do Q EMC\n" % _FORM.unparse(), prepend=True)
            return written(document)


@lru_cache(maxsize=1)
def backgrounds(letterhead: Letterhead, fonts: tuple[tuple[str, bytes], ...]) -> Backgrounds:
    """Redraw and measure the stationery. `fonts`, as names and contents, are for an SVG's text."""
    first_pdf, first = _prepared(letterhead.first, letterhead, fonts)
    later_pdf, later = b"", _LEAST
    if letterhead.following == letterhead.first:
        later_pdf, later = first_pdf, first
    elif letterhead.following:
        later_pdf, later = _prepared(letterhead.following, letterhead, fonts)
    sides = (first, later) if later_pdf else (first,)
    frame = PageFrame(
        left=max(margins.left for margins in sides),
        right=max(margins.right for margins in sides),
        first_top=max(first.top, _PLAIN.first_top),
        first_bottom=max(first.bottom, later.bottom) + FOOTER_HEIGHT,
        top=later.top + HEADER_HEIGHT,
        bottom=later.bottom + FOOTER_HEIGHT,
        own_letterhead=first.top < _HEADER_FROM,
        first_names_publisher=first.bottom < _FOOTER_FROM,
        names_publisher=later.bottom < _FOOTER_FROM,
    )
    return Backgrounds(first_pdf, later_pdf, frame)


def _prepared(
    stationery: Stationery, letterhead: Letterhead, fonts: Sequence[tuple[str, bytes]]
) -> tuple[bytes, Margins]:
    pdf, picture = redrawn(stationery, fonts)
    sides = {
        "top": stationery.top,
        "right": letterhead.right,
        "bottom": stationery.bottom,
        "left": letterhead.left,
    }
    stated = {side: margin for side, margin in sides.items() if margin is not None}
    margins = clear_margins(picture, _LEAST, stated)
    if not margins.leave_room:
        raise ContentError.at(
            stationery.location,
            _(
                "The letterhead {name} leaves {width} × {height} mm free, and a sheet needs "
                "{least_width} × {least_height} mm.",
                name=quoted(stationery.name),
                width=max(margins.size[0], 0),
                height=max(margins.size[1], 0),
                least_width=clear_area.MIN_WIDTH,
                least_height=clear_area.MIN_HEIGHT,
            ),
            _("State smaller margins as 'top', 'bottom', 'left' and 'right', beside 'file'."),
        )
    return pdf, margins
