"""Renews the pictures of the Handbuch: `python -m tools.make_screenshots`.

It goes through a price adjustment of the example's tariff "plus" in Chromium.
"""

import shutil
from datetime import date
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page

from tests.support import ROOT
from tests.support.browser import chromium
from tests.support.projects import edit
from tests.support.routine_steps import click
from tests.support.tariff_steps import enter, settled
from tests.support.workbench import browser_page

PICTURES = ROOT / "docs/handbuch/bilder"
TODAY = date(2024, 9, 16)
WIDTH = 1100
# Sample months whose mean rounds to the one that the example states.
PASTED = """Monat\tWärmepreisindex 2020=100
Jan 24\t173,3
Feb 24\t172,4
Mär 24\t172,0
Apr 24\t175,9
Mai 24\t175,0
Jun 24\t174,0
"""


def write_project(folder: Path) -> None:
    """Copy the example's tariff "plus" as it was before the adjustment of October."""
    content = folder / "content"
    shutil.copytree(ROOT / "content", content)
    for tariff in (content / "tariffs").iterdir():
        if tariff.stem != "plus":
            tariff.unlink()
    replace_end(content / "site.yaml", "as_of:", "pdf_engine: typst\n")
    replace_end(content / "tariffs/plus.yaml", "  2024-04-01:\n", "  2024-07-01:\n")
    edit(content / "indices/heat-price.yaml", "      2024-01..2024-06: 173.8\n", "")


def replace_end(path: Path, marker: str, ending: str) -> None:
    path.write_text(path.read_text("utf-8").partition(marker)[0] + ending, "utf-8")


def take(page: Page, name: str, first: str, last: str, margin: int = 12) -> None:
    """Save the page from the top of the element `first` to the bottom of `last`."""
    page.set_viewport_size({"width": WIDTH, "height": 2400})  # so that no bar is pinned over it
    page.evaluate("scrollTo(0, 0); document.activeElement.blur(); document.fonts.ready")
    upper, lower = (page.locator(selector).first.bounding_box() for selector in (first, last))
    assert upper and lower
    top, bottom = max(upper["y"] - margin, 0), lower["y"] + lower["height"] + margin
    shot = page.screenshot(clip={"x": 0, "y": top, "width": WIDTH, "height": bottom - top})
    picture = Image.open(BytesIO(shot)).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE).save(PICTURES / f"{name}.png", optimize=True)


def take_all(page: Page) -> None:
    click(page, "button", "Website erstellen")
    page.get_by_role("link", name="Website als ZIP herunterladen").wait_for(timeout=120_000)
    click(page, "link", "Übersicht")
    take(page, "uebersicht", "header", ".standing")
    click(page, "link", "Indexwerte eintragen")
    enter(page, {"Zwei Spalten aus Excel": PASTED})
    click(page, "button", "Eingefügte Werte prüfen")
    take(page, "indexwerte", ".columns", ".actions.pinned")
    click(page, "button", "Werte speichern")
    click(page, "button", "Entwurf anlegen")
    take(page, "entwurf", ".intro", "#preise tbody tr:nth-child(4)", margin=0)
    click(page, "link", "Tarife")
    click(page, "link", "Fernwärme Plus")
    click(page, "link", "Grundpreis")
    enter(page, {"Rechnen für den": "01.10.2024"})
    settled(page)
    take(page, "preis", "header", "#paar-GP_0")


def main() -> None:
    with TemporaryDirectory() as temporary, chromium() as browser:
        write_project(Path(temporary))
        with browser_page(browser, Path(temporary), TODAY, WIDTH) as page:
            take_all(page)


if __name__ == "__main__":
    main()
