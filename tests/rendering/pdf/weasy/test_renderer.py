"""Conformance, metadata, fonts and repeatability of a rendered PDF."""

import hashlib
import io
import os
import subprocess
import sys

import pytest
from fontTools.ttLib import TTFont
from pypdf import PdfReader

from site_builder.model.problems import ContentError
from site_builder.rendering.pdf.weasy.renderer import PdfRenderer
from tests.rendering.pdf.samples import DATA, FOLDERS, PICTURES, SHEET, page, render, sheet
from tests.support import ROOT, verapdf
from tests.support.pdf_tags import read_tags

FONTS = FOLDERS[-1] / "fonts"
ODD_MARKUP = """<h3>Tief</h3><ul>lose<li><table><tr><td>a<td rowspan=9>b<tr><td>c<tr></table></ul>
<table><caption style="caption-side: bottom">u</caption><tfoot><tr><td>f<tbody><tr><th>k<td><td>
</table><a href="mailto:a@example.org"><div>Block</div></a><span role=math><div>x</div></span>
<div style="columns: 2; column-rule: 1px solid; border: 1px dashed; box-shadow: 1px 1px 2px">a<p>b
</div><hr><div style="display: flex; background: linear-gradient(red, blue)"><b>c</b><s>d</s></div>
<div style="display: grid"><a href="tel:1">e</a></div><p style="visibility: hidden">g</p>
<div style="float: left">h</div><div style="position: absolute">i</div><dl><dd>j<dt><p>k</dl>
<blockquote>l</blockquote><pre>m\tn</pre><h2></h2><p role=img aria-label=Haken>✓</p>"""


def python(code, **environment):
    run = [sys.executable, "-c", code]
    return subprocess.run(
        run, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True
    )


def test_every_pdf_is_pdf_a_3a_and_pdf_ua_1(caplog):
    letters = "".join(f"&#{code}; " for code in TTFont(FONTS / "sans-regular.ttf").getBestCmap())
    pdfs = {
        "sheet": sheet(),
        "odd markup": render(page(ODD_MARKUP)),
        "bare": render("Text"),
        "pictures": render(page("".join(f'<img alt="x" src="{name}">' for name in PICTURES))),
        "whole font": render(page(letters)),
    }
    assert caplog.messages == []
    pdfs["foreign"] = render(page("<h1>熱 🔥 \x07\ue000 שלום</h1>", title="熱 <&> \x07"))
    caplog.clear()
    pdfs["control"] = sheet().replace(b"%PDF-1.7", b"%PDF-2.0")
    assert list(verapdf.violations(pdfs)) == ["control"]


def test_metadata_and_attachment():
    reader = PdfReader(io.BytesIO(sheet()))
    info = reader.metadata
    assert [info.title, info.author] == ["Preisblatt Wärme", "Stadtwerke Süd"]
    assert reader.xmp_metadata.dc_description == {"x-default": "Preise 2025"}
    assert info.creation_date.date().isoformat() == "2025-04-01"
    assert dict(reader.attachments) == {"preisblatt.json": [DATA]}


def test_equal_input_gives_equal_bytes_in_any_process():
    render(page("<i>Ein anderes Blatt</i> <img alt=x src=logo.svg>"))
    assert render(SHEET) == sheet()
    code = "import hashlib, tests.rendering.pdf.samples as s; "
    code += "print(hashlib.sha256(s.sheet()).hexdigest())"
    other = python(code, PYTHONHASHSEED="7", TZ="Asia/Tokyo", LC_ALL="C")
    assert (other.stdout.strip(), other.stderr) == (hashlib.sha256(sheet()).hexdigest(), "")


def test_pictures_kept_from_earlier_renders_change_no_byte():
    html = page("".join(f'<img alt="x" src="{name}">' for name in PICTURES))
    fresh = PdfRenderer(FOLDERS, ["print.css"], PICTURES)
    assert len({render(html, fresh) for _ in range(3)}) == 1


def test_a_character_without_glyph_is_replaced_and_named(caplog):
    assert read_tags(render(page("Su\u0308d 🔥\ufe0f 熱"))).text == "Süd □"
    fire, heat = caplog.messages
    assert "U+1F525 (fire), so the PDF leaves it out" in fire and "shows a box" in heat
    caplog.clear()


def test_a_character_without_glyph_in_a_stylesheet_is_an_error(caplog):
    with pytest.raises(ContentError, match=r"U\+1F525 \(fire\)"):
        render(page('<style>p::before { content: "🔥" }</style><p>x'))
    caplog.clear()


def test_a_link_to_nowhere_is_a_warning(caplog):
    render(page('<a href="#fehlt">x</a>'))
    assert "PDF: No anchor #fehlt for internal URI reference" in caplog.messages
    caplog.clear()


def test_characters_of_one_shape_are_copied_as_written():
    text = "19\xa0% a\u2011b c-d \u03bc \xb5"
    assert text in PdfReader(io.BytesIO(render(page(text)))).pages[0].extract_text()


@pytest.mark.parametrize("path", sorted(FONTS.glob("sans-*")), ids=lambda path: path.name)
def test_fonts_hold_what_a_sheet_needs(path):
    font = TTFont(path)
    glyphs = font.getBestCmap()
    assert [c for c in "äßẞłő€×−·≈→≤≥≠‰§„“–…₀₂₉³\u202f" if ord(c) not in glyphs] == []
    assert len({font["hmtx"][glyphs[ord(digit)]][0] for digit in "0123456789"}) == 1
    assert font["name"].getBestFamilyName() == "Preisblatt Sans"


def test_importing_the_package_leaves_weasyprint_alone():
    run = python("import sys, site_builder.rendering.pdf; print('weasyprint' in sys.modules)")
    assert run.stdout == "False\n"


def test_without_pango_the_message_says_what_to_install():
    run = python("""
import cffi, sys
from site_builder.model.problems import ContentError
from site_builder.rendering.pdf.weasy.support import require_weasyprint
def missing(*arguments):
    raise OSError("cannot load library")
cffi.FFI.dlopen = missing
try:
    require_weasyprint()
except ContentError as error:
    sys.exit(str(error))
""")
    assert run.stdout == ""
    assert run.stderr.startswith("The PDF engine WeasyPrint needs the Pango library")
    assert "pdf_engine: typst" in run.stderr
