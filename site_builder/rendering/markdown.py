"""Converts Markdown to safe HTML. Raw HTML, dates and multiplication signs stay plain text."""

import re
import threading
from functools import lru_cache
from xml.etree.ElementTree import Element

import nh3
from markdown import Markdown
from markdown.inlinepatterns import SimpleTextInlineProcessor
from markdown.treeprocessors import Treeprocessor
from markupsafe import Markup

from site_builder.model.addresses import encode_url
from site_builder.model.invisible import visible
from site_builder.rendering import addresses
from site_builder.sheets.german import MONTHS

_DATE_WORDS = "|".join([*MONTHS, *(name[:3] for name in MONTHS), "Sept", "Quartal", "Halbjahr"])
_LEADING_DATE = re.compile(
    rf"^( {{0,3}}[0-9]{{1,2}})\.(?= +(?:(?:{_DATE_WORDS})\b|[0-9]{{1,2}}\.))", re.M
)
_MULTIPLICATION = r"((?<=[\w)\]%])\*(?=[\w(\[]))"
_MARKS = re.compile(r"[\[\]`*_<(]")
# Python-Markdown takes quadratic time on a paragraph full of marks that never close.
_MAX_MARKS_IN_A_PARAGRAPH = 600
_TAGS = {
    *("p", "br", "hr", "a", "em", "strong", "code", "pre", "blockquote", "ul", "ol", "li"),
    *("h2", "h3", "h4", "h5", "h6", "table", "thead", "tbody", "tr", "th", "td"),
}
_SAFE_ADDRESS = re.compile(r"(https?://|mailto:|tel:)\S+|[\w./#?=&%-]+", re.I)
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_converters = threading.local()


class _Placement(Treeprocessor):
    """Fits heading levels and links to the page that the text is placed in."""

    level, root = 2, ""

    def run(self, root: Element) -> None:
        headings = [element for element in root.iter() if re.fullmatch(r"h[1-6]", element.tag)]
        open_levels: list[str] = []
        for heading in headings:
            open_levels = [tag for tag in open_levels if tag < heading.tag] + [heading.tag]
            heading.tag = f"h{min(self.level + len(open_levels) - 1, 6)}" if self.level else "p"
        # Images become links, so that a page loads nothing from other sites.
        for image in root.iter("img"):
            image.tag, image.text = "a", image.get("alt") or image.get("src")
            image.attrib = {"href": image.get("src", "")}
        for link in root.iter("a"):
            address = link.get("href", "")
            if page := re.fullmatch(r"(?:\.\./pages/|pages/)?([^/:]+)\.md", address):
                link.set("href", self.root + addresses.page(page[1]))
            elif address.startswith("static/"):
                link.set("href", self.root + address)


def _converter() -> tuple[Markdown, _Placement]:
    if not hasattr(_converters, "pair"):
        converter = Markdown(extensions=["tables", "sane_lists"], output_format="html")
        converter.preprocessors.deregister("html_block")
        converter.inlinePatterns.deregister("html")
        converter.inlinePatterns.register(SimpleTextInlineProcessor(_MULTIPLICATION), "times", 75)
        placement = _Placement()
        converter.treeprocessors.register(placement, "placement", 5)
        _converters.pair = (converter, placement)
    pair: tuple[Markdown, _Placement] = _converters.pair
    return pair


def _safe_attribute(_tag: str, name: str, value: str) -> str | None:
    unsafe = name == "href" and (value.startswith("//") or not _SAFE_ADDRESS.fullmatch(value))
    return None if unsafe else encode_url(visible(value)) if name == "href" else value


@lru_cache(maxsize=1024)
def markdown_html(text: str, level: int = 2, root: str = "") -> Markup:
    """Convert Markdown, giving its first heading `level`. Level 0 makes headings paragraphs.

    `root` leads to the site's root, for links to `agb.md` or `static/…`.
    """
    plain = Markup().join(Markup("<p>{}</p>").format(part) for part in text.split("\n\n"))
    if any(len(_MARKS.findall(part)) > _MAX_MARKS_IN_A_PARAGRAPH for part in text.split("\n\n")):
        return plain
    converter, placement = _converter()
    placement.level, placement.root = level, root
    try:
        html = converter.reset().convert(_LEADING_DATE.sub(r"\1\\.", text))
    except RecursionError:
        del _converters.pair
        return plain
    attributes = {"a": {"href"}, "ol": {"start"}}
    html = nh3.clean(
        html, tags=_TAGS, attributes=attributes, attribute_filter=_safe_attribute, link_rel=None
    )
    # Only now have entities such as &#x202E; become characters.
    return Markup(visible(_CONTROLS.sub("", html)))
