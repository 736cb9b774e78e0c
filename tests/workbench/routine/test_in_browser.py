"""The quarterly routine in Chromium, touching nothing but the browser."""

from datetime import date
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from tests.importing.samples import HEAT as HEAT_SERIES
from tests.importing.samples import flat
from tests.support import ROOT
from tests.support import routine_steps as steps
from tests.support.certificates import PASSPHRASE, identity
from tests.support.projects import SITE, edit, write_project
from tests.support.releases import ARCHIVE, HEAT, TARIFF
from tests.support.routine_steps import click
from tests.support.workbench import accessibility_faults, browser_page

TODAY = date(2024, 9, 20)
DROP = """([name, content]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([content], name));
  document.querySelector("h1").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


@pytest.fixture
def page(browser, folder):
    with browser_page(browser, folder, TODAY) as opened:
        yield opened


def assert_accessible(page):
    for width in (360, 1280):
        page.set_viewport_size({"width": width, "height": 900})
        assert accessibility_faults(page) == [], (page.url, width)


def test_the_next_quarter_takes_at_most_twelve_clicks(browser, folder, tmp_path):
    edit(folder / TARIFF, "  2024-10-01: {draft: true}\n", "")
    edit(folder / HEAT, "  2024-07: 119.0\n  2024-08: 121.0\n", "")
    edit(folder / HEAT, "Bundesamt}", "Bundesamt, table: 61111-0006, code: CC13-77}")
    months = {"2024-01": "109,0", "2024-02": "111,0", "2024-07": "119,0", "2024-08": "121,0"}
    download = tmp_path / "61111-0006_de_flat.csv"
    download.write_text(flat(months, (("CC13-01", "Brot"), HEAT_SERIES)), "utf-8")
    signer, clicks = identity(), []

    with browser_page(browser, folder, TODAY) as page:
        page.expose_function("countClick", lambda: clicks.append("page"))
        page.add_init_script("addEventListener('pointerdown', () => countClick(), true)")
        page.reload()

        def pick(label, file):
            with page.expect_file_chooser() as chooser:
                page.get_by_label(label, exact=True).click()
            chooser.value.set_files(file)
            clicks.append("a double click in the file dialog")

        click(page, "link", "Indexwerte eintragen")
        pick("Datei von Destatis, der Bundesbank oder aus Excel", download)
        expect(page.get_by_text("2 neu")).to_be_visible(timeout=20_000)
        expect(page.get_by_role("row", name="Arbeitspreis")).to_contain_text("130,00")
        click(page, "button", "Werte speichern")
        click(page, "button", "Entwurf anlegen")
        expect(page.locator("#preise")).to_contain_text("154,70")
        click(page, "link", "Weiter zur Freigabe")
        pick("Schlüsseldatei", signer.key_file(tmp_path))
        page.get_by_label("Passwort", exact=True).click()
        page.keyboard.type(PASSPHRASE)
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Website erstellen").click(timeout=90_000)
        with page.expect_download(timeout=120_000) as site:
            page.get_by_role("link", name="Website als ZIP herunterladen").click(timeout=120_000)
        with ZipFile(site.value.path()) as archive:
            name = next(n for n in archive.namelist() if n.endswith("10-01/nord-2024-10-01.pdf"))
            (tmp_path / "sheet.pdf").write_bytes(archive.read(name))

    assert 10 <= len(clicks) <= 12
    report = steps.verify_report(tmp_path / "sheet.pdf", signer.pem_file(tmp_path))
    price = report["prices"][0]
    assert (report["ok"], price["net"], price["gross"]) == (True, "130.00", "154.70")


def test_a_wrong_passphrase_keeps_the_key_file_and_a_double_click_releases_once(
    page, folder, tmp_path
):
    key, _certificate = steps.download_test_key(page, tmp_path)
    assert_accessible(page)
    page.goto("/freigeben/nord/2024-10-01/")
    page.get_by_label("Schlüsseldatei", exact=True).set_input_files(key)
    page.get_by_label("Passwort", exact=True).fill("falsch")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_be_focused(timeout=60_000)
    expect(page.get_by_label("Passwort", exact=True)).to_be_empty()
    assert_accessible(page)
    page.get_by_label("Passwort", exact=True).fill(PASSPHRASE)
    page.get_by_role("button", name="Jetzt freigeben").dblclick()
    expect(page.get_by_text("Das Preisblatt ist freigegeben.")).to_be_visible(timeout=60_000)
    assert [path.name for path in (folder / ARCHIVE).glob("2024-10-01/*")] == ["v1"]
    assert_accessible(page)
    click(page, "link", "Zurückziehen")
    assert_accessible(page)


def test_the_screens_are_accessible(page):
    index, sheet = "/indexwerte/index/heat/", "/preisblaetter/nord/2024-10-01/"
    addresses = (
        index,
        f"{index}angaben",
        f"{index}wert?zeitraum=2024-08",
        sheet,
        f"{sheet}angaben",
    )
    for address in (*addresses, "/preisblaetter/", "/freigeben/", "/indexwerte/"):
        page.goto(address)
        page.evaluate(
            "document.querySelectorAll('details:not(:has(iframe))').forEach(d => d.open = true)"
        )
        assert_accessible(page)
    with page.expect_navigation():
        page.evaluate(DROP, ["Mappe1.csv", "Monat;Wärmepreisindex\nAug 24;125,0\n"])
    expect(page.get_by_text("1 revidiert")).to_be_visible()
    assert_accessible(page)


def test_the_indices_of_plus_give_its_published_price(browser, tmp_path):
    folder = write_project(tmp_path / "werk", {"site.yaml": f"{SITE}pdf_engine: typst\n"})
    with browser_page(browser, folder, TODAY) as page:
        ids = steps.enter_plus_indices(page)
        tariff = (ROOT / "content/tariffs/plus.yaml").read_text("utf-8").partition("\nsheets:")[0]
        for example_id, own_id in ids.items():
            tariff = tariff.replace(f"index: {example_id}", f"index: {own_id}")
        write_project(folder, {"tariffs/plus.yaml": tariff})
        key, _certificate = steps.download_test_key(page, tmp_path)
        steps.create_draft(page, "Fernwärme Plus", "01.10.2024")
        for published in ("105,84", "125,95", "56,69", "3,55"):
            expect(page.locator("#preise")).to_contain_text(published)
        steps.release_with_key(page, key)
