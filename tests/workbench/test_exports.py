import io

import docx

from tests.support.workbench import form_values, soup

NOTICE = "/export/bekanntmachung/sonnenberg/2025-04-01/"
COMPARISON = "/export/preisvergleich/"


def test_the_notice_of_a_draft_is_downloaded_as_one(client):
    assert soup(client.get("/preisblaetter/sonnenberg/2025-04-01/")).find("a", href=NOTICE)
    assert "ENTWURF" in soup(client.get(NOTICE)).main.text
    response = client.get(f"{NOTICE}?format=docx")
    name = "ENTWURF-bekanntmachung-sonnenberg-2025-04-01.docx"
    assert response.headers["Content-Disposition"] == f"attachment; filename={name}"
    assert "Wärmenetz Sonnenberg" in docx.Document(io.BytesIO(response.data)).core_properties.title
    assert client.get(f"{NOTICE}?format=exe").status_code == 404


def test_the_comparison_names_its_gaps_and_is_downloaded(client):
    assert soup(client.get("/veroeffentlichen/")).find("a", href=COMPARISON)
    assert "Leer bleibt: Bundesland" in soup(client.get(COMPARISON)).main.text
    response = client.get(f"{COMPARISON}?tag=01.10.2024&format=csv")
    assert "Wärmenetz Sonnenberg" in response.data.decode("utf-8-sig")
    assert client.get(f"{COMPARISON}?tag=31.02.2024&format=csv").status_code == 422


def test_what_the_tariff_form_saves_fills_the_comparison(client):
    address = "/tarife/sonnenberg/angaben"
    form = (
        soup(client.get(address)).find("input", attrs={"name": "network.state"}).find_parent("form")
    )
    typed = {"network.state": "Hessen", "network.name": "Am Hang", "network.capacity_mw": "7,5"}
    assert (
        client.post(form.get("action") or address, data=form_values(form) | typed).status_code
        == 303
    )
    row = client.get(f"{COMPARISON}?format=csv").data.decode().splitlines()[-1]
    assert row.startswith("Hessen;") and ";Am Hang;" in row and ";7,5;" in row
