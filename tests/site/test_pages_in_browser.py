"""Every kind of page: accessible, valid, linked, fit for a phone, and at home anywhere."""

import shutil

import pytest

from tests.support import ROOT
from tests.support.browser import serve
from tests.support.node_tools import axe_script, nu_errors
from tests.support.site import (
    LONG,
    NAME,
    awkward_project,
    built,
    corrected_project,
    dead_links,
    pages,
    parsed,
    words,
)

POLICY = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; font-src 'self'"
WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
KINDS = {
    "example": (
        *(".", "plus", "sonnenberg", "jan", "sonnenberg/verlauf"),
        *("plus/2024-10-01", "kandern/2024-07-01", "allgemein/2024-01-01"),
        *("indizes", "indizes/capital-goods", "indizes/sonnenberg-wage", "indizes/sonnenberg-wood"),
        *("seiten/glossar", "seiten/impressum"),
    ),
    "awkward": (".", "t", "t/verlauf", "t/2024-07-01", "indizes", "indizes/x", "seiten/agb"),
    "released": ("nord", "nord/2024-04-01", "nord/2024-04-01/v1", "indizes/heat"),
    "preview": (".", "sonnenberg/2025-04-01"),
}
EACH_KIND = [(site, f"{path}/index.html") for site, paths in KINDS.items() for path in paths]
OPEN_ALL = "document.querySelectorAll('details').forEach(each => { each.open = true })"
STICKING_OUT = """() => document.documentElement.scrollWidth <= innerWidth ? [] :
  ['page', ...[...document.querySelectorAll('body *')]
    .filter(each => each.getBoundingClientRect().right > innerWidth)
    .slice(0, 5).map(each => each.outerHTML.slice(0, 80))]"""
BROKEN_WORDS = """() => {
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), broken = [];
  for (const range = new Range(); walker.nextNode(); ) {
    const node = walker.currentNode;
    if (node.parentElement.closest('.url, .unseen, thead')) continue;
    for (const word of node.data.matchAll(/[\\p{L}\\d.,]{2,}/gu)) {
      range.setStart(node, word.index);
      range.setEnd(node, word.index + word[0].length);
      if (range.getClientRects().length > 1) broken.push(word[0]);
    }
  }
  return broken;
}"""


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sites")
    shutil.copytree(ROOT / "content", folder / "copy/content")
    return {
        "example": built(folder / "copy", out=folder / "example"),
        "preview": built(folder / "copy", "--drafts", out=folder / "preview"),
        "released": built(corrected_project(folder / "released"), "--today", "2024-05-01"),
        "awkward": built(awkward_project(folder / "awkward")),
    }


@pytest.fixture
def phone(browser):
    with browser.new_context(viewport={"width": 360, "height": 740}) as context:
        yield context.new_page()


@pytest.mark.parametrize(("site", "path"), EACH_KIND)
def test_axe_finds_nothing(sites, phone, site, path):
    phone.goto((sites[site] / path).as_uri())
    phone.evaluate(OPEN_ALL)
    phone.evaluate(axe_script().read_text("utf-8"))
    options = {"runOnly": WCAG, "resultTypes": ["violations"], "preload": False}
    result = phone.evaluate("options => axe.run(options)", options)
    assert result["passes"]
    assert [(each["id"], each["nodes"][0]["html"]) for each in result["violations"]] == []


@pytest.mark.parametrize("site", ["example", "awkward", "released"])
def test_no_page_scrolls_sideways(sites, phone, site):
    wide = {}
    for path in sites[site].rglob("index.html"):
        phone.goto(path.as_uri())
        phone.evaluate(OPEN_ALL)
        phone.evaluate("document.fonts.ready")
        if found := phone.evaluate(STICKING_OUT):
            wide[str(path.relative_to(sites[site]))] = found
    assert wide == {}


def test_no_ordinary_word_is_broken_to_fit(sites, phone):
    def broken(site, path):
        phone.goto((sites[site] / path / "index.html").as_uri())
        phone.evaluate(OPEN_ALL)
        phone.evaluate("document.fonts.ready")
        return phone.evaluate(BROKEN_WORDS)

    assert [(path, w) for path in KINDS["example"] for w in broken("example", path)] == []
    assert LONG in broken("awkward", "t")


def test_html_and_svg_are_valid(sites):
    files = [*pages(sites["example"]), *pages(sites["awkward"]), *pages(sites["released"])]
    files += [sites["preview"] / path / "index.html" for path in KINDS["preview"]]
    assert nu_errors([*files, sites["example"] / "static/favicon.svg"]) == []


@pytest.mark.parametrize("site", KINDS)
def test_no_link_is_dead(sites, site):
    assert dead_links(sites[site]) == []


def visit(page, root, paths):
    """Collect the page's errors, and every address that it requests."""
    faults, asked = [], []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("requestfailed", lambda request: faults.append(request.failure))
    page.on("response", lambda response: response.ok or faults.append(response.url))
    page.on("request", lambda request: asked.append(request.url))
    for path in paths:
        page.goto(f"{root}{path}/index.html")
        assert page.evaluate("document.fonts.ready.then(f => [...f][0].status)") == "loaded"
        assert page.evaluate("getComputedStyle(document.body).display") == "flex"
    # Going on to the next page may cut the favicon short.
    faults = [fault for fault in faults if fault != "net::ERR_ABORTED"]
    return faults, [url for url in asked if not url.startswith(root)]


@pytest.mark.parametrize("site", ["example", "awkward"])
def test_it_runs_under_a_sub_path_and_a_strict_policy(sites, phone, site):
    with serve(sites[site], "waerme/preise", {"Content-Security-Policy": POLICY}) as root:
        assert visit(phone, root, KINDS[site]) == ([], [])
    assert phone.context.cookies() == []


def test_it_runs_from_disk(sites, phone):
    assert visit(phone, f"{sites['example'].as_uri()}/", KINDS["example"]) == ([], [])


def test_a_tariff_page_weighs_less_than_150_kb(sites, phone):
    sizes = []
    phone.on("response", lambda response: sizes.append(int(response.headers["content-length"])))
    with serve(sites["example"]) as root:
        phone.goto(f"{root}sonnenberg/index.html")
        phone.evaluate("document.fonts.ready")
    assert len(sizes) > 5 and sum(sizes) < 150_000


def test_markup_in_names_stays_text(sites):
    for path in pages(sites["awkward"]):
        page = parsed(path)
        assert NAME in page.title.text and not page.select("nord"), path
        assert "&amp;" not in words(page) and "{{ 49" not in words(page), path
    tariff = parsed(sites["awkward"] / "t")
    assert NAME in tariff.select_one("meta[name=description]")["content"]
    assert all(NAME in chart["aria-label"] for chart in tariff.select("svg[role=img]"))
    assert tariff.select_one(".bars svg text").text.startswith(NAME)


@pytest.mark.parametrize(
    ("typed", "found"),
    [("muenchen", 1), ("MÜNCH", 1), ("munchen", 1), ("ort 1", 2), ("netz", 7), ("Paris", 0)],
)
def test_the_start_page_is_searched_by_place(sites, phone, typed, found):
    phone.goto((sites["awkward"] / "index.html").as_uri())
    phone.get_by_label("Ihr Ort oder Ihr Netz").fill(typed)
    assert phone.locator(".card.tariff:visible").count() == found
    assert phone.get_by_role("status").inner_text().startswith(f"{found or 'Kein'} Tarif")


def test_without_javascript_places_are_listed_in_order(sites, browser):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((sites["awkward"] / "index.html").as_uri())
        assert not page.locator("#suche").is_visible()
        page.get_by_text("Alle Orte von A bis Z").click()
        places = page.locator(".directory a").all_inner_texts()
        assert places[:-1] == ["München", *(f"Ort {n}" for n in range(5, 12))]
        page.get_by_role("link", name="Ort 10").click()
        assert page.locator("h1").inner_text() == "Netz 10"
