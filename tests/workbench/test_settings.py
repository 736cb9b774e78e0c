"""Setting up, and the settings. They also stand for every form: conflicts, undo, kept bytes."""

from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from site_builder.loading.project import load_project
from site_builder.services.settings import SETTINGS
from tests.support import stationery
from tests.support.projects import edit, write_project
from tests.support.workbench import client_for, form_values, soup

ADDRESS = "/einstellungen/"


def form_of(client, address=ADDRESS):
    return client.page(address).select_one("form[data-guard]")


def png():
    Image.new("RGB", (8, 4), "red").save(data := BytesIO(), "PNG")
    return data.getvalue()


def test_an_empty_folder_is_set_up(tmp_path):
    client = client_for(tmp_path / "neu")
    typed = {"publisher.name": "Wärme: Süd #1", "publisher.postcode": "01234", "colour": "#A30"}
    response = client.submit(form_of(client, "/"), {**typed, "logo": (BytesIO(png()), "../x.svg")})
    assert "Legen Sie Ihren ersten Tarif an" in response.text
    site = load_project(tmp_path / "neu").site
    assert (site.publisher.name, site.publisher.postcode) == ("Wärme: Süd #1", "01234")
    assert (site.colour, site.logo.data) == ("#aa3300", png())
    assert {path.name for path in (tmp_path / "neu/content").iterdir()} == {"logo.png", "site.yaml"}


def test_setting_up_replaces_no_project_that_came_meanwhile(tmp_path):
    client = client_for(tmp_path)
    form = form_of(client, "/")
    write_project(tmp_path, {})
    for _ in range(2):
        response = client.submit(form, {"publisher.name": "Andere"})
        assert response.status_code == 409
        form = soup(response).select_one("form[data-guard]")
    assert client.post("/einrichten/beispiel").status_code == 409
    assert load_project(tmp_path).site.publisher.name == "Stadtwerke Musterstadt"


def test_the_example_opens_and_can_be_taken_back(tmp_path):
    client = client_for(tmp_path)
    page = soup(client.post("/einrichten/beispiel", follow_redirects=True))
    assert "Fernwärme Plus" in page.text
    assert soup(client.submit(page.select_one(".flash form"))).h1.text == "Einrichten"


def test_every_setting_has_a_field(client):
    client.submit(form_of(client), {"letterhead.file": (BytesIO(stationery.svg()), "a.svg")})
    names = {field["name"] for field in form_of(client).select("[name]")}
    assert set(SETTINGS) - names == {"format"}


def test_saving_without_typing_writes_nothing(client, folder):
    before = (folder / "content/site.yaml").read_bytes()
    assert "nichts Neues" in client.submit(form_of(client)).text
    assert (folder / "content/site.yaml").read_bytes() == before


@pytest.mark.parametrize(
    ("name", "text"),
    [("publisher.name", ""), ("colour", "rot"), ("as_of", "31.02.2025"), ("base_url", "a b")],
)
def test_faulty_input_stays_in_the_form(client, folder, name, text):
    response = client.submit(form_of(client), {name: text, "title": "Getippt"})
    form = soup(response).select_one("form[data-guard=unsaved]")
    assert response.status_code == 422
    assert [field["name"] for field in form.select("[aria-invalid]")] == [name]
    assert (form_values(form)[name], form_values(form)["title"]) == (text, "Getippt")
    assert load_project(folder).site.title == "Fernwärmepreise"


def test_settings_are_set_and_removed(client, folder):
    typed = {"as_of": "", "released_only": "ja", "remove.logo": "ja", "title": "", "notice": "Neu"}
    client.submit(form_of(client), typed)
    site = load_project(folder).site
    assert (site.as_of, site.released_only, site.logo, site.notice) == (None, True, None, "Neu")
    client.submit(form_of(client), {"released_only": None, "as_of": "1.4.2025"})
    site = load_project(folder).site
    assert (str(site.as_of), site.released_only) == ("2025-04-01", False)


@pytest.mark.parametrize("data", [b"", b"%PDF-1.7", b"<svg", png()[:45], b"GIF89a"])
def test_a_logo_that_is_no_image_is_refused(client, folder, data, monkeypatch):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)  # as WeasyPrint sets it
    response = client.submit(form_of(client), {"logo": (BytesIO(data), "logo.png")})
    assert response.status_code == 422 and "beschädigt" in response.text
    assert not (folder / "content/logo.png").exists()


def test_the_letterhead_is_uploaded_adjusted_and_removed(client, folder):
    def saved(changes):
        assert client.submit(form_of(client), changes).status_code == 200
        return load_project(folder).site.letterhead

    before = (folder / "content/site.yaml").read_bytes()
    landscape = {"letterhead.file": (BytesIO(stationery.pdf((297, 210))), "quer.pdf")}
    assert "297 × 210 mm" in client.submit(form_of(client), landscape).text
    paper = saved({"letterhead.file": (BytesIO(stationery.pdf()), "Briefbogen.pdf")})
    assert (paper.first.suffix, paper.following) == (".pdf", paper.first)
    paper = saved({"letterhead.top": "45", "following": "plain"})
    assert (paper.first.top, paper.following) == (45, None)
    assert client.submit(form_of(client), {"following": "own"}).status_code == 422
    second = (BytesIO(stationery.svg()), "Seite 2.svg")
    paper = saved({"letterhead.following.file": second, "letterhead.following.top": "35"})
    assert (paper.first.top, paper.following.suffix, paper.following.top) == (45, ".svg", 35)
    assert saved({}) == paper
    assert saved({"following": "same"}).following == paper.first
    assert saved({"remove.letterhead.file": "ja"}) is None
    assert (folder / "content/site.yaml").read_bytes() == before


def test_an_upload_has_a_size_limit(client):
    client.application.config["MAX_CONTENT_LENGTH"] = 1_000_000
    response = client.submit(form_of(client), {"logo": (BytesIO(bytes(1_000_001)), "logo.png")})
    assert response.status_code == 413 and "höchstens 1 MB" in response.text


def test_a_conflict_shows_both_versions_and_keeps_the_typing(client, folder):
    form = form_of(client)
    edit(folder / "content/site.yaml", "city: Musterstadt", "city: Anderswo")
    response = client.submit(form, {"publisher.city": "Hierzulande"})
    page = soup(response)
    assert response.status_code == 409
    assert (page.find("del").text, page.ins.text) == ("  city: Anderswo", "  city: Hierzulande")
    assert load_project(folder).site.publisher.city == "Anderswo"
    client.submit(page.select_one("form[data-guard=unsaved]"))
    assert load_project(folder).site.publisher.city == "Hierzulande"


def test_undo_works_after_a_restart_but_not_over_a_later_change(client, folder):
    file = folder / "content/site.yaml"
    before = file.read_bytes()
    client.submit(form_of(client), {"publisher.city": "Neustadt"})
    restarted = client_for(folder)
    undo = restarted.page("/verlauf/").select_one(".saves form")
    assert restarted.page("/verlauf/1/").ins.text == "  city: Neustadt"
    edit(file, "Am Heizwerk 1", "Am Heizwerk 2")
    assert restarted.submit(undo).status_code == 409
    edit(file, "Am Heizwerk 2", "Am Heizwerk 1")
    assert "Rückgängig gemacht: Einstellungen" in restarted.submit(undo).text
    assert file.read_bytes() == before


def test_unreadable_settings_lead_to_the_text_view(client, folder):
    (folder / "content/site.yaml").write_text("publisher: [")
    assert client.page(ADDRESS).textarea.text.strip() == "publisher: ["


LINES = {
    "": "publisher:",
    "publisher.name": "  name:   'Stadtwerke Müllheim'",
    "publisher.city": "  city: Altstadt",
    "title": 'title: "Preise"',
    "colour": "colour: '#ABC'",
    "as_of": "as_of: 1.10.2024",
    "released_only": "released_only: wahr",
    "withhold_quotes": "withhold_quotes: nein",
    "base_url": "base_url: https://example.org/preise",
    "description": "description: >-\n  Zwei\n  Zeilen",
}
WORDS = st.text("abcÄß€ #:'\"-[{&*%\\19", min_size=1, max_size=12).map(
    lambda t: " ".join(t.split())
)


@pytest.fixture(scope="module")
def lasting(tmp_path_factory):
    folder = write_project(tmp_path_factory.mktemp("lasting"), {})
    return client_for(folder), folder


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(
    name=st.sampled_from(["publisher.name", "publisher.city", "title"]),
    text=WORDS.filter(bool),
    comments=st.lists(WORDS, min_size=len(LINES), max_size=len(LINES)),
    line_end=st.sampled_from(["\n", "\r\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_a_save_leaves_every_other_byte(lasting, name, text, comments, line_end, encoding):
    client, folder = lasting
    blocks = [
        f"# Zu {comment[:3]}\n{line}{'' if '>-' in line else f'  # x{comment[:3]}'}\n\n"
        for line, comment in zip(LINES.values(), comments, strict=True)
    ]
    whole = "".join(blocks).replace("\n", line_end)
    file = folder / "content/site.yaml"
    file.write_bytes(whole.encode(encoding))
    assert client.submit(form_of(client), {name: text}).status_code == 200

    old_value = LINES[name].partition(":")[2].strip()
    before, _, after = whole.partition(old_value)
    saved = file.read_bytes().decode(encoding)
    assert saved.encode(encoding) == file.read_bytes()
    assert saved.startswith(before) and saved.endswith(after)
    assert "\n" not in saved[len(before) : -len(after)]
    site = load_project(folder).site
    assert getattr(site.publisher if "." in name else site, name.split(".")[-1]) == text
