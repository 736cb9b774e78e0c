"""The frame, the forms and the preview in Chromium."""

import pytest
from playwright.sync_api import expect

from site_builder.loading.project import load_project
from tests.support.projects import edit, write_project
from tests.support.workbench import accessibility_faults, browser_page

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 3" width="90" height="30">{}</svg>'


def assert_accessible(page):
    for width in (360, 1280):
        page.set_viewport_size({"width": width, "height": 900})
        assert accessibility_faults(page) == [], (page.url, width)


def tab_to(page, target):
    """Press Tab until the element has the focus."""
    for _ in range(80):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    pytest.fail(f"{target} cannot be reached by keyboard")


def press(page, role, name):
    tab_to(page, page.get_by_role(role, name=name, exact=True).first)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    page.wait_for_load_state()


def type_into(page, label, text):
    tab_to(page, page.get_by_label(label, exact=True))
    page.keyboard.type(text)


def test_a_project_is_set_up_and_built_by_keyboard(browser, tmp_path):
    with browser_page(browser, tmp_path) as page:
        press(page, "button", "Projekt einrichten")
        expect(page.get_by_role("alert")).to_be_focused()
        assert_accessible(page)
        type_into(page, "Name des Unternehmens", "Wärme Süd")
        type_into(page, "Hausfarbe", "#aa3300")
        paper = page.locator("[data-letterhead] .head")
        expect(paper).to_contain_text("Wärme Süd")
        expect(paper).to_have_css("border-bottom-color", "rgb(170, 51, 0)")
        logo = {"name": "a.svg", "mimeType": "image/svg+xml", "buffer": SVG.format("").encode()}
        page.get_by_label("Logo", exact=True).set_input_files(logo)
        expect(paper.locator("img")).to_have_js_property("naturalWidth", 90)
        press(page, "button", "Projekt einrichten")
        assert_accessible(page)

        press(page, "link", "Seiten")
        press(page, "link", "Impressum anlegen")
        type_into(page, "Text", "Wärme Süd GmbH")
        press(page, "button", "Speichern")
        expect(page.frame_locator("iframe").locator("main")).to_contain_text("Wärme Süd GmbH")
        press(page, "link", "Einstellungen")
        type_into(page, "Ort", "Südstadt")
        press(page, "button", "Speichern")
        press(page, "link", "Verlauf")
        press(page, "button", "Rückgängig")
        assert load_project(tmp_path).site.publisher.city == ""

        press(page, "link", "Veröffentlichen")
        press(page, "button", "Website erstellen")
        tab_to(page, page.get_by_role("link", name="Website als ZIP herunterladen"))
        with page.expect_download() as download:
            page.keyboard.press("Enter")
        assert download.value.path().read_bytes().startswith(b"PK")
        assert_accessible(page)


def test_every_screen_is_accessible(page, folder):
    (folder / "content/tariffs/halb.yaml").write_text("name: Halb\nvatt: 7\n")
    page.goto("/einstellungen/")
    page.get_by_label("Ort", exact=True).fill("Neustadt")
    page.get_by_role("button", name="Speichern").click()
    page.get_by_text("Gespeichert: Einstellungen").wait_for()
    assert_accessible(page)
    for address in (
        *("/", "/veroeffentlichen/", "/seiten/", "/seiten/impressum/", "/verlauf/", "/verlauf/1/"),
        *("/dateien/", "/dateien/content/tariffs/halb.yaml", "/hilfe/", "/nichts"),
    ):
        page.goto(address)
        assert_accessible(page)
    page.context.clear_cookies()
    assert page.goto("/").status == 403
    assert_accessible(page)


def test_the_second_of_two_tabs_overwrites_nothing(page, folder):
    tabs = {"Erststadt": page, "Zweitstadt": page.context.new_page()}
    for city, tab in tabs.items():
        tab.goto("/einstellungen/")
        tab.get_by_label("Ort", exact=True).fill(city)
    for tab in tabs.values():
        with tab.expect_navigation():
            tab.get_by_role("button", name="Speichern").click()
    expect(tab.locator("del")).to_contain_text("Erststadt")
    expect(tab.get_by_label("Ort", exact=True)).to_have_value("Zweitstadt")
    assert load_project(folder).site.publisher.city == "Erststadt"
    assert_accessible(tab)


def test_leaving_asks_only_while_typing_is_unsaved(page):
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))

    def leave():
        press(page, "link", "Hilfe")
        press(page, "link", "Einstellungen")

    page.goto("/einstellungen/")
    leave()
    type_into(page, "Ort", "Neustadt")
    press(page, "button", "Speichern")
    leave()
    assert asked == []
    type_into(page, "Ort", "Vergessen")
    leave()
    type_into(page, "Hausfarbe", "rot")
    press(page, "button", "Speichern")  # refused, so still unsaved
    leave()
    assert asked == ["beforeunload"] * 2


def test_a_message_leads_to_its_line(page, folder):
    (folder / "content/tariffs/halb.yaml").write_text("name: Halb\n\nvatt: 7\n")
    page.goto("/dateien/content/tariffs/halb.yaml")
    tab_to(page, page.get_by_role("link", name="Zeile 3"))
    page.keyboard.press("Enter")
    page.keyboard.type("# ")
    expect(page.get_by_label("Text der Datei")).to_have_value("name: Halb\n\n# vatt: 7\n")


# Notes whether it could read a screen, and tries to undo the last save.
SCRIPT = """
const note = (text) => document.documentElement.setAttribute("data-result", text);
fetch("/verlauf/1/rueckgaengig", {method: "POST", mode: "no-cors", credentials: "include"})
  .catch(() => {})
  .then(() => fetch("/einstellungen/", {credentials: "include"}))
  .then((response) => note("status " + response.status), () => note("refused for " + origin));
"""


@pytest.mark.parametrize("path", ["static/brand-logo.svg", "seiten/impressum/"])
def test_a_users_script_has_none_of_the_workbenchs_rights(page, folder, path):
    files = {
        "logo.svg": SVG.format('<script href="eigen.js"/>'),
        "../static/eigen.js": SCRIPT,
        "../templates/page.html": '<script src="{{ root }}static/eigen.js"></script>',
        "site.yaml": (folder / "content/site.yaml").read_bytes(),
    }
    write_project(folder, files)
    page.goto("/einstellungen/")
    type_into(page, "Ort", "Neustadt")
    press(page, "button", "Speichern")
    page.goto("/vorschau/")
    page.goto(page.url.removesuffix("index.html") + path)
    expect(page.locator("[data-result]")).to_have_attribute("data-result", "refused for null")
    assert load_project(folder).site.publisher.city == "Neustadt"


def test_the_preview_follows_the_files_and_has_pdfs(page, folder):
    page.goto("/vorschau/")
    root = page.url.removesuffix("index.html")
    edit(folder / "content/site.yaml", "title: Fernwärmepreise", "title: Wärmepreise")
    page.reload()
    expect(page.locator("h1")).to_have_text("Wärmepreise")
    assert page.evaluate("document.fonts.load('1em \"Preisblatt Sans\"').then((f) => f.length)")
    assert (
        page.request.get(f"{root}kandern/2024-07-01/kandern-2024-07-01.pdf").body()[:4] == b"%PDF"
    )
