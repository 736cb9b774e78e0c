"""A site that is not rebuilt follows the visitor's clock, and is true without script."""

from contextlib import contextmanager
from datetime import datetime

import pytest

from tests.support.browser import serve
from tests.support.node_tools import nu_errors
from tests.support.projects import SITE, write_project
from tests.support.site import built, files_holding

# With VAT: 9.52 until June, 10.71 from July, and 11.90 from October, as July's sheet announces.
TARIFF = """
name: Netz West
places: [Westheim]
until: 2025-12-31
prices:
  AP: {unit: ct/kWh, net: 8.00, changes: {2025-07-01: {net: 9.00}, 2025-10-01: {net: 10.00}}}
sheets: {2025-03-01: , 2025-07-01: }
"""
OTHER = "name: Netz {}\nprices: {{GP: {{unit: EUR/a, net: 1}}}}\nsheets: {{2025-01-01: }}"
FILES = {"tariffs/west.yaml": TARIFF, **{f"tariffs/n{n}.yaml": OTHER.format(n) for n in range(6)}}
CARD = ".card.tariff:visible:has-text('Netz West')"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return built(write_project(tmp_path_factory.mktemp("clock"), FILES), "--today", "2025-02-01")


@pytest.fixture(scope="module")
def visit(site, browser):
    with serve(site, "preise") as address:

        @contextmanager
        def visit(moment, **options):
            with browser.new_context(timezone_id="Europe/Berlin", **options) as context:
                page, errors = context.new_page(), []
                page.on(
                    "console", lambda m: "favicon" in m.location["url"] or errors.append(m.text)
                )
                page.on("pageerror", errors.append)
                if moment:
                    page.clock.set_fixed_time(datetime.fromisoformat(moment))
                yield lambda path: (page.goto(address + path), page)[1]
                assert errors == []

        yield visit


def seen(page, selector):
    return " ".join(" ".join(page.locator(f"{selector}:visible").all_inner_texts()).split())


@pytest.mark.parametrize(
    ("moment", "badge", "price", "stand", "march"),
    [
        ("2001-01-01T12:00+01:00", "Angekündigt", "9,52", "1. März", "Angekündigt"),
        ("2025-03-01T00:00+01:00", "Aktuell", "9,52", "1. März", "Aktuell"),
        ("2025-06-30T23:59+02:00", "Aktuell", "9,52", "1. März", "Aktuell"),
        ("2025-07-01T00:01+02:00", "Aktuell", "10,71", "1. Juli", "Nicht mehr gültig"),
        ("2025-10-01T12:00+02:00", "Aktuell", "11,90", "1. Juli", "Nicht mehr gültig"),
        ("2026-01-01T00:01+01:00", "Nicht mehr gültig", "11,90", "1. Juli", "Nicht mehr gültig"),
    ],
)
def test_status_and_leading_prices(visit, moment, badge, price, stand, march):
    with visit(moment) as open_page:
        page = open_page("index.html")
        assert (seen(page, f"{CARD} .badge"), seen(page, f"{CARD} dd b")) == (badge, price)
        assert ("Angekündigte Preise" in seen(page, "h2")) == (badge == "Angekündigt")
        page = open_page("west/index.html")
        assert (seen(page, "#preise .badge"), seen(page, "#preise .amount b")) == (badge, price)
        assert seen(page, ".standard-cases .mixed b") == " ".join([price] * 3)
        assert f"vom {stand} 2025" in seen(page, ".beside .card")
        assert ("Aktuelles Preisblatt" in seen(page, "h3")) == (badge == "Aktuell")
        assert ("von 9,52 auf 10,71" in seen(page, "main")) == (stand == "1. Juli")
        page = open_page("west/2025-03-01/index.html")
        assert seen(page, ".badge") == march
        page = open_page("west/embed.html")
        assert seen(page, "td strong").split()[1] == price
        assert ("gelten nicht mehr" in seen(page, "main")) == (badge == "Nicht mehr gültig")


def test_between_two_sheets_the_standard_cases_follow_the_prices_that_lead(tmp_path, browser):
    tariff = TARIFF.replace("2025-03-01: ,", "2025-03-01: {until: 2025-04-30},")
    site = built(write_project(tmp_path, {"tariffs/west.yaml": tariff}), "--today", "2025-04-01")
    with browser.new_context() as context:
        page = context.new_page()
        page.clock.set_fixed_time(datetime.fromisoformat("2025-05-15T12:00+02:00"))
        page.goto((site / "west/index.html").as_uri())
        assert seen(page, "#preise .badge") == "Angekündigt"
        assert seen(page, "#preise .amount b") == seen(page, ".mixed b").split()[0] == "10,71"


def test_the_search_finds_one_card_of_a_tariff(visit):
    with visit("2025-08-01T12:00+02:00") as open_page:
        page = open_page("index.html")
        page.fill("#suche", "westheim")
        assert (seen(page, "#treffer"), seen(page, ".tariff dd b")) == ("1 Tarif gefunden", "10,71")
        page.fill("#suche", "")
        assert page.locator(".card.tariff:visible").count() == 7


def test_a_tab_that_stays_open_catches_up(visit):
    with visit("2025-06-30T12:00+02:00") as open_page:
        page = open_page("west/index.html")
        page.clock.set_fixed_time(datetime.fromisoformat("2025-07-02T12:00+02:00"))
        page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
        assert seen(page, "#preise .amount b") == "10,71"


def test_without_script_the_dates_tell_the_truth(visit):
    with visit(None, java_script_enabled=False) as open_page:
        assert "01.03.2025 bis 30.06.2025 Neues Preisblatt ab 1. Juli 2025" in seen(
            open_page("index.html"), CARD
        )
        text = seen(open_page("west/index.html"), "#preise")
        assert (
            "bis 30. Juni 2025" in text
            and "Ab 1. Juli 2025" in text
            and "am 1. Februar 2025 erstellt" in text
        )
        for name in ("embed.html", "fragment.html"):
            page = open_page(f"west/{name}")
            assert seen(page, "td strong").split()[1::2] == ["9,52", "10,71"]
            assert "vom 1. Juli 2025 bis 30. September 2025" in seen(page, "caption")


def test_pages_with_several_phases_are_valid(site):
    names = ("index.html", "west/index.html", "west/embed.html", "west/2025-03-01/index.html")
    assert nu_errors([site / name for name in names]) == []


def test_a_site_with_as_of_stays_on_its_day(tmp_path):
    files = {"site.yaml": SITE + "as_of: 2025-04-01\n", "tariffs/west.yaml": TARIFF}
    site = built(write_project(tmp_path, files))
    assert files_holding(site, 'dates.js" defer') == [] and "10,71" not in (
        site / "index.html"
    ).read_text("utf-8")
