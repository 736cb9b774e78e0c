"""The real `serve` command in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.support.node_tools import axe_script
from tests.support.preview import DRAFT, NORD, previewing, until
from tests.support.projects import edit

REVIEW = f"{DRAFT}review.html"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 360, "height": 500}) as context:
        yield context.new_page()


def shows(page, text):
    expect(page.locator("main")).to_contain_text(text, timeout=30_000)


def test_edit_error_recovery_rename_and_delete(preview, project, page):
    file = project / "content/tariffs/nord.yaml"
    page.goto(preview.url + DRAFT)
    shows(page, "ENTWURF")
    shows(page, "11,26")
    edit(project / "content/indices/gas.yaml", "121.0", "150.0")
    shows(page, "15,47")  # 10.00 × (0.4 + 0.6 × 1.5) × 1.19

    edit(file, "    unit:", f"    {MARKUP}: 1\n    unit:")
    shows(page, "content/tariffs/nord.yaml:7")
    shows(page, MARKUP)
    until(lambda: "content/tariffs/nord.yaml:7" in preview.terminal)
    file.write_text(NORD)
    shows(page, "15,47")

    renamed = file.rename(file.with_name("west.yaml"))
    shows(page, "Diese Seite gibt es nicht")
    page.get_by_role("link", name="Zu allen Tarifen").click()
    expect(page.locator("main a[href^='west/']").first).to_be_attached()
    renamed.unlink()
    expect(page.locator("main")).not_to_contain_text("Netz Nord", timeout=30_000)
    shows(page, "Netz Süd")


def test_content_that_is_faulty_at_the_start(project, page):
    edit(project / "content/site.yaml", "name:", "nmae:")
    with previewing(project) as preview:
        page.goto(preview.url)
        shows(page, "content/site.yaml:2")
        assert "content/site.yaml:2" in preview.terminal
        edit(project / "content/site.yaml", "nmae:", "name:")
        shows(page, "Netz Nord")


def test_the_readers_place_outlasts_a_reload_and_an_error(preview, project, page):
    file = project / "content/tariffs/nord.yaml"
    page.goto(preview.url + REVIEW)
    page.locator("#wortlaut summary").click()
    page.evaluate("scrollTo({top: 1500, behavior: 'instant'})")
    for text in ("prices: [", NORD.replace("Netz Nord", "Netz Nort")):
        file.write_text(text)
        shows(page, "Netz Nort" if "Nort" in text else "nord.yaml:")
    page.wait_for_load_state()
    until(lambda: abs(page.evaluate("scrollY") - 1500) < 5)
    expect(page.locator("#wortlaut details")).to_have_attribute("open", "")


def test_more_tabs_than_a_browser_has_connections(preview, project, page):
    tabs = [page, *(page.context.new_page() for _ in range(7))]
    for tab in tabs:
        tab.goto(f"{preview.url}nord/")
    tabs.pop(0).close()  # the one that listens for all
    edit(project / "content/tariffs/nord.yaml", "Netz Nord", "Nordstadt")
    for tab in tabs:
        shows(tab, "Nordstadt")


def test_a_restart_reloads_the_page(project, page):
    with previewing(project) as first:
        page.goto(first.url + DRAFT)
    edit(project / "content/tariffs/nord.yaml", "Netz Nord", "Nordstadt")
    with previewing(project, "--port", str(first.port)):
        shows(page, "Nordstadt")


def test_the_review_page(preview, project, page):
    page.goto(preview.url + REVIEW)
    expect(page.locator("#preise tbody tr").first).to_contain_text(
        "10,60 ct/kWh netto 11,26 ct/kWh netto +6,2 %", use_inner_text=True
    )
    expect(page.locator("#indexwerte")).to_contain_text("+10,0 %")
    expect(page.locator("#befunde")).to_contain_text("missing-network-losses")
    change = f"2026-01-01: {{formula: AP_0 * (0.5 + 0.6 * G/G_0), name: {MARKUP}}}"
    edit(project / "content/tariffs/nord.yaml", "sheets:", f"    changes:\n      {change}\nsheets:")
    shows(page, "base-price-mismatch")
    expect(page.locator("#wortlaut del")).to_have_text(["Arbeitspreis", "0.4"])
    expect(page.locator("#wortlaut ins")).to_have_text([MARKUP, "0.5"])


@pytest.mark.parametrize("width", [360, 1280])
def test_the_previews_own_pages_are_accessible_and_fit(project, page, width):
    edit(project / "content/tariffs/sued.yaml", "2026-01-01", "2027-01-01")
    first_sheet = NORD.replace("  2025-01-01:\n", "").replace("Netz Nord", "Fernwärmenetz" * 5)
    (project / "content/tariffs/neu.yaml").write_text(first_sheet, "utf-8")
    page.set_viewport_size({"width": width, "height": 800})
    with previewing(project) as preview:
        for path in (REVIEW, REVIEW.replace("nord", "neu"), "sued/", "nirgends/"):
            page.goto(preview.url + path)
            page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
            page.evaluate(axe_script().read_text("utf-8"))
            violations = page.evaluate("axe.run()")["violations"]
            assert [
                (violation["id"], violation["nodes"][0]["html"]) for violation in violations
            ] == [], path
            assert page.evaluate("document.documentElement.scrollWidth") <= width, path
