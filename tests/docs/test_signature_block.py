"""docs/certificates.md describes the signature box as the theme and the signing code have it."""

import re

import pytest

from site_builder.releasing.signing import placement
from site_builder.rendering.pdf.signature_box import SIGNATURE_BOX_ID
from tests.support import ROOT

SECTION = (ROOT / "docs/certificates.md").read_text("utf-8").split("## The signature block")[1]
SIZE, MINIMUM = re.findall(r"(\d+) × (\d+) mm", SECTION)


def test_the_box_is_the_one_in_the_template():
    box = re.search(r"```html\n(.*)\n```", SECTION)[1]
    assert box in (ROOT / "templates/sheet-pdf.html").read_text("utf-8")
    assert f'id="{SIGNATURE_BOX_ID}"' in box


def test_its_size_is_the_one_in_the_stylesheet():
    styles = (ROOT / "static/print.css").read_text("utf-8")
    rule = re.search(rf"#{SIGNATURE_BOX_ID} {{(.*?)}}", styles)[1]
    sizes = dict(re.findall(r"([\w-]+): (\d+)mm", rule))
    assert (sizes["width"], sizes["height"]) == SIZE


def test_its_minimum_size_is_the_one_that_signing_needs():
    points = [int(millimetres) * 72 / 25.4 for millimetres in MINIMUM]
    assert points == pytest.approx([placement._MIN_WIDTH, placement._MIN_HEIGHT])
