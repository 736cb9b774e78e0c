"""The pages of released sheets: their versions, and indices that are gone."""

import pytest

from tests.support.releases import APRIL
from tests.support.site import built, corrected_project, dead_links, parsed, rows, words


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    project = corrected_project(tmp_path_factory.mktemp("released") / "project")
    return built(project, "--today", "2024-05-01")


def test_the_latest_version_states_its_release_and_lists_the_older(site):
    page = parsed(site / "nord" / APRIL)
    facts = page.select_one("#dokument")
    assert "Fassung 2, freigegeben am" in words(facts)
    assert "digital signiert von Stadtwerke Süd" in words(facts)
    assert "Januarwert <falsch>" in words(facts)
    versions = [a["href"].split("/")[-2] for a in facts.select(".sheets a")]
    assert versions == ["v2", "v1"] and page.select_one("a[href$='.pdf']")


def test_the_stable_pdf_is_the_corrected_one(site):
    corrected = (site / "nord" / APRIL / f"v2/nord-{APRIL}.pdf").read_bytes()
    assert (site / "nord/preisblatt.pdf").read_bytes() == corrected


def test_an_older_version_says_that_it_was_replaced(site):
    old, new = (parsed(site / "nord" / APRIL / version) for version in ("v1", "v2"))
    assert words(old.select_one(".validity")).startswith("Ersetzt Diese Fassung wurde ersetzt.")
    assert "nicht signiert" in words(old.select_one("#dokument"))
    assert "136,85" in words(old.select_one("#preise"))
    assert words(new.select_one(".validity")).startswith(
        "Nicht mehr gültig Dieser Tarif wird nicht"
    )
    canonical = new.select_one("link[rel=canonical]")["href"]
    assert canonical == f"https://example.org/nord/{APRIL}/index.html"


def test_an_index_that_is_gone_keeps_a_page_with_what_the_sheet_used(site):
    page = parsed(site / "indizes/heat")
    assert page.h1.text == "Wärmepreisindex" and "Statistisches Bundesamt" in words(page)
    assert [row[1] for row in rows(page)] == ["112,0 2020 = 100"]
    assert dead_links(site) == []
