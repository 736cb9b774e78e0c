"""The forms of the screen Tarife, sent as a browser without script sends them."""

from datetime import date

import pytest

from tests.support import ROOT
from tests.support.workbench import client_for

TARIFFS = sorted(path.stem for path in (ROOT / "content/tariffs").glob("*.yaml"))


@pytest.fixture
def client(folder):
    return client_for(folder, today=date(2024, 11, 15))


def main_form(page):
    return page.select_one("form[data-guard]")


def form_addresses(client, tariff):
    links = {link["href"] for link in client.page(f"/tarife/{tariff}/").select("main a")}
    edits = ("/angaben", "/formelzeichen", "/preise/")
    found = (link for link in links if any(part in link for part in edits))
    return sorted(link for link in found if not link.endswith("/aenderung") and "#" not in link)


@pytest.mark.parametrize("tariff", TARIFFS)
def test_each_form_of_the_example_has_every_field_and_saves_no_byte_unchanged(
    client, folder, tariff
):
    path = folder / f"content/tariffs/{tariff}.yaml"
    before = path.read_bytes().replace(b"\n", b"\r\n").rstrip()
    path.write_bytes(before)
    addresses = form_addresses(client, tariff)
    assert len(addresses) >= 4
    for address in addresses:
        page = client.page(address)
        assert not page.select("#ohne-feld, main form a[href^='/dateien']"), address
        assert not page.select("#stand .note.info, #stand .note.error"), address
        assert "nichts Neues" in client.submit(main_form(page)).text, address
        assert path.read_bytes() == before
