"""Draws the visible signature block, which says in German who signed and when."""

import io
from dataclasses import dataclass
from typing import Any

from pyhanko.pdf_utils.content import ResourceType
from pyhanko.pdf_utils.font.opentype import GlyphAccumulator
from pyhanko.pdf_utils.generic import NameObject
from pyhanko.stamp import TextStampStyle
from pyhanko.stamp.base import BaseStamp

from site_builder.releasing.signing.certificates import TEST_MARK
from site_builder.rendering.folders import BUILT_IN
from site_builder.rendering.pdf.characters import TextFitter, characters_of

_INK, _GREY, _RULE, _RED = "0.1 0.12 0.14", "0.33 0.36 0.4", "0.75 0.78 0.81", "0.68 0.1 0.1"
_PADDING = 9
_LEADING = 1.32
_MIN_HEIGHT_FOR_FOUR_LINES = 48


@dataclass(frozen=True)
class BlockStyle(TextStampStyle):
    """The block's style. pyHanko passes the time of signing only to a `TextStampStyle`."""

    is_test: bool = False
    border_width: int = 0
    timestamp_format: str = "%d.%m.%Y um %H:%M Uhr %Z"

    def create_stamp(self, writer: Any, box: Any, text_params: dict[str, str]) -> Any:
        when = text_params["ts"].replace("CEST", "MESZ").replace("CET", "MEZ")
        return _Block(writer, self, box, text_params["signer"], when)


@dataclass(frozen=True)
class _Line:
    text: str
    size: float
    colour: str
    weight: str = "regular"


class _Block(BaseStamp):
    def __init__(self, writer: Any, style: BlockStyle, box: Any, signer: str, when: str) -> None:
        super().__init__(writer, style, box)
        self._accent = _RED if style.is_test else _GREY
        note = _Line("Nur in der PDF-Datei prüfbar, nicht auf Papier.", 7.5, _GREY)
        if style.is_test:
            note = _Line(f"{TEST_MARK} – kein Nachweis der Herkunft", 8, _RED, "semibold")
        self._lines = [_Line(f"Elektronisch signiert am {when} von {signer}", 7.5, _INK), note]
        if box.height >= _MIN_HEIGHT_FOR_FOUR_LINES:
            self._lines[:1] = [
                _Line("Elektronisch signiert von", 7.5, _GREY),
                _Line(signer, 11, _INK, "semibold"),
                _Line(f"am {when}", 8.5, _INK),
            ]

    def _render_inner_content(self) -> list[bytes]:
        width, height = float(self.box.width), float(self.box.height)
        frame = (
            f"1 1 1 rg {_RULE} RG 0.5 w 0.25 0.25 {width - 0.5:.2f} {height - 0.5:.2f} re B "
            f"{self._accent} rg 0 0 2.5 {height:.2f} re f"
        )
        commands = [frame.encode()]
        weights = sorted({line.weight for line in self._lines})
        engines = {weight: self._font(weight) for weight in weights}
        text_height = sum(line.size for line in self._lines) * _LEADING
        leading = _LEADING * min(1, (height - 2) / text_height)
        top = min(height - 1, (height + text_height) / 2)
        for line in self._lines:
            engine, fitter = engines[line.weight]
            size, glyphs = _fit(engine, fitter.fit_text(line.text), line.size, width - 2 * _PADDING)
            baseline = top - line.size * (leading / 2 + 0.3)
            top -= line.size * leading
            start = f"BT {line.colour} rg /{line.weight} {size:.2f} Tf {_PADDING} {baseline:.2f} Td"
            commands += [start.encode(), glyphs, b"ET"]
        for engine, _ in engines.values():
            engine.prepare_write()
        return commands

    def _font(self, weight: str) -> tuple[GlyphAccumulator, TextFitter]:
        font = (BUILT_IN / "static" / "fonts" / f"sans-{weight}.ttf").read_bytes()
        assert self.writer
        engine = GlyphAccumulator(self.writer, io.BytesIO(font), font_size=1)
        self.set_resource(ResourceType.FONT, NameObject(f"/{weight}"), engine.as_resource())
        return engine, TextFitter(characters_of([font]))


def _fit(engine: GlyphAccumulator, text: str, size: float, width: float) -> tuple[float, bytes]:
    """Return a line's font size and glyphs. A long line shrinks to 6 points, then is cut off."""
    shaped = engine.shape(text, with_actual_text=False)
    while shaped.x_advance * 6 > width:
        text = f"{text[:-2]}…"
        shaped = engine.shape(text, with_actual_text=False)
    return min(size, width / shaped.x_advance), shaped.graphics_ops
