"""Finds the part of a page of stationery that is free for text."""

from dataclasses import dataclass, replace

from PIL import Image, ImageChops, ImageStat

from site_builder.model.site import A4

PIXELS_PER_MM = 4
MIN_WIDTH, MIN_HEIGHT = 125, 140
_GAP = 4  # between the stationery's ink and ours
# How far a colour must be from the paper's to count as ink. The second lets a pale watermark pass.
_CONTRASTS = (10, 70)
# A column beside the text is looked for at these heights, clear of any header or footer.
_MIDDLE_BAND = (120, 190)


@dataclass(frozen=True)
class Margins:
    """In millimetres from the edges of the paper."""

    top: int
    right: int
    bottom: int
    left: int

    @property
    def size(self) -> tuple[int, int]:
        return A4[0] - self.left - self.right, A4[1] - self.top - self.bottom

    @property
    def leave_room(self) -> bool:
        return self.size[0] >= MIN_WIDTH and self.size[1] >= MIN_HEIGHT


def clear_margins(page: Image.Image, least: Margins, stated: dict[str, int]) -> Margins:
    """Return the `stated` margins, and for the other sides those that keep clear of the ink."""
    contrast = _contrast_with_paper(page)
    for threshold in _CONTRASTS:
        ink = contrast.point([255 * (level > threshold) for level in range(256)])
        if (margins := _around_middle(ink, least, stated)).leave_room:
            break
    return margins


def _contrast_with_paper(page: Image.Image) -> Image.Image:
    paper = tuple(ImageStat.Stat(page).median)
    red, green, blue = ImageChops.difference(page, Image.new("RGB", page.size, paper)).split()
    return ImageChops.lighter(ImageChops.lighter(red, green), blue)


def _around_middle(ink: Image.Image, least: Margins, stated: dict[str, int]) -> Margins:
    width, height = A4
    upper, lower = _MIDDLE_BAND
    left = _reach(ink, (0, upper, width // 2, lower), 2)
    right = _reach(ink, (width // 2, upper, width, lower), 0)
    sides = replace(
        least, **{"left": max(least.left, left), "right": max(least.right, right)} | stated
    )
    start, end = sides.left, max(width - sides.right, sides.left + 1)
    top = _reach(ink, (start, 0, end, height // 2), 3)
    bottom = _reach(ink, (start, height // 2, end, height), 1)
    return replace(
        sides, **{"top": max(least.top, top), "bottom": max(least.bottom, bottom)} | stated
    )


def _reach(ink: Image.Image, box: tuple[int, int, int, int], edge: int) -> int:
    """Return the margin that clears the ink in `box`, whose inner edge is `box[edge]`."""
    left, top, right, bottom = (side * PIXELS_PER_MM for side in box)
    if (found := ink.crop((left, top, right, bottom)).getbbox()) is None:
        return 0
    position = box[edge % 2] + found[edge] / PIXELS_PER_MM
    return round(position if edge >= 2 else A4[edge] - position) + _GAP
