"""Lays out HTML with WeasyPrint and writes the tagged PDF."""

from collections.abc import Sequence
from datetime import date, datetime, time
from functools import partial
from urllib.parse import quote
from xml.etree.ElementTree import Element

import pydyf
from weasyprint import CSS, HTML, Attachment, Document
from weasyprint.css.counters import CounterStyle

from site_builder.language import _
from site_builder.model.problems import NOWHERE, ContentError
from site_builder.rendering.pdf.characters import TextFitter, characters_of
from site_builder.rendering.pdf.spacing import best_layout
from site_builder.rendering.pdf.weasy.finishing import complete_metadata, finish
from site_builder.rendering.pdf.weasy.internals import (
    filled_fraction,
    isolated_font_configuration,
    prepare_image_cache,
    read_structure,
)
from site_builder.rendering.pdf.weasy.messages import reporting_problems
from site_builder.rendering.pdf.weasy.preparing import prepare
from site_builder.rendering.pdf.weasy.resources import BASE_URL, ThemeFiles
from site_builder.rendering.pdf.weasy.tagging import add_tags
from site_builder.sheets import captions

# WeasyPrint writes level B. Our own tags and metadata raise that to level A and PDF/UA.
_VARIANT = "pdf/a-3b"


class Engine:
    def __init__(self, files: ThemeFiles, stylesheets: Sequence[str]) -> None:
        self._files = files
        self._image_cache: dict[str, object] = {}
        self._options = {
            "font_config": isolated_font_configuration(),
            "counter_style": CounterStyle(),
        }
        with reporting_problems(files):
            self._stylesheets = [
                CSS(url=BASE_URL + quote(name), url_fetcher=files, **self._options)
                for name in stylesheets
            ]
        if not files.fonts:
            raise ContentError.at(
                NOWHERE,
                _("The PDF has no font: {files} load none.", files=_(" and ").join(stylesheets)),
                _(
                    "Add a rule such as @font-face {{ font-family: 'Preisblatt Sans'; src: "
                    "url(fonts/sans-regular.ttf) }}."
                ),
            )
        self._characters = characters_of(files.fonts.values())

    def render(
        self,
        text: str,
        stand: date,
        attachment: bytes,
        attachment_name: str,
        tight_first: bool,
    ) -> bytes:
        html = HTML(string=text, base_url=BASE_URL, url_fetcher=self._files)
        prepare(html.etree_element)
        TextFitter(self._characters).fit_tree(html.etree_element)
        midnight = datetime.combine(stand, time())
        data = Attachment(
            string=attachment,
            url_fetcher=self._files,
            name=attachment_name,
            description=captions.ATTACHMENT,
            created=midnight,
            modified=midnight,
            relationship="Data",
        )
        try:
            with reporting_problems(self._files):
                one_page = "data-one-page" in html.etree_element.attrib
                document = best_layout(partial(self._lay_out, html), one_page, tight_first)
                complete_metadata(document, stand)
                pdf = _write_tagged(document, html.etree_element, [data] if attachment else [])
        finally:
            # A cached SVG refers to the whole layout, so dropping it here frees that memory.
            prepare_image_cache(self._image_cache)
        return pdf

    def _lay_out(self, html: HTML, spacing: str) -> tuple[Document, int, float]:
        html.etree_element.set("data-spacing", spacing)
        document = html.render(
            stylesheets=self._stylesheets,
            pdf_variant=_VARIANT,
            cache=self._image_cache,
            **self._options,
        )
        return document, len(document.pages), filled_fraction(document.pages[-1])


def _write_tagged(document: Document, html: Element, attachments: list[Attachment]) -> bytes:
    structure = read_structure(document, html)

    def finisher(document: Document, pdf: pydyf.PDF) -> None:
        add_tags(pdf, structure)
        finish(document, pdf)

    return bytes(
        document.write_pdf(finisher=finisher, attachments=attachments, pdf_variant=_VARIANT)
    )
