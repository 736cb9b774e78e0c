"""What a clerk does in the browser on the screens Indexwerte, Preisblätter and Freigeben."""

import re

from cryptography.hazmat.primitives.serialization import Encoding, pkcs12
from playwright.sync_api import expect

from tests.support.certificates import PASSPHRASE
from tests.support.projects import run

DESTATIS, EEX, THE = "Statistisches Bundesamt", "EEX", "Trading Hub Europe"
# The indices of the tariff "plus", by their ids in the example. A value is a row of the form.
PLUS_INDICES = {
    "gas-season": {
        "name": "Erdgas-Terminpreis THE, Saisonprodukt",
        "kind": "Börsenpreise",
        "fields": {"Einheit": "EUR/MWh", "Herausgeber": EEX, "Produkte": "Win-23"},
        "values": [
            ("Win-23", "Oktober 2022 bis März 2023", "98,48"),
            ("Sum-24", "April bis September 2023", "51,58"),
            ("Win-24", "Oktober 2023 bis März 2024", "41,20"),
        ],
    },
    "waste-wood": {
        "name": "Altholzindex",
        "values": [
            ("10/2022 bis 03/2023", "100,0"),
            ("04/2023 bis 09/2023", "94,4"),
            ("10/2023 bis 03/2024", "76,5"),
        ],
    },
    "eua": {
        "name": "CO₂-Preis im EU-Emissionshandel",
        "kind": "Börsenpreise",
        "fields": {"Einheit": "EUR/t", "Herausgeber": EEX, "Produkte": "Dec-23\nDec-24"},
        "values": [("Dec-23", "2022", "83,59"), ("Dec-24", "2023", "89,29")],
    },
    "heat-price": {
        "name": "Wärmepreisindex",
        "fields": {
            "Basisjahr": "2020",
            "Herausgeber": DESTATIS,
            "Tabelle": "61111-0006",
            "Code": "CC13-77",
        },
        "values": [
            ("Januar bis Juni 2023", "164,9"),
            ("Juli bis Dezember 2023", "167,9"),
            ("Januar bis Juni 2024", "173,8"),
        ],
    },
    "wage-5-4": {
        "name": "Stundenentgelt TV-V, Gruppe 5, Stufe 4",
        "kind": "Lohn oder Umlage",
        "fields": {"Einheit": "EUR/h", "Herausgeber": "VKA", "Gilt sicher bis": "31.12.2024"},
        "values": [("01.08.2013", "15,88"), ("01.10.2023", "19,57"), ("01.03.2024", "21,89")],
    },
    "capital-goods": {
        "name": "Investitionsgüterindex",
        "kind": "mehreren Basisjahren",
        "fields": {"Herausgeber": DESTATIS, "Tabelle": "61241-0004", "Code": "GP-X002"},
        "bases": [
            ("2010", "", ""),
            ("2015", "01.01.2019", "0,9572"),
            ("2021", "01.08.2024", "0,9267"),
        ],
        "values": [
            ("2010", "März bis August 2013", "102,9"),
            ("2015", "Januar bis Juni 2023", "121,4"),
            ("2015", "Juli bis Dezember 2023", "122,8"),
            ("2021", "Januar bis Juni 2024", "115,4"),
        ],
    },
    "storage-levy": {
        "name": "Gasspeicherumlage",
        "kind": "Lohn oder Umlage",
        "fields": {"Einheit": "EUR/MWh", "Herausgeber": THE, "Gilt sicher bis": "31.12.2024"},
        "values": [("01.01.2024", "1,86"), ("01.07.2024", "2,50")],
    },
    "rlm-levy": {
        "name": "RLM-Bilanzierungsumlage",
        "kind": "Lohn oder Umlage",
        "fields": {"Einheit": "EUR/MWh", "Herausgeber": THE, "Gilt sicher bis": "31.12.2024"},
        "values": [("01.01.2024", "0,00")],
    },
}


def click(page, role, name):
    """Click a link or button, and wait for the page that follows."""
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).first.click()


def enter_index(page, name, values, kind="Werte für Monate", fields=None, bases=()):
    """Create an index, and type its values. Return its id."""
    click(page, "link", "Indexwerte")
    click(page, "link", "Index anlegen")
    page.get_by_label(kind).check()
    for label, text in {"Name": name, **(fields or {})}.items():
        page.get_by_label(label, exact=True).fill(text)
    for number, base in enumerate(bases, 1):
        _fill_row(page, f"Basis {number}", base)
    click(page, "button", "Index anlegen")
    for number, value in enumerate(values, 1):
        if not page.get_by_role("group", name=f"Zeile {number}").count():
            page.get_by_role("button", name="Weitere Zeile").click()
        _fill_row(page, f"Zeile {number}", value)
    click(page, "button", "Werte prüfen")
    click(page, "button", "Speichern")
    expect(page.get_by_text(f"Gespeichert: Indexwerte für {name}")).to_be_visible()
    return page.url.rstrip("/").rpartition("/")[2]


def _fill_row(page, name, texts):
    row = page.get_by_role("group", name=name, exact=True)
    fields = row.locator("select, input[type=text]").all()
    for field, text in zip(fields, texts, strict=True):
        is_list = field.evaluate("field => field.tagName") == "SELECT"
        (field.select_option if is_list else field.fill)(text)


def enter_plus_indices(page):
    """Return the ids that the workbench gave them, by their ids in the example."""
    return {example_id: enter_index(page, **index) for example_id, index in PLUS_INDICES.items()}


def create_draft(page, tariff_name, day):
    """Create a draft for a day such as 01.10.2024. Ends on its review."""
    click(page, "link", "Preisblätter")
    if not page.get_by_label("Stand", exact=True).is_visible():
        page.get_by_text("Entwurf für ein beliebiges Datum anlegen").click()
    page.get_by_label("Tarif", exact=True).select_option(label=tariff_name)
    page.get_by_label("Stand", exact=True).fill(day)
    click(page, "button", "Entwurf für diesen Tag anlegen")


def download_test_key(page, folder):
    """Return the key file, and its certificate for `verify --trust`."""
    click(page, "link", "Freigeben")
    click(page, "link", "Testschlüssel zum Üben")
    for label in ("Passwort", "Passwort wiederholen"):
        page.get_by_label(label, exact=True).fill(PASSPHRASE)
    with page.expect_download() as download:
        page.get_by_role("button", name="Testschlüssel herunterladen").click()
    key = folder / download.value.suggested_filename
    download.value.save_as(key)
    certificate = pkcs12.load_key_and_certificates(key.read_bytes(), PASSPHRASE.encode())[1]
    key.with_suffix(".pem").write_bytes(certificate.public_bytes(Encoding.PEM))
    return key, key.with_suffix(".pem")


def release_with_key(page, key):
    """Release the draft whose review is open. Ends on the page with "Website erstellen"."""
    click(page, "link", "Weiter zur Freigabe")
    page.get_by_label("Schlüsseldatei", exact=True).set_input_files(key)
    page.get_by_label("Passwort", exact=True).fill(PASSPHRASE)
    page.get_by_role("button", name="Jetzt freigeben").click()
    done = page.get_by_role("link", name=re.compile("Signiertes PDF"))
    expect(done).to_be_visible(timeout=90_000)


def verify_report(pdf, certificate):
    return run(pdf.parent, "verify", pdf, "--trust", certificate, "--json").json
