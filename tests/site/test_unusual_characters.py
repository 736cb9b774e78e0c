"""Emoji, invisible characters and umlauts in addresses, from the content to the built site."""

import re

import pytest

import site_builder
from site_builder.preview.live_site import LiveSite
from site_builder.preview.responses import respond
from tests.support.projects import edit, run, write_project
from tests.support.sheets import pdf_text
from tests.support.site import built, parsed

PRICES = "prices: {GP: {unit: EUR/a, net: 100}}\nsheets: {2025-01-01: }\n"
PDF = "t/2025-01-01/t-2025-01-01.pdf"
EMOJI = {
    "site.yaml": "# ♻ in a comment\npublisher:\n  name: Ökowärme ♻\n",
    "tariffs/t.yaml": f'name: "Netz \\U0001F331 Nord"\nnote: Heiß &#x1F525; und 熱\n{PRICES}',
}
EMOJI_LINES = [
    ("content/site.yaml:3", "267B"),
    ("content/tariffs/t.yaml:1", "1F331"),
    ("content/tariffs/t.yaml:2", "1F525"),
    ("content/tariffs/t.yaml:2", "71B1"),
]


def warned_lines(warnings):
    return re.findall(r"(\S+): The PDF's font lacks U\+(\w+)", "\n".join(map(str, warnings)))


@pytest.mark.parametrize("engine", ["auto", "typst"])
def test_a_build_warns_with_file_and_line_also_from_the_cache(tmp_path, engine):
    project = write_project(tmp_path, EMOJI)
    for _ in range(2):
        report = site_builder.build(project=project, pdf_engine=engine)
        assert warned_lines(report["warnings"]) == EMOJI_LINES
    text = pdf_text(project / "public" / PDF)
    assert "Netz Nord" in text and "Heiß und □" in text and text.count("□") == 1
    assert "Netz 🌱 Nord" in parsed(project / "public/t").text
    edit(project / "content/site.yaml", "# ♻ in a comment\n", "")
    report = site_builder.build(project=project, pdf_engine=engine)
    assert (report["pdfs_rendered"], warned_lines(report["warnings"])[0][0][-2:]) == (0, ":2")


def test_a_release_warns_and_takes_a_pasted_reason(tmp_path):
    project = write_project(tmp_path, EMOJI | {"tariffs/other.yaml": f"name: ♻\n{PRICES}"})
    words = ["release", "t", "2025-01-01", "--unsigned", "--yes", "--pdf-engine", "typst"]
    assert warned_lines([run(project, *words).err]) == EMOJI_LINES
    assert run(project, *words, "--correct", "Wert \u202e21").status != 0
    edit(project / "content/tariffs/t.yaml", "100", "101")
    assert "U+1F527" in run(project, *words, "--correct", "\u202aWert\u202c 👩\u200d🔧 falsch").err
    assert "Wert falsch" in pdf_text(project / "content/releases/t/2025-01-01/v2/sheet.pdf")


def test_the_preview_warns_too(tmp_path):
    reported = []
    site = LiveSite(write_project(tmp_path, EMOJI), None, reported.append)
    site.refresh({"content"})
    assert respond(site, f"/{PDF}").body.startswith(b"%PDF")
    assert warned_lines(reported) == EMOJI_LINES


@pytest.mark.parametrize("code", [0x202E, 0x202D, 0x202B, 0x2067, 0x061C, 0x200B, 0xE0041])
def test_no_invisible_character_reaches_the_site(tmp_path, code):
    raw, escape, entity = chr(code), f"\\U{code:08x}", f"&#{code};"
    files = {
        "site.yaml": f'publisher: {{name: "A{escape}B", website: https://a{raw}.example}}',
        f"tariffs/t{raw}u.yaml": f"name: A{raw}B\nnote: A{entity}B\nplaces: [A{raw}B]\n{PRICES}",
        f"pages/a{raw}b.md": f"A{raw}B A{entity}B [A](https://example.org/{entity})",
        "pages/c.md": f"# A{raw}B\n",
    }
    site = built(write_project(tmp_path, files))
    for file in site.rglob("*"):
        if file.suffix in (".html", ".json", ".csv", ".xml"):
            text = file.read_text("utf-8")
            assert not any(form in text for form in (raw, entity, f"\\u{code:04x}")), file
    assert "AB AB" in parsed(site / "seiten/a-b").text and (site / "t-u").is_dir()


def test_reversed_and_garbled_text_is_pointed_out(tmp_path):
    files = {
        "tariffs/t.yaml": f"name: WÃ¤rme\nnote: ab \u202e51\n{PRICES}",
        "pages/p.md": "S\ufffdd",
    }
    warnings = site_builder.build(project=write_project(tmp_path, files), pdf=False)["warnings"]
    assert [re.search(r"(\S+): .*?(garbled|U\+202E)", text).groups() for text in warnings] == [
        ("content/pages/p.md:1", "garbled"),
        ("content/tariffs/t.yaml:1", "garbled"),
        ("content/tariffs/t.yaml:2", "U+202E"),
    ]


def test_every_absolute_address_is_ascii(tmp_path):
    files = {
        "site.yaml": "publisher: {name: A, website: https://süd.example/über}\n"
        "base_url: https://süd.example/wärme\n",
        "indices/i.yaml": "source: {url: https://example.org/höhe|1}\nvalues: {2024: 1}",
        "tariffs/t.yaml": "name: T\nnote: '[AGB](https://example.org/für)'\n"
        + PRICES.replace("net: 100", "formula: X, symbols: {X: {index: i, mean: 2024}}"),
    }
    site = built(write_project(tmp_path, files))
    texts = [file.read_text("utf-8") for file in [*site.rglob("*.html"), *site.rglob("*.xml")]]
    addresses = set(re.findall(r'(?:href="|<loc>)(https[^"<]*)', "".join(texts)))
    assert [address for address in addresses if not address.isascii()] == []
    assert {
        "https://xn--sd-xka.example/w%C3%A4rme/t/index.html",
        "https://xn--sd-xka.example/w%C3%A4rme/feed.xml",
        "https://xn--sd-xka.example/%C3%BCber",
        "https://example.org/h%C3%B6he%7C1",
        "https://example.org/f%C3%BCr",
    } <= addresses
