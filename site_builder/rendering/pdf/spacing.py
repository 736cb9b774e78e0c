"""Chooses a spacing with which the last page is not nearly empty."""

from collections.abc import Callable
from typing import TypeVar

Layout = TypeVar("Layout")

_SPACINGS = ("", "tight", "loose")
_MIN_LAST_PAGE_FILL = 0.2


def best_layout(lay_out: Callable[[str], tuple[Layout, int, float]]) -> Layout:
    """Try the spacings in turn, and return the first good layout, or else the best.

    `lay_out` returns a layout, its number of pages, and the filled fraction of its last page.
    """
    attempts = []
    for spacing in _SPACINGS:
        layout, pages, fill = lay_out(spacing)
        if pages == 1 or fill >= _MIN_LAST_PAGE_FILL:
            return layout
        attempts.append((fill, layout))
    return max(attempts, key=lambda attempt: attempt[0])[1]
