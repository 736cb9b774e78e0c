"""The utility's stationery behind the PDFs of both engines."""

import io
import subprocess
from dataclasses import replace

import pytest
from PIL import Image
from pypdf import PdfReader

import site_builder
from site_builder.loading.project import load_project
from site_builder.model.problems import ContentError
from site_builder.publishing.catalogue import tariff_view
from site_builder.releasing.signing import load_pkcs12, sign
from site_builder.rendering.pdf.letterhead import backgrounds
from tests.support import releases, stationery, verapdf
from tests.support.certificates import PASSPHRASE, identity
from tests.support.pdf_layout import MM, body_words
from tests.support.preview import previewing, until
from tests.support.projects import SITE, run, write_project
from tests.support.sheets import ENGINES, page_texts, render

TARIFF = f"""
    name: T
    from: 2025-01-01
    sheets: {{2025-01-01: }}
    prices: {{GP: {{unit: EUR/a, net: 1}}}}
    clause: {"Ein Satz, der die Seiten füllt. " * 330}
"""
PDF = "t/2025-01-01/t-2025-01-01.pdf"
TEXT = '<text x="110" y="20" font-size="8" font-family="Arial" opacity="0.5">Briefkopf</text>'
FILES = {
    "printer.pdf": stationery.pdf(bleed=5),
    "text.svg": stationery.svg(stationery.BANDS + TEXT),
    "transparent.png": stationery.picture(mode="RGBA"),
    "cmyk.jpg": stationery.picture("JPEG", "CMYK"),
}


def load(folder, setting, **files):
    site = f"{SITE}  street: Werkstraße 1\nletterhead: {setting}\n"
    files |= {"site.yaml": site, "tariffs/t.yaml": TARIFF, **FILES}
    project = load_project(write_project(folder, files))
    return project.site, tariff_view(project, "t").published[0].sheet


def printed(engine, folder, setting, **files):
    (path := folder / "sheet.pdf").write_bytes(render(engine, *load(folder, setting, **files)))
    return path


def picture(path, page):
    """Return a page at one pixel for each millimetre."""
    command = ["pdftoppm", "-r", "25.4", "-f", str(page), "-l", str(page), "-png", path]
    png = subprocess.run(command, capture_output=True, check=True).stdout
    return Image.open(io.BytesIO(png)).convert("RGB")


def has_bands(path, page):
    image = picture(path, page)
    (top_red, top_green, _), (red, green, _) = image.getpixel((2, 28)), image.getpixel((207, 279))
    return top_green > top_red + 80 and red > green + 80


def extent(words):
    """Return the left, top, right and bottom of all words."""
    lefts, tops, rights, bottoms, _ = zip(*words, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


@pytest.fixture(params=ENGINES)
def engine(request):
    return request.param


@pytest.mark.parametrize("file", FILES)
def test_each_format_lies_behind_every_page_and_the_text_keeps_clear(engine, file, tmp_path):
    path = printed(engine, tmp_path, file)
    pages = body_words(path)
    assert len(pages) > 1
    for number, words in enumerate(pages, 1):
        assert has_bands(path, number)
        _, top, _, bottom = extent([word for word in words if word[4] != "Briefkopf"])
        assert 32 < top < 40 and 268 < bottom < 275
    text = " ".join(page_texts(path))
    assert text.count("Stadtwerke Musterstadt") == 1 and "Werkstraße" not in text
    assert f"Seite 2 von {len(pages)}" in text


@pytest.mark.parametrize("file", ["printer.pdf", "text.svg"])
def test_text_in_a_font_that_is_missing_is_still_drawn(file, tmp_path):
    lettering = picture(printed("typst", tmp_path, file), 1).crop((110, 12, 145, 21))
    darkest, lightest = lettering.getchannel("G").getextrema()
    assert lightest - darkest > 20


def test_a_pattern_that_does_not_survive_as_vectors_is_drawn_as_a_picture(tmp_path):
    from weasyprint import HTML

    band = "height: 8mm; background: linear-gradient(90deg, red, blue)"
    page = f'<style>@page {{ margin: 0 }}</style><body style="margin: 0"><div style="{band}">'
    image = picture(printed("typst", tmp_path, "band", band=HTML(string=page).write_pdf()), 1)
    red, _, blue = image.getpixel((200, 4))
    assert blue > 200 > 50 > red and min(image.getpixel((10, 10))) > 250


def test_the_standards_hold_also_when_signed(engine, tmp_path, caplog):
    pdfs = {file: render(engine, *load(tmp_path, file)) for file in FILES}
    site, sheet = load(tmp_path, "{file: printer.pdf, right: 30, following: transparent.png}")
    pdfs["draft"] = render(engine, site, replace(sheet, draft=True))
    key = load_pkcs12(identity().key_file(tmp_path), PASSPHRASE)
    pdfs["signed"] = sign(render(engine, site, sheet), key)
    caplog.clear()  # pyHanko logs that it does not know the certificate
    widget = PdfReader(io.BytesIO(pdfs["signed"])).pages[0].annotations[-1].get_object()
    left, _, right, top = (round(edge / MM) for edge in widget["/Rect"])
    assert (left, right, 297 - top) == (100, 180, 34)
    assert verapdf.violations(pdfs) == {}


def test_the_bytes_are_the_same_each_time(engine, tmp_path):
    first = render(engine, *load(tmp_path, "printer.pdf"))
    backgrounds.cache_clear()
    assert render(engine, *load(tmp_path, "printer.pdf")) == first


def test_stated_margins_and_plain_following_pages(engine, tmp_path):
    setting = "{file: printer.pdf, top: 60, bottom: 50, left: 30, right: 40, following: none}"
    path = printed(engine, tmp_path, setting)
    first, second, *_ = body_words(path)
    left, top, right, bottom = extent(first)
    assert (round(left), round(right)) == (30, 170) and 60 < top < 65 and 240 < bottom <= 247.5
    assert extent(second)[1] < 25 and extent(second)[3] > 270
    assert has_bands(path, 1) and not has_bands(path, 2)
    assert "Stadtwerke Musterstadt Seite 2" in page_texts(path)[1]


def test_a_side_column_is_avoided_and_a_pale_watermark_is_not(engine, tmp_path):
    column = '<rect x="165" y="40" width="35" height="200"/><path d="M0 105h5" stroke="black"/>'
    watermark = '<circle cx="90" cy="150" r="60" fill="#eee"/>'
    path = printed(engine, tmp_path, "side", side=stationery.svg(column + watermark))
    left, _, right, _ = extent(body_words(path)[0])
    assert round(left) == 20 and 158 < right < 162
    # This stationery has no header or footer, so ours stay.
    assert "Werkstraße 1" in (text := page_texts(path)[0]) and "Musterstadt Seite 1" in text


def test_stationery_without_room_is_refused_until_margins_are_stated(tmp_path):
    full = stationery.svg('<rect x="60" y="60" width="90" height="180"/>')
    with pytest.raises(ContentError, match=r"site.yaml:4: The letterhead 'full' leaves"):
        printed("typst", tmp_path, "full", full=full)
    stated = "{file: full, top: 20, bottom: 20, left: 20, right: 20}"
    assert "Preisblatt" in page_texts(printed("typst", tmp_path, stated))[0]


def test_check_finds_stationery_without_room(tmp_path):
    def errors(setting):
        load(
            tmp_path, setting, full=stationery.svg('<rect x="60" y="60" width="90" height="180"/>')
        )
        findings = site_builder.check(project=tmp_path)["findings"]
        return [(f["file"], f["line"], f["message"]) for f in findings if f["severity"] == "error"]

    [(file, line, message)] = errors("full")
    assert (file, line) == ("content/site.yaml", 4)
    assert "a sheet needs 125 × 140 mm" in message
    assert errors("text.svg") == []


def test_the_preview_follows_a_change_to_the_file(tmp_path):
    load(tmp_path, "paper", paper=stationery.svg())

    def shows_bands():
        (shown := tmp_path / "shown.pdf").write_bytes(preview.get(PDF).body)
        return has_bands(shown, 1)

    with previewing(tmp_path, "--pdf-engine", "typst") as preview:
        assert shows_bands()
        # The margins stay, so only the picture tells the two apart.
        (tmp_path / "content/paper").write_bytes(stationery.svg().replace(b"#00a", b"#a00"))
        until(lambda: not shows_bands())


def test_another_file_renews_built_pdfs_but_not_released_ones(tmp_path):
    site = f"{SITE}pdf_engine: typst\nletterhead: paper.svg\n"
    write_project(
        releases.sample_project(tmp_path), {"site.yaml": site, "paper.svg": stationery.svg()}
    )
    releases.edit(tmp_path, releases.TARIFF, "{draft: true}", "")
    releases.release(tmp_path, releases.APRIL)
    (stored,) = (tmp_path / releases.ARCHIVE).rglob("paper.svg")
    assert stored.read_bytes() == stationery.svg()

    def built():
        assert run(tmp_path, "build", "--jobs", 1).status == 0
        days = (releases.APRIL, releases.OCTOBER)
        return [has_bands(tmp_path / f"public/nord/{day}/nord-{day}.pdf", 1) for day in days]

    assert built() == [True, True]
    # The margins stay, so only the picture tells the two apart.
    write_project(
        tmp_path, {"site.yaml": site, "paper.svg": stationery.svg().replace(b"#00a", b"#a00")}
    )
    assert built() == [True, False]
    assert not list((tmp_path / "public").rglob("paper.svg"))
