"""A fraction's bar stands between its numerator and its denominator, and spans both."""

import io
import subprocess
from dataclasses import replace

import pytest
from PIL import Image

from site_builder.loading.project import load_project
from site_builder.publishing.catalogue import tariff_view
from site_builder.sheets.document import Line, Section, Token, WorkedRow, Working
from site_builder.sheets.typesetting import fraction, operator
from tests.support.pdf_layout import body_words
from tests.support.projects import write_project
from tests.support.sheets import ENGINES, render

PIXELS_PER_MM = 10
TARIFF = "{name: T, prices: {GP: {unit: EUR/a, net: 5}}, sheets: {2025-01-01: }}"


def bar_parts_them(folder, engine, above, below, before=()):
    """Return whether a dark line as wide as both runs between the symbols `above` and `below`."""
    project = load_project(write_project(folder, {"tariffs/t.yaml": TARIFF}))
    stacked = fraction([*before, Token("symbol", above)], [Token("symbol", below)])
    working = Working((WorkedRow((Line("", (stacked,)),), "Zeile"),))
    sheet = tariff_view(project, "t").published[0].sheet
    sheet = replace(sheet, sections=(*sheet.sections, Section("rechnung", "Rechnung", (working,))))
    (path := folder / "sheet.pdf").write_bytes(render(engine, project.site, sheet))

    command = ["pdftoppm", "-r", str(PIXELS_PER_MM * 25.4), "-gray", path]
    picture = Image.open(
        io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout)
    )
    boxes = {text: [mm * PIXELS_PER_MM for mm in box] for *box, text in body_words(path)[0]}
    lefts, tops, rights, bottoms = zip(boxes[above], boxes[below], strict=True)
    middles = [round((top + bottom) / 2) for top, bottom in zip(tops, bottoms, strict=True)]
    rows = (picture.crop((min(lefts), y, max(rights), y + 1)) for y in range(*middles))
    return any(row.getextrema()[1] < 128 for row in rows)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("above", "below"), [("Numerator", "Low"), ("Top", "Denominator")])
def test_the_bar_spans_the_wider_side(engine, above, below, tmp_path):
    assert bar_parts_them(tmp_path, engine, above, below)


def test_typst_sets_the_bar_below_the_last_line_of_a_long_numerator(tmp_path):
    terms = [Token("symbol", "Filler"), operator("+")] * 40
    assert bar_parts_them(tmp_path, "typst", "Last", "Low", before=terms)
