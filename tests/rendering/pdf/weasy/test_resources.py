"""A PDF loads the theme's files and nothing else."""

import base64
import io
import socket

import pytest
from pypdf import PdfReader

from site_builder.model.problems import ContentError
from site_builder.rendering.pdf.weasy.renderer import PdfRenderer
from tests.rendering.pdf.samples import FOLDERS, PICTURES, page, render
from tests.support import posix_only
from tests.support.pdf_tags import read_tags


@pytest.fixture
def static(tmp_path):
    (tmp_path / "outside.jpg").write_bytes(PICTURES["photo.jpg"])
    (tmp_path / "static").mkdir()
    return tmp_path / "static"


def render_with(static, body, **extra_files):
    return render(page(body), PdfRenderer([static, *FOLDERS], ["print.css"], extra_files))


def svg(content):
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{content}</svg>'


REFERENCES = {
    "img": '<img alt="x" src="{url}">',
    "background": '<p style="background: url({url})">x',
    "stylesheet": '<link rel="stylesheet" href="{url}">',
    "import": "<style>@import url({url});</style>",
    "font": "<style>@font-face {{ font-family: x; src: url({url}) }}</style>",
    "object": '<object data="{url}"></object>',
    "svg image": svg('<image href="{url}" width="9" height="9"/>'),
}


@posix_only
@pytest.mark.parametrize("reference", REFERENCES.values(), ids=REFERENCES)
def test_nothing_is_loaded_from_outside(static, caplog, reference):
    renderer = PdfRenderer([static, *FOLDERS], ["print.css"])
    outside = static.parent / "outside.jpg"
    (static / "link.jpg").symlink_to(outside)
    with socket.create_server(("127.0.0.1", 0)) as server:
        urls = [f"http://127.0.0.1:{server.getsockname()[1]}/a.jpg", outside.as_uri(), outside]
        for url in [*urls, "../outside.jpg", "%2e%2e/outside.jpg", "link.jpg"]:
            with pytest.raises(ContentError, match=r"loads nothing.*Put a copy"):
                render(page(reference.format(url=url)), renderer)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    caplog.clear()


def test_a_logo_loads_nothing_from_outside_however_often_it_is_used(static, caplog):
    logo = svg(f'<image href="{(static.parent / "outside.jpg").as_uri()}" width="9" height="9"/>')
    renderer = PdfRenderer(FOLDERS, ["print.css"], {"logo.svg": logo.encode()})
    for _ in range(2):
        with pytest.raises(ContentError, match="loads nothing"):
            render(page('<img alt="x" src="logo.svg">'), renderer)
    caplog.clear()
    assert render(page("Danach"), renderer) == render(page("Danach"))


@pytest.mark.parametrize("tag", ["link", "a"])
def test_a_template_cannot_attach_files(tag):
    with pytest.raises(ContentError, match=r"attaches 'print\.css'"):
        render(page(f'<{tag} rel="attachment" href="print.css">x'))


def test_a_missing_file_is_named(caplog):
    with pytest.raises(ContentError, match=r"static/Wärme\.png: .* does not exist"):
        render(page('<img alt="x" src="Wärme.png">'))
    with pytest.raises(ContentError, match=r"static/other\.css: .* does not exist"):
        PdfRenderer(FOLDERS, ["print.css", "other.css"])
    with pytest.raises(ContentError, match=r"static/fonts/sans-regular\.ttf: .* does not exist"):
        PdfRenderer(FOLDERS[:1], ["print.css"])
    caplog.clear()


@pytest.mark.parametrize("content", [b"", b"<svg", PICTURES["photo.jpg"][:30], b"\x89PNG\r\n"])
def test_a_broken_picture_is_named(static, caplog, content):
    with pytest.raises(ContentError, match="'logo' cannot be drawn"):
        render_with(static, '<img alt="x" src="logo">', logo=content)
    caplog.clear()


def test_a_picture_cut_short_is_named(static, caplog):
    with pytest.raises(ContentError, match=r"logo.* cannot be drawn"):
        render_with(static, '<img alt="x" src="logo">', logo=PICTURES["clear.png"][:-25])
    caplog.clear()


def test_a_broken_or_absent_font_is_refused(static, caplog):
    (static / "fonts").mkdir()
    (static / "fonts" / "sans-regular.ttf").write_text("no font")
    with pytest.raises(ContentError, match="font 'Preisblatt Sans' cannot be read"):
        render_with(static, "x")
    (static / "print.css").write_text("p { color: red }")
    with pytest.raises(ContentError, match="has no font"):
        render_with(static, "x")
    caplog.clear()


def test_the_first_folder_wins_and_shares_the_fonts_of_the_next(static):
    (static / "print.css").write_text(
        (FOLDERS[0] / "print.css").read_text("utf-8").replace("A4", "A5")
    )
    first = PdfReader(io.BytesIO(render_with(static, "Text"))).pages[0]
    assert round(first.mediabox.width / 72 * 25.4) == 148


def test_a_web_font_gives_way_to_its_ttf(static):
    (static / "web.css").write_text(
        (FOLDERS[0] / "print.css").read_text("utf-8").replace("ttf", "woff2")
    )
    renderer = PdfRenderer([static, *FOLDERS], ["web.css", "print.css"])
    assert read_tags(render(page("Wärme λ Тепло"), renderer)).text == "Wärme λ Тепло"


def test_a_picture_may_be_embedded_in_a_logo(static):
    url = f"data:image/jpeg;base64,{base64.b64encode(PICTURES['photo.jpg']).decode()}"
    logo = svg(f'<image href="{url}" width="9" height="9"/>').encode()
    assert PICTURES["photo.jpg"] in render_with(static, '<img alt="x" src="logo">', logo=logo)
