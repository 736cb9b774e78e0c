"""The Typst renderer of one theme."""

import json
import threading
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, time
from pathlib import Path
from typing import Any

import typst

from site_builder.language import _
from site_builder.model.problems import NOWHERE, ContentError, Location, quoted
from site_builder.rendering.pdf.characters import TextFitter, characters_of, without_controls
from site_builder.rendering.pdf.images import broken_picture
from site_builder.rendering.pdf.spacing import best_layout
from site_builder.rendering.pdf.typst.finishing import finish
from site_builder.rendering.pdf.typst.pictures import as_svg, has_size

_TEMPLATE = Path(__file__).with_name("sheet.typ")
# The values of these keys are not drawn, so the fonts need not have their characters.
_NOT_DRAWN = ("document-title", "description", "logo", "spoken")
# Typst keeps all that it has laid out until this many compilations have passed without using it.
_CACHE_LIFETIME = 10


class TypstRenderer:
    """Sets many sheets with fonts and a logo that are loaded once.

    Nothing else is loaded, not even the system's fonts, so equal input gives equal bytes.
    """

    def __init__(
        self, fonts: Sequence[Path], colours: Mapping[str, str], logo_name: str, logo: bytes
    ) -> None:
        """`fonts` are font files, the preferred ones first. `logo` is empty if there is none."""
        folders = list(dict.fromkeys(font.parent for font in fonts))
        book = typst.Fonts(False, False, folders)
        families = _families(book, fonts)
        self._characters = characters_of(font.read_bytes() for font in fonts)
        self._logo_name, self._logo = logo_name, as_svg(logo_name, logo) if logo else ""
        theme = {"fonts": families, "logo-has-size": has_size(self._logo), **colours}
        self._theme = json.dumps(theme)
        # An SVG may name other files. With this root, none of the user's can be read.
        self._compiler = typst.Compiler(_TEMPLATE, _TEMPLATE.parent, book, ignore_system_fonts=True)
        self._idler = typst.Compiler(b"", _TEMPLATE.parent, book, ignore_system_fonts=True)
        self._lock = threading.Lock()

    def render(
        self,
        data: str,
        *,
        stand: date,
        attachment: bytes,
        attachment_name: str,
        tight_first: bool,
    ) -> bytes:
        """Return the PDF of a sheet's JSON, dated `stand`. Minor faults are logged as warnings."""
        sheet = json.loads(data)
        # Most sheets need no fitting. A backslash may be the JSON escape of a control character.
        if "\\" in data or not self._characters.issuperset(data):
            sheet = _fitted(sheet, TextFitter(self._characters))
            data = json.dumps(sheet, ensure_ascii=False)
        inputs = {
            "sheet": data,
            "theme": self._theme,
            "logo": self._logo,
            "attachment": attachment.decode(),
            "attachment-name": attachment_name,
        }

        def lay_out(spacing: str) -> tuple[tuple[bytes, list[float]], int, float]:
            pdf, layout = self._compile(inputs | {"spacing": spacing, "measure": ""}, stand)
            if layout["too-tall"]:
                pdf, layout = self._compile(inputs | {"spacing": spacing, "measure": "yes"}, stand)
            return (pdf, layout["signature"]), layout["pages"], layout["fill"]

        pdf, signature_box = best_layout(lay_out, sheet.get("one-page", False), tight_first)
        self._age_cache()
        return finish(pdf, sheet["blocks"], signature_box)

    def _age_cache(self) -> None:
        """Make Typst forget what the next sheet does not use, by compiling empty documents.

        Typst has no function that empties its cache, and ten sheets in it take about 85 MB.
        """
        with self._lock:
            for _round in range(_CACHE_LIFETIME - 1):
                self._idler.compile(b"", format="svg")

    def _compile(self, inputs: dict[str, str], stand: date) -> tuple[bytes, dict[str, Any]]:
        """Return the PDF, and what the template reports about its layout."""
        try:
            with self._lock:
                pdf = self._compiler.compile(
                    sys_inputs=inputs,
                    pdf_standards=["a-3a", "ua-1"],
                    timestamp=datetime.combine(stand, time(), UTC),
                )
                layout = json.loads(self._compiler.query("<report>", "value", one=True))
        except typst.TypstError as error:
            if "logo" in error.diagnostic:
                raise ContentError([broken_picture(self._logo_name)]) from None
            raise ContentError.at(
                NOWHERE,
                _("Typst cannot set the sheet ({message}).", message=error.message),
                _("Simplify the text that it names, or use the other PDF engine."),
            ) from None
        assert isinstance(pdf, bytes)
        return pdf, layout


def _families(book: typst.Fonts, files: Sequence[Path]) -> list[str]:
    families = {Path(font.path or ""): font.family for font in book.fonts()}
    for file in files:
        if file not in families:
            where = Location(f"static/fonts/{file.name}")
            message = _("The font {file} cannot be read.", file=quoted(file.name))
            raise ContentError.at(
                where, message, _("Replace it with a TrueType font, or remove it.")
            )
    return list(dict.fromkeys(families[file] for file in files))


def _fitted(value: Any, fitter: TextFitter) -> Any:
    """Return JSON data with each text that is drawn fitted to the fonts."""
    if isinstance(value, str):
        return fitter.fit_text(value)
    if isinstance(value, list):
        return [_fitted(item, fitter) for item in value]
    if isinstance(value, dict):
        return {
            key: without_controls(item) if key in _NOT_DRAWN else _fitted(item, fitter)
            for key, item in value.items()
        }
    return value
