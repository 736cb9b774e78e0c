"""Chooses a spacing with which the last page is not nearly empty."""

from collections.abc import Callable
from typing import TypeVar

Layout = TypeVar("Layout")

_MIN_LAST_PAGE_FILL = 0.2
# Tight spacing gains about this fraction of each page. It is tried if that may empty the last.
_GAIN_PER_PAGE = 0.11


def best_layout(
    lay_out: Callable[[str], tuple[Layout, int, float]], one_page: bool = False
) -> Layout:
    """Return the normal layout, unless a tight one saves a page or a loose one fills the last.

    `lay_out` returns a layout, its number of pages, and the filled fraction of its last page.
    With `one_page`, smaller type is used if that makes everything fit on one page.
    """
    normal, pages, fill = lay_out("")
    if one_page and pages == 2:
        for spacing in ("tight", "dense"):
            smaller, smaller_pages, _fill = lay_out(spacing)
            if smaller_pages == 1:
                return smaller
        return normal
    if pages == 1 or fill >= _GAIN_PER_PAGE * pages:
        return normal
    tight, tight_pages, _fill = lay_out("tight")
    if tight_pages < pages:
        return tight
    if fill >= _MIN_LAST_PAGE_FILL:
        return normal
    loose, loose_pages, loose_fill = lay_out("loose")
    return loose if loose_pages == pages and loose_fill > fill else normal
