"""Pages, the text view, the help and the error pages."""

import pytest

from site_builder.loading.project import load_project
from site_builder.services.workspace import Workspace
from tests.support.workbench import form_values, soup

TARIFF = "content/tariffs/kandern.yaml"


def form_of(page):
    return page.select_one("form[data-guard]")


def test_a_page_is_created_edited_and_deleted(client, folder):
    typed = {"title": "../Störung & Hilfe", "text": "Erste Zeile\r\n\r\n<b>Zweite</b>"}
    page = soup(client.submit(form_of(client.page("/seiten/neu")), typed))
    file = folder / "content/pages/stoerung-hilfe.md"
    assert file.read_text("utf-8") == "# ../Störung & Hilfe\n\nErste Zeile\n\n<b>Zweite</b>\n"
    assert "&lt;b&gt;Zweite" in client.get(page.iframe["src"]).text
    page = soup(client.submit(form_of(page), {"title": "Störung"}))
    assert load_project(folder).pages["stoerung-hilfe"].title == "Störung"
    client.submit(page.select_one("form[data-confirm]"))
    assert not file.exists()


@pytest.mark.parametrize("address", ["/seiten/alt/", "/dateien/content/pages/alt.md"])
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_only_the_edited_line_changes(client, folder, address, encoding):
    text = "#  Gebühren \r\n\r\n10\u00a0€ je Jahr  \r\nalt\nEnde\r\n"
    (folder / "content/pages/alt.md").write_bytes(text.encode(encoding))
    form = form_of(client.page(address))
    client.submit(form, {"text": form_values(form)["text"].replace("Ende", "Schluß")})
    expected = text.replace("Ende", "Schluß").encode(encoding)
    assert (folder / "content/pages/alt.md").read_bytes() == expected


@pytest.mark.parametrize("address", ["/seiten/impressum/", "/dateien/content/pages/impressum.md"])
def test_typing_survives_the_deletion_of_its_file(client, folder, address):
    form = form_of(client.page(address))
    (folder / "content/pages/impressum.md").unlink()
    response = client.submit(form, {"text": "Mühsam getippt"})
    assert response.status_code == 409
    assert form_values(form_of(soup(response)))["text"] == "Mühsam getippt"


def test_a_new_fault_is_shown_at_its_line_and_saved_only_on_demand(client, folder):
    before = (folder / TARIFF).read_text("utf-8")
    faulty = f"{before}vatt: 7\n"
    response = client.submit(form_of(client.page(f"/dateien/{TARIFF}")), {"text": faulty})
    page = soup(response)
    assert response.status_code == 422
    assert [item["data-line"] for item in page.select("[data-line]")] == [str(faulty.count("\n"))]
    assert (folder / TARIFF).read_text("utf-8") == before
    client.submit(form_of(page), {"action": "force"})
    assert (folder / TARIFF).read_text("utf-8") == faulty
    preview = f"/vorschau/{client.access.preview_key}"
    assert "105,84" in client.get(f"{preview}/plus/").text
    assert "vatt" in client.get(f"{preview}/kandern/").text


def test_checking_saves_nothing(client, folder):
    form = form_of(client.page("/dateien/content/pages/impressum.md"))
    assert "noch nicht gespeichert" in client.submit(form, {"text": "Neu", "action": "check"}).text
    assert "Neu" not in (folder / "content/pages/impressum.md").read_text("utf-8")


@pytest.mark.parametrize(
    "name",
    ["notiz.txt", "content/%2e%2e/notiz.txt", "content/releases/a.txt", "content/..%5cn.txt"],
)
def test_the_text_view_reaches_only_content(client, folder, name):
    (folder / "content/releases").mkdir(exist_ok=True)
    for path in (folder / "notiz.txt", folder / "content/releases/a.txt"):
        path.write_text("unberührbar", "utf-8")
    for response in (client.get(f"/dateien/{name}"), client.post(f"/dateien/{name}")):
        assert response.status_code == 404 and "unberührbar" not in response.text


def test_every_link_and_picture_of_the_help_works(client):
    waiting, seen = ["/hilfe/"], set()
    while waiting:
        address = waiting.pop()
        for tag in client.page(address).select(".handbook a, .handbook img"):
            target = (tag.get("href") or tag["src"]).partition("#")[0]
            if target and ":" not in target and target not in seen:
                seen.add(target)
                assert client.get(f"/hilfe/{target}").status_code == 200, (address, target)
                waiting += [f"/hilfe/{target}"] * target.endswith(".md")
    assert "Preisblätter" in client.page("/hilfe/").select_one(".handbook").text
    assert client.get("/hilfe/%2e%2e/architecture.md").status_code == 404


def test_a_fault_of_the_program_gives_a_german_page(client, monkeypatch):
    client.application.testing = False
    monkeypatch.setattr(Workspace, "overview", lambda self: 1 / 0)
    response = client.get("/")
    assert response.status_code == 500 and soup(response).h1.text == "Etwas ist schiefgegangen"
    assert "ZeroDivision" not in response.text


def test_an_error_page_needs_no_project_that_loads(client, monkeypatch):
    def refuse(self):
        raise PermissionError(13, "Permission denied", "content/tariffs")

    monkeypatch.setattr(Workspace, "load", refuse)
    assert soup(client.get("/")).h1.text == "Eine Datei ist nicht zugänglich"
