"""The screen Preisblätter."""

import pytest

from tests.support.forms import form_with, send, text
from tests.support.projects import edit, write_project
from tests.support.releases import FILES, GAS, HEAT, TARIFF
from tests.support.workbench import soup
from tests.support.workbooks import opened

LIST, DRAFT = "/preisblaetter/", "/preisblaetter/nord/2024-10-01/"
ENTRY = "  2024-10-01: {draft: true}\n"


def stored(folder, file=TARIFF):
    return (folder / file).read_text("utf-8")


def test_the_list_and_the_review(client):
    assert "Stand 01.10.2024 Entwurf" in text(client.get(LIST))
    assert "Stand 01.04.2024 Öffentlich, ohne Freigabe" in text(client.get(LIST))
    page = client.page(DRAFT)
    assert [cell.text for cell in page.select("#preise .figure")[:4]] == [
        "115,00",
        "130,00",
        "136,85",
        "154,70",
    ]
    assert page.find("a", string="Weiter zur Freigabe")
    assert "130,00" in client.get(page.find("a", string="Seite ansehen")["href"]).text
    assert client.get(page.find("a", string="PDF ansehen")["href"]).data.startswith(b"%PDF")
    workbook = client.get(page.find("a", string="Excel-Mappe herunterladen")["href"])
    assert workbook.mimetype.endswith("spreadsheetml.sheet")
    assert "ENTWURF" in opened(workbook.data)["Preise"]["A2"].value
    assert client.get("/preisblaetter/nord/2024-10-02/").status_code == 404


def test_all_due_drafts_are_created_once(client, folder):
    write_project(folder, {"tariffs/sued.yaml": FILES["tariffs/nord.yaml"].replace("Nord", "Süd")})
    files = (TARIFF, "content/tariffs/sued.yaml")
    before = [stored(folder, file) for file in files]
    for file in files:
        edit(folder / file, ENTRY, "")
    form = client.page(LIST).select_one("form.next-steps")
    data = {
        name: [i["value"] for i in form.select(f"[name={name}]")] for name in ("tariff", "stand")
    }
    for _ in range(2):
        assert client.post(form["action"], data=data).status_code == 303
        assert [stored(folder, file) for file in files] == before


def test_a_first_sheet_is_created_for_any_day_and_discarded(client, folder):
    edit(folder / TARIFF, f"sheets:\n  2024-04-01:\n{ENTRY}", "")
    before = stored(folder)
    page = send(client, LIST, "stand", {"stand": "15.4.2024"})
    assert "Das erste Preisblatt" in text(page) and "115,00" in text(page)
    send(client, page, "verwerfen")
    assert stored(folder) == before


@pytest.mark.parametrize(
    ("day", "words"), [("31.02.2024", "gültiges Datum"), ("1.1.2024", "nur ab 1. April")]
)
def test_an_impossible_day_stays_in_the_form(client, day, words):
    response = client.submit(client.page(LIST).select_one("#neuer-entwurf"), {"stand": day})
    assert response.status_code == 422 and words in text(response) and day in response.text


def test_a_published_sheet_is_not_discarded(client, folder):
    page = client.get(DRAFT)
    edit(folder / TARIFF, ENTRY, "  2024-10-01:\n")
    assert send(client, page, "verwerfen").status_code == 422
    assert "2024-10-01" in stored(folder)


@pytest.mark.parametrize("day", ["2024-04-01", "2024-10-01"])
def test_own_keys_are_set_and_removed(client, folder, day):
    address, before = f"/preisblaetter/nord/{day}/angaben", stored(folder)
    assert "nichts Neues" in text(send(client, address, "vat"))
    fields = {"title": "Anlage: 1", "note": "Zwei\r\nZeilen", "vat": "7", "until": "31.12.2024"}
    fields |= {"net-GP": "200,00", "gross-GP": "214,00", "teile": "eigene", "teil-changes": None}
    send(client, address, "vat", fields)
    page = client.page(address)
    assert page.select_one("[name=gross-GP]")["value"] == "214,00"
    assert page.select_one("[name=until]")["value"] == "31.12.2024"
    assert "[prices, calculation, appendix]" in stored(folder)
    send(client, address, "vat", dict.fromkeys(fields, "") | {"teile": "tarif"})
    assert stored(folder).replace("2024-04-01: {}", "2024-04-01:") == before


def test_faulty_keys_are_not_saved(client, folder):
    before = stored(folder)
    for fields in ({"vat": "190"}, {"until": "30.09.2024"}, {"net-AP": "1.300"}):
        assert send(client, f"{DRAFT}angaben", "vat", fields).status_code == 422
    assert stored(folder) == before


def test_an_error_leads_to_its_field_and_bars_the_release(client, folder):
    page = soup(send(client, f"{DRAFT}angaben", "vat", {"net-AP": "131,00"}))
    assert page.select_one(f'#befunde .error a[href="{DRAFT}angaben"]')
    assert not page.find("a", string="Weiter zur Freigabe") and not page.select(
        ".error [name=befund]"
    )


def test_a_missing_value_leads_to_its_index(client, folder):
    edit(folder / HEAT, "  2024-08: 121.0\n", "")
    page = client.page(DRAFT)
    assert page.select_one('#befunde a[href="/indexwerte/index/heat/"]')
    assert page.select_one(".pinned a")["href"] == "/indexwerte/"


@pytest.mark.parametrize(
    ("file", "old", "new", "name"),
    [
        (TARIFF, "{draft: true}", "{draft: true, vat: 7}", "Umsatzsteuer"),
        (TARIFF, "G_0: 25", "G_0: 25\n      X: 1", "X"),
        (GAS, "source: {publisher: Börse}\n", "", "Quelle"),
    ],
)
def test_a_warning_is_waived_with_a_reason_and_restored(client, folder, file, old, new, name):
    edit(folder / file, old, new)
    before = stored(folder, file)
    note = next(n for n in client.page(DRAFT).select("#befunde .warning") if name in n.p.text)
    field = note.select_one("[name^=grund]")["name"]
    assert client.submit(note.form).status_code == 422
    page = soup(client.submit(note.form, {field: "So <b>gewollt</b>"}))
    assert "So <b>gewollt</b>" in stored(folder, file)
    assert "Begründung: So <b>gewollt</b>" in page.select_one("#befunde .info").text
    client.submit(form_with(page, "aufheben"), {"aufheben": "ja"})
    assert stored(folder, file) == before


def test_a_finding_names_the_fields_that_mend_it_and_no_key(client, folder):
    edit(folder / GAS, "source: {publisher: Börse}\n", "")
    note = next(n for n in client.page(DRAFT).select("#befunde .warning") if "Quelle" in n.p.text)
    assert "„Herausgeber“" in note.text and "publisher" not in note.text
