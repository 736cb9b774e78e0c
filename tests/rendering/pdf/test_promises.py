"""What a PDF promises, whichever engine has set it."""

import hashlib
import io
import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest
from fontTools.ttLib import TTFont
from PIL import Image
from pypdf import PdfReader

from site_builder.loading.project import load_project
from site_builder.model.problems import ContentError
from site_builder.model.site import Logo
from site_builder.publishing.catalogue import tariff_view
from site_builder.releasing.signing import load_pkcs12, sign
from site_builder.rendering.sheet_pdf import SheetPrinter
from tests.rendering.pdf.samples import DATA, PICTURES
from tests.support import ROOT, verapdf
from tests.support.certificates import PASSPHRASE, authority, identity
from tests.support.pdf_layout import MM, body_words
from tests.support.pdf_tags import cell_headers, read_tags
from tests.support.projects import write_project
from tests.support.sheets import ENGINES, THEME, pdf_text

NAME = '#panic("x") $a$ *b* _c_ @d <e> {{ 7*7 }} \\ // "f" -- ~'
CLAUSE = """
# Erstens

Ein *schräges* und **fettes** Wort, [außen](https://example.org/wärme), [innen](agb.md),
[böse](javascript:alert(1)) und <b>roh</b> mit `#code`.

3. drei
4. vier
    - innen

> Zitat

### Zweitens

| Stufe | Preis |
|---|---|
| klein | 11 |
| groß | 22 |
"""
ODD_CLAUSE = (
    "#\n\n###### [](https://a.de)\n\n- \n- # x\n\n---\n\n    a\tb\n\n    c\n\n| | |\n|-|-|\n\n"
    + "99999999999999999999999. x  \ny\n\n"
    + "".join(f"{'    ' * depth}- tief\n" for depth in range(40))
    + f"\n{'> ' * 40}Zitat\n\n> |a|\n> |-|\n> |b|\n\n[lang](https://a.de/{'x' * 9000})"
)
SITE = "publisher: {name: Stadtwerke Süd}\ncolour: '#7b1fa2'\n"


def load(folder, clause=CLAUSE, name=NAME):
    """Return the site and a sheet whose one price has a note with a table."""
    variants = {"a": {"name": "Zone A", "net": "1.11"}, "b": {"name": "Zone B", "net": "2.22"}}
    price = {"name": "Messung", "unit": "EUR/a", "variants": variants}
    tariff = {
        **{"name": name, "from": "2025-01-01", "sheets": {"2025-01-01": {}}, "clause": clause},
        "prices": {"MP": price | {"description": "|Art|\n|-|\n|Funk|"}},
    }
    files = {"site.yaml": SITE, "tariffs/t.yaml": json.dumps(tariff, ensure_ascii=False)}
    project = load_project(write_project(folder, files))
    return project.site, tariff_view(project, "t").published[0].sheet


def render(engine, site, sheet):
    printer = SheetPrinter(THEME, site, engine)
    return printer.pdf(printer.source(sheet, DATA))


def saved(pdf, folder):
    (path := folder / "sheet.pdf").write_bytes(pdf)
    return path


def first_page(pdf):
    command = ["pdftoppm", "-r", "50", "-l", "1", "-png"]
    png = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout
    return Image.open(io.BytesIO(png)).convert("RGB")


@pytest.fixture(scope="module", params=ENGINES)
def engine(request):
    return request.param


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    return load(tmp_path_factory.mktemp("project"))


@pytest.fixture(scope="module")
def pdf(engine, loaded):
    return render(engine, *loaded)


@pytest.fixture(scope="module")
def signed(pdf, tmp_path_factory):
    key = identity(issuer=authority()).key_file(tmp_path_factory.mktemp("key"))
    return sign(pdf, load_pkcs12(key, PASSPHRASE))


def test_every_pdf_is_pdf_a_3a_and_pdf_ua_1(engine, loaded, pdf, signed, tmp_path, caplog):
    site, sheet = loaded
    letters = " ".join(map(chr, TTFont(ROOT / "static/fonts/sans-regular.ttf").getBestCmap()))
    pdfs = {
        "plain": pdf,
        "signed": signed,
        "draft": render(engine, site, replace(sheet, draft=True, notices=(letters,))),
        "odd": render(engine, *load(tmp_path, ODD_CLAUSE)),
    }
    for name, data in PICTURES.items():
        pdfs[name] = render(engine, replace(site, logo=Logo(name[-4:], data)), sheet)
    assert caplog.messages == []
    pdfs["foreign"] = render(engine, site, replace(sheet, tariff_name="熱 🔥 \x07\ue000 שלום"))
    assert "U+1F525 (fire)" in caplog.text
    caplog.clear()
    assert verapdf.violations(pdfs) == {}


def test_text_stays_text(pdf):
    tags = read_tags(pdf)
    assert "".join(NAME.split()) in "".join(tags.all("H1")[0].text.split())
    assert "böse und <b>roh</b> mit #code" in " ".join(tags.text.split()).replace("  ", " ")


def test_a_note_keeps_its_lists_emphasis_and_links(pdf):
    tags, reader = read_tags(pdf), PdfReader(io.BytesIO(pdf))
    outer, inner = tags.all("L")
    assert [label.text for label in outer.all("Lbl")][:2] == ["3.", "4."]
    assert [body.text for body in inner.all("LBody")] == ["innen"]
    assert [quote.text for quote in tags.all("BlockQuote")] == ["Zitat"]
    links = [link["/A"]["/URI"] for page in reader.pages for link in page.annotations or ()]
    assert links == ["https://example.org/w%C3%A4rme"]
    fonts = {}

    def note_font(text, _matrix, _text_matrix, font, _size):
        fonts[text.strip()] = font and font["/BaseFont"].lower()

    reader.pages[0].extract_text(visitor_text=note_font)
    assert "italic" in fonts["schräges"] and "bold" in fonts["fettes"]


def test_cells_have_their_row_and_column_headers(pdf):
    prices, nested, note = read_tags(pdf).all("Table")
    group = prices.all("TH")[4]
    assert group.text.startswith("Messung") and group.attributes["/ColSpan"] == 4
    assert dict(cell_headers(prices))["2,64"] == [group.text, "Zone B", "brutto"]
    assert [kid.role for kid in prices.kids] == ["THead", "TBody"]
    scopes = {header.text: header.attributes["/Scope"] for header in prices.all("TH")}
    assert (scopes["Zone A"], scopes["netto"]) == ("/Row", "/Column")
    assert cell_headers(nested) == [("Funk", ["Art"])]
    assert cell_headers(note)[-1] == ("22", ["Preis"])


def test_metadata_bookmarks_and_attachment(pdf):
    reader = PdfReader(io.BytesIO(pdf))
    assert reader.metadata.title == f"Preisblatt – {NAME}, Stand 1. Januar 2025"
    assert reader.metadata.author == "Stadtwerke Süd"
    assert reader.metadata.creation_date.date().isoformat() == "2025-01-01"
    assert dict(reader.attachments) == {"preisberechnung.json": [DATA]}
    _title, (prices, _, clause, (first, (second,))) = reader.outline
    titles = [bookmark.title for bookmark in (prices, clause, first, second)]
    assert titles == ["Preise", "Preisänderungsklausel", "Erstens", "Zweitens"]


def test_a_draft_is_marked_on_every_page(engine, loaded, pdf, tmp_path):
    site, sheet = loaded
    draft = render(engine, site, replace(sheet, draft=True, notices=("Hinweis",) * 40))
    pages = pdf_text(saved(draft, tmp_path)).split("\f")[:-1]
    assert len(pages) > 1 and all("ENTWURF" in page for page in pages)
    watermark = (0xF3, 0xDC, 0xDC)
    assert watermark in {colour for _, colour in first_page(draft).getcolors(10**6)}
    assert "ENTWURF" not in pdf_text(saved(pdf, tmp_path))


def test_the_signature_stands_in_a_free_box_beside_the_title(pdf, signed, tmp_path):
    assert "Elektronisch signiert" in pdf_text(saved(signed, tmp_path), "-l", "1")
    widget = PdfReader(io.BytesIO(signed)).pages[0].annotations[-1].get_object()
    left, bottom, right, top = (edge / MM for edge in widget["/Rect"])
    assert (round(left), round(right), round(top - bottom)) == (114, 194, 22)
    words = body_words(saved(pdf, tmp_path))[0]
    beside = [word for word in words if 297 - top < word[3] and word[1] < 297 - bottom - 1]
    assert "Preisblatt" in [word[4] for word in beside]
    assert max(word[2] for word in beside) < left


@pytest.mark.parametrize("kind", ["svg", "png", "jpeg"])
def test_logo_and_colour_are_drawn(engine, loaded, kind):
    site, sheet = loaded
    file = io.BytesIO()
    if kind == "svg":
        file.write(b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 2">')
        file.write(b'<path d="M0 0H8V2H0z" fill="#00c800"/></svg>')
    else:
        Image.new("RGB", (800, 200), (0, 200, 0)).save(file, kind)
    logo = Logo(f".{kind.replace('jpeg', 'jpg')}", file.getvalue())
    pdf = render(engine, replace(site, logo=logo), sheet)
    colours = first_page(pdf).getcolors(10**6)
    green = sum(count for count, (red, green, _) in colours if red < 9 and green > 190)
    assert green == pytest.approx(64 * 16 * (50 / 25.4) ** 2, rel=0.1)  # 64 by 16 mm
    assert (0x7B, 0x1F, 0xA2) in {colour for _, colour in colours}
    assert [figure.alt for figure in read_tags(pdf).all("Figure")] == ["Logo Stadtwerke Süd"]


@pytest.mark.parametrize("logo", [Logo(".svg", b"<svg <"), Logo(".png", b"\x89PNG kaputt")])
def test_a_damaged_logo_is_named(engine, loaded, logo, caplog):
    site, sheet = loaded
    with pytest.raises(ContentError, match=r"'brand-logo\....' cannot be drawn"):
        render(engine, replace(site, logo=logo), sheet)
    caplog.clear()


def test_the_bytes_are_the_same_without_a_temporary_folder(loaded, monkeypatch, tmp_path):
    usual = render("typst", *loaded)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))
    assert render("typst", *loaded) == usual


def test_another_process_makes_the_same_bytes(engine, pdf, tmp_path):
    code = f"""
import hashlib, pathlib, sys
from tests.rendering.pdf.test_promises import load, render
print(hashlib.sha256(render({engine!r}, *load(pathlib.Path(sys.argv[1])))).hexdigest())"""
    elsewhere = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Tokyo", "LC_ALL": "C"}
    command = [sys.executable, "-c", code, tmp_path]
    other = subprocess.run(command, cwd=ROOT, env=elsewhere, capture_output=True, text=True)
    assert (other.stdout.strip(), other.stderr) == (hashlib.sha256(pdf).hexdigest(), "")
