"""The price table for other websites, in an iframe and as a fragment."""

from datetime import date

import pytest

import site_builder
from tests.support.browser import chromium, serve
from tests.support.node_tools import axe_script, nu_errors
from tests.support.projects import SITE, write_project
from tests.support.site import parsed

BASE = "https://example.org/waerme/"
NAME = 'Wärme <Nord> & "Süd" {{ 7*7 }}'
TARIFF = f"""
name: '{NAME}'
notice: Frei <i>erfunden</i>.
prices:
  AP: {{name: <b>Arbeit</b>, unit: EUR/MWh, net: 100.00, changes: {{2025-07-01: {{net: 110.00}}}}}}
  GP:
    name: Jahresleistungsbereitstellungspreis
    unit: EUR/kW/month
    banding: zones
    variants: {{a: {{up_to: 15 kW, unit: EUR/a, net: 1400.00}}, b: {{net: 3.00}}}}
sheets: {{2025-01-01: {{until: 2025-12-31}}}}
"""
HOST = """<!DOCTYPE html><html lang="de">
<head><meta charset="utf-8"><title>Stadtwerke</title></head>
<body><main><h1>Preise</h1>{}</main></body></html>"""


def built(folder, today=date(2025, 8, 1), settings=f"base_url: {BASE}\n"):
    write_project(folder, {"site.yaml": SITE + settings, "tariffs/t.yaml": TARIFF})
    site_builder.build(project=folder, pdf=False, today=today)
    return folder / "public/t"


@pytest.mark.parametrize(
    ("today", "gross", "words"),
    [
        (date(2024, 12, 1), "11,90", "gelten erst ab dem 1. Januar 2025"),
        (date(2025, 6, 30), "11,90", "Gültig vom 1. Januar 2025 bis 30. Juni 2025"),
        (date(2025, 7, 1), "13,09", "Gültig vom 1. Juli 2025 bis 31. Dezember 2025"),
        (date(2026, 1, 1), "13,09", "gelten nicht mehr"),
    ],
)
def test_both_show_the_prices_of_the_day_or_say_that_there_are_none(tmp_path, today, gross, words):
    folder = built(tmp_path, today)
    for page in (parsed(folder / "embed.html"), parsed(folder / "fragment.html")):
        text = " ".join(page.get_text().split())
        assert words in text and ("Diese Preise gelten" in text) == (today.year != 2025)
        assert [cell.text for cell in page.tbody.tr.select("td")][1::2] == [gross, "ct/kWh"]
        assert all(name in text for name in (NAME, "<b>Arbeit</b>", "Frei <i>erfunden</i>."))


def test_the_fragment_needs_nothing_from_the_site(tmp_path):
    path = built(tmp_path / "1") / "fragment.html"
    assert path.read_bytes().isascii()
    assert not parsed(path).select("html, link, script, style, [id], [src]")
    assert [link["href"] for link in parsed(path).select("a")] == [f"{BASE}t/index.html"]
    assert not parsed(built(tmp_path / "2", settings="") / "fragment.html").select("a")


def test_both_are_valid_accessible_and_fit_a_phone_inside_another_page(tmp_path):
    folder = built(tmp_path)
    pasted, framing = folder / "pasted.html", folder / "framing.html"
    pasted.write_text(HOST.format((folder / "fragment.html").read_text(encoding="ascii")), "ascii")
    framing.write_text(HOST.format('<iframe title="Preise" src="embed.html"></iframe>'), "ascii")
    assert nu_errors([pasted, folder / "embed.html"]) == []
    with chromium() as browser, serve(folder.parent, "waerme") as address:
        page = browser.new_page(viewport={"width": 360, "height": 700})
        for name in ("pasted.html", "embed.html"):
            page.goto(f"{address}t/{name}")
            page.add_script_tag(path=axe_script())
            assert page.evaluate("axe.run()")["violations"] == []
            assert page.evaluate("document.documentElement.scrollWidth") == 360, name
        page.goto(f"{address}t/framing.html")
        page.frame_locator("iframe").get_by_role("link").first.click()
        page.wait_for_url(f"{address}t/index.html")
