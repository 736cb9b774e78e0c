"""Chooses a spacing with which the last page is not nearly empty."""

from collections.abc import Callable
from functools import cache
from typing import TypeVar

Layout = TypeVar("Layout")

_MIN_LAST_PAGE_FILL = 0.2
# Tight spacing frees this fraction of each page: usually, and at best.
_USUAL_GAIN, BEST_GAIN = 0.075, 0.11


def best_layout(
    lay_out: Callable[[str], tuple[Layout, int, float]],
    one_page: bool = False,
    tight_first: bool = False,
) -> Layout:
    """Return the normal layout, unless a tight one saves a page or a loose one fills the last.

    `lay_out` returns a layout, its number of pages, and the filled fraction of its last page.
    With `one_page`, smaller type is used if that makes everything fit on one page.
    With `tight_first`, the tight layout is made first. If its last page is so full that the normal
    one would need another, it is returned at once, which saves the time of a second layout.
    """
    lay_out = cache(lay_out)
    if tight_first:
        tight, pages, fill = lay_out("tight")
        too_long_for_normal = 1 - fill < _USUAL_GAIN * pages
        if too_long_for_normal:
            return tight
    normal, pages, fill = lay_out("")
    if one_page and pages == 2:
        for spacing in ("tight", "dense"):
            smaller, smaller_pages, _fill = lay_out(spacing)
            if smaller_pages == 1:
                return smaller
        return normal
    if pages == 1 or fill >= BEST_GAIN * pages:
        return normal
    tight, tight_pages, _fill = lay_out("tight")
    if tight_pages < pages:
        return tight
    if fill >= _MIN_LAST_PAGE_FILL:
        return normal
    loose, loose_pages, loose_fill = lay_out("loose")
    return loose if loose_pages == pages and loose_fill > fill else normal
