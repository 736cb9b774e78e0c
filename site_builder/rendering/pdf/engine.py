"""The steps from HTML to a finished PDF."""

from collections.abc import Sequence
from datetime import date, datetime, time
from urllib.parse import quote
from xml.etree.ElementTree import Element

import pydyf
from weasyprint import CSS, HTML, Attachment, Document
from weasyprint.css.counters import CounterStyle

from site_builder.model.problems import NOWHERE, ContentError, quoted
from site_builder.rendering.pdf.characters import TextFitter, characters_of, describe
from site_builder.rendering.pdf.finishing import complete_metadata, finish
from site_builder.rendering.pdf.internals import (
    filled_share,
    fonts_without_the_systems,
    read_structure,
    reuse_pictures,
)
from site_builder.rendering.pdf.messages import ADD_A_FONT, LOG, reporting
from site_builder.rendering.pdf.resources import BASE_URL, ThemeFiles
from site_builder.rendering.pdf.tagging import add_tags

# Level A and PDF/UA follow from our own tags and metadata.
_VARIANT = "pdf/a-3b"
_SPACINGS = ("", "tight", "loose")
_NEARLY_EMPTY = 0.2
_LINKS_THAT_WORK = ("#", "https://", "http://", "mailto:", "tel:")


class Engine:
    def __init__(self, files: ThemeFiles, stylesheets: Sequence[str]) -> None:
        self._files = files
        self._pictures: dict[str, object] = {}
        self._shared = {"font_config": fonts_without_the_systems(), "counter_style": CounterStyle()}
        with reporting(files):
            self._stylesheets = [
                CSS(url=BASE_URL + quote(name), url_fetcher=files, **self._shared)
                for name in stylesheets
            ]
        if not files.fonts:
            raise ContentError.at(
                NOWHERE,
                f"The PDF has no font: {' and '.join(stylesheets)} load none.",
                "Add a rule such as @font-face { font-family: 'Preisblatt Sans'; "
                "src: url(fonts/sans-regular.ttf) }.",
            )
        self._characters = characters_of(files.fonts.values())

    def render(self, text: str, stand: date, attachment: bytes, attachment_name: str) -> bytes:
        html = HTML(string=text, base_url=BASE_URL, url_fetcher=self._files)
        _settle_links(html.etree_element)
        fitter = TextFitter(self._characters)
        fitter.fit_tree(html.etree_element)
        midnight = datetime.combine(stand, time())
        data = Attachment(
            string=attachment,
            url_fetcher=self._files,
            name=attachment_name,
            description="Formeln, Eingangswerte und Ergebnisse dieses Preisblatts",
            created=midnight,
            modified=midnight,
            relationship="Data",
        )
        try:
            with reporting(self._files):
                document = self._laid_out(html)
                complete_metadata(document, stand)
                pdf = _write(document, html.etree_element, data)
        finally:
            # At once, or the dead layout outlives the next collection and piles up.
            reuse_pictures(self._pictures)
        if fitter.missing:
            LOG.warning(
                "The PDF %s shows %s for each character that its fonts lack: %s. %s",
                quoted(document.metadata.title),
                fitter.stand_in,
                ", ".join(map(describe, sorted(fitter.missing)[:10])),
                ADD_A_FONT,
            )
        return pdf

    def _laid_out(self, html: HTML) -> Document:
        """Sets the text closer, or else wider, rather than leave a few lines on a last page."""
        attempts = []
        for spacing in _SPACINGS:
            html.etree_element.set("data-spacing", spacing)
            document = html.render(
                stylesheets=self._stylesheets,
                pdf_variant=_VARIANT,
                cache=self._pictures,
                **self._shared,
            )
            if len(document.pages) == 1 or filled_share(document.pages[-1]) >= _NEARLY_EMPTY:
                return document
            attempts.append(document)
        return max(attempts, key=lambda attempt: filled_share(attempt.pages[-1]))


def _write(document: Document, html: Element, attachment: Attachment) -> bytes:
    structure = read_structure(document, html)

    def finisher(document: Document, pdf: pydyf.PDF) -> None:
        add_tags(pdf, structure)
        finish(document, pdf)

    return bytes(
        document.write_pdf(finisher=finisher, attachments=[attachment], pdf_variant=_VARIANT)
    )


def _settle_links(html: Element) -> None:
    """A relative link leads nowhere from a PDF, so it stays as plain text."""
    for element in html.iter():
        if "attachment" in element.get("rel", "").lower().split():
            raise ContentError.at(
                NOWHERE,
                f"The template attaches {quoted(element.get('href', ''))} to the PDF, "
                "which carries no file but its own data.",
                'Remove rel="attachment".',
            )
        if element.tag == "a":
            target = element.get("href", "").strip().lower()
            if target == "#" or not target.startswith(_LINKS_THAT_WORK):
                element.attrib.pop("href", None)
