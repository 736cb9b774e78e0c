"""The screen Freigeben."""

import logging
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from site_builder.releasing.signing import inspect_signature
from tests.releasing.signing.test_tokens import MODULE, PIN
from tests.support import ROOT, require
from tests.support.certificates import PASSPHRASE, identity
from tests.support.forms import form_with, send, text, upload
from tests.support.projects import edit
from tests.support.releases import ARCHIVE, HEAT, TARIFF
from tests.support.timestamp_server import timestamp_server
from tests.support.workbench import soup

PAGE = "/freigeben/nord/2024-10-01/"
UNSIGNED = {"way": "unsigned", "by": "Vertrieb"}


@pytest.fixture
def key(tmp_path):
    return identity().key_file(tmp_path).read_bytes()


def signing(key, passphrase=PASSPHRASE, **more):
    return {"key": upload(key, "siegel.p12"), "passphrase": passphrase, "by": "Vertrieb", **more}


def versions(folder):
    return sorted(path.name for path in (folder / ARCHIVE).glob("2024-10-01/*"))


def everything_stored(folder):
    return b"".join(file.read_bytes() for file in folder.rglob("*") if file.is_file())


def test_a_key_file_signs_and_no_secret_is_kept(client, folder, key, caplog):
    caplog.set_level(logging.DEBUG)
    assert "130,00 bisher 115,00 154,70" in text(client.get(PAGE))
    with timestamp_server() as server:
        login = {"timestamp_user": "werk", "timestamp_password": "zeit/geheim"}
        done = send(client, PAGE, "way", signing(key, timestamp_url=server.url, **login))
    assert server.requests[0].headers["Authorization"] == "Basic d2Vyazp6ZWl0L2dlaGVpbQ=="
    pdf = client.get(soup(done).find("a", string="Signiertes PDF herunterladen")["href"]).data
    report = inspect_signature(pdf)
    assert report.signer == "Stadtwerke Süd" and report.timestamp
    kept = everything_stored(folder) + done.data + caplog.text.encode()
    assert not any(secret in kept for secret in (key, PASSPHRASE.encode(), b"geheim"))
    again = client.page(f"{PAGE}berichtigen")
    assert again.select_one("[name=timestamp_url]")["value"] == server.url
    assert again.select_one("[name=by]")["value"] == "Vertrieb"


def test_a_refused_long_term_signature_releases_nothing(client, folder, key):
    with timestamp_server() as server:
        fields = signing(key, timestamp_url=server.url, long_term="ja")
        response = send(client, PAGE, "way", fields)  # a self-signed certificate cannot make one
    assert response.status_code == 422 and versions(folder) == []
    assert soup(response).select_one("[name=long_term][checked]")


def test_a_login_in_the_timestamp_address_is_neither_shown_nor_remembered(client, folder, key):
    with timestamp_server() as server:
        address = server.url.replace("://", "://werk:zeitwort@")
        refused = send(client, PAGE, "way", signing(key, "falsch", timestamp_url=address))
        send(client, PAGE, "way", signing(key, timestamp_url=address))
    assert versions(folder) == ["v1"]
    assert b"zeitwort" not in refused.data + everything_stored(folder)


def test_a_wrong_passphrase_keeps_the_rest_of_the_form(client, folder, key):
    response = send(client, PAGE, "way", signing(key, "daneben-4711"))
    assert response.status_code == 422 and "daneben-4711" not in response.text
    assert soup(response).select_one("[name=by]")["value"] == "Vertrieb"
    assert versions(folder) == []


@pytest.mark.parametrize(
    ("fields", "faulty"),
    [
        ({}, "key"),
        ({"way": "card"}, "pin"),
        ({"long_term": "ja"}, "timestamp_url"),
        ({**UNSIGNED, "by": " "}, "by"),
    ],
)
def test_what_is_missing_is_named_at_its_field(client, folder, fields, faulty):
    assert soup(send(client, PAGE, "way", fields)).select_one(f"[name={faulty}][aria-invalid]")
    assert versions(folder) == []


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        (HEAT, "121.0", "125.0"),
        (TARIFF, "200.00", "210.00"),
        ("content/site.yaml", "Muster", "Neu"),
    ],
)
def test_nothing_is_released_that_the_clerk_has_not_seen(client, folder, file, old, new):
    page = client.get(PAGE)
    edit(folder / file, old, new)
    response = send(client, page, "way", UNSIGNED)
    assert response.status_code == 409 and versions(folder) == []
    send(client, response, "way")
    assert versions(folder) == ["v1"]


def test_a_sheet_with_errors_has_no_form_and_an_unfinished_tariff_stops_no_other(client, folder):
    (folder / "content/tariffs/halb.yaml").write_text("name: Halb\nvatt: 7\n")
    edit(folder / TARIFF, "2024-04-01:\n", "2024-04-01: {draft: true, expect: {AP: {net: 1}}}\n")
    assert not client.page("/freigeben/nord/2024-04-01/").select("[name=way]")
    send(client, PAGE, "way", UNSIGNED)
    assert versions(folder) == ["v1"]


def test_a_double_click_releases_and_corrects_once(client, folder):
    for address, expected in ((PAGE, ["v1"]), (f"{PAGE}berichtigen", ["v1", "v2"])):
        form = form_with(client.page(address), "way")
        with ThreadPoolExecutor() as pool:
            answers = list(
                pool.map(client.submit, [form] * 2, [{**UNSIGNED, "reason": "Tippfehler"}] * 2)
            )
        assert [answer.status_code for answer in answers] == [200, 200]
        assert versions(folder) == expected


def test_a_sheet_is_corrected_withdrawn_and_released_again(client, folder):
    send(client, PAGE, "way", UNSIGNED)
    stale = client.get(f"{PAGE}zurueckziehen")
    edit(folder / HEAT, "121.0", "125.0")
    review = client.page("/preisblaetter/nord/2024-10-01/")
    assert review.select("#befunde .warning [name=befund]") and "130,00" in review.table.text
    page = client.get(f"{PAGE}berichtigen")
    assert "131,00 bisher 130,00" in text(page)
    assert send(client, page, "way", UNSIGNED).status_code == 422
    assert "Grund August berichtigt" in text(
        send(client, page, "way", {**UNSIGNED, "reason": "August berichtigt"})
    )

    assert send(client, stale, "reason", {"reason": "Irrtum"}).status_code == 409
    assert send(client, f"{PAGE}zurueckziehen", "reason").status_code == 422
    send(client, f"{PAGE}zurueckziehen", "reason", {"reason": "Irrtum"})
    for address in ("/preisblaetter/", "/freigeben/", "/preisblaetter/nord/2024-10-01/"):
        assert "Zurückgezogen" in text(client.get(address))
    send(client, PAGE, "way", UNSIGNED)
    assert versions(folder) == ["v1", "v2", "v3", "withdrawn-v2"]


def test_a_sign_that_the_pdf_lacks_has_to_be_accepted(client, folder):
    edit(folder / TARIFF, "Netz Nord", "Netz Nord \U00013000")
    response = send(client, PAGE, "way", UNSIGNED)
    assert response.status_code == 422 and versions(folder) == []
    send(
        client, response, "way", {"trotzdem": soup(response).select_one("[name=trotzdem]")["value"]}
    )
    assert versions(folder) == ["v1"]


def test_a_test_key_is_downloaded_and_signs(client, folder):
    address, twice = (
        "/freigeben/testschluessel",
        {"passphrase": "übung", "passphrase_again": "übung"},
    )
    assert send(client, address, "holder", twice | {"passphrase_again": "x"}).status_code == 422
    key = send(client, address, "holder", twice).data
    assert "Mit einem Testschlüssel signiert" in text(
        send(client, PAGE, "way", signing(key, "übung"))
    )
    assert key not in everything_stored(folder)


# A PKCS#11 module reads its settings once in a process, so the card gets a process of its own.
WITH_CARD = """
import sys
from pathlib import Path
from tests.releasing.signing.test_tokens import MODULE, PIN, filling, identity, store
from tests.support.forms import send
from tests.support.workbench import client_for

with filling("Karte") as session:
    store(session, "Siegel", identity("Kartensiegel"))
client = client_for(Path(sys.argv[1]))
card = {"way": "card", "by": "Vertrieb", "pkcs11_module": f'"{MODULE}"', "token": "Karte"}
refused = send(client, sys.argv[2], "way", card | {"pin": "pin-0815"})
assert refused.status_code == 422 and "pin-0815" not in refused.text
assert "Kartensiegel" in send(client, refused, "way", {"pin": PIN}).text
"""


def test_a_card_signs(client, folder, tmp_path):
    require(MODULE.exists() and shutil.which("softhsm2-util"), "softhsm2")
    (tmp_path / "tokens").mkdir()
    (tmp_path / "hsm.conf").write_text(f"directories.tokendir = {tmp_path / 'tokens'}\n")
    options = {"env": os.environ | {"SOFTHSM2_CONF": str(tmp_path / "hsm.conf")}, "cwd": ROOT}
    create = ["softhsm2-util", "--init-token", "--free", "--label", "Karte"]
    subprocess.run([*create, "--pin", PIN, "--so-pin", PIN], check=True, **options)
    subprocess.run([sys.executable, "-c", WITH_CARD, folder, PAGE], check=True, **options)
    assert PIN.encode() not in everything_stored(folder)
    assert client.page(f"{PAGE}berichtigen").select_one("[name=token]")["value"] == "Karte"
