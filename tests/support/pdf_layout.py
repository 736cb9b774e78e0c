"""Where a PDF's words stand on its pages, as Poppler sees it."""

import html
import re
from itertools import pairwise

from tests.support.sheets import pdf_text

MM = 72 / 25.4
_WORD = re.compile(r'<word xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.*?)</word>')


def body_words(path):
    """List each page's words as (left, top, right, bottom, text) in mm, without its margins."""
    pages = []
    for page in pdf_text(path, "-bbox").split("<page ")[1:]:
        words = [
            (*(float(n) / MM for n in box), html.unescape(text))
            for *box, text in _WORD.findall(page)
        ]
        pages.append([word for word in words if 18.5 < word[1] < 282])
    return pages


def _overlap(left, right):
    return abs(left[1] - right[1]) < 0.5 and left[0] < right[0] < left[2] - 0.5


def layout_faults(path, headings=()):
    """List clipped or overlapping text, nearly empty pages, and headings that end a page."""
    faults, pages = [], body_words(path)
    for number, words in enumerate(pages, 1):
        faults += [f"page {number}: {w[4]} is cut off" for w in words if w[0] < 19 or w[2] > 195]
        faults += [
            f"page {number}: {a[4]} runs into {b[4]}" for a, b in pairwise(words) if _overlap(a, b)
        ]
        bottom = max(word[3] for word in words)
        if len(pages) > 1 and bottom < 60:
            faults.append(f"page {number} is nearly empty")
        last_line = " ".join(word[4] for word in words if word[3] > bottom - 1)
        if last_line in headings:
            faults.append(f"page {number} ends with the heading {last_line}")
    return faults
