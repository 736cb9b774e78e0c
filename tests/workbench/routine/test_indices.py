"""The screen Indexwerte. By hand, October's price is 100 × (0.5 × W/100 + 0.5 × 35/25)."""

import json

import pytest

from site_builder.importing.genesis import URL_VARIABLE
from site_builder.services.indices import show_index
from tests.importing.real_files import expectations, real_file
from tests.importing.samples import HEAT as HEAT_SERIES
from tests.importing.samples import flat, workbook, zipped
from tests.support.forms import confirm, form_with, send, text, upload
from tests.support.projects import edit, write_project
from tests.support.releases import HEAT, TARIFF
from tests.support.servers import local_server
from tests.support.workbench import soup

LIST, PAGE = "/indexwerte/", "/indexwerte/index/heat/"
SOURCE = "source: {publisher: Statistisches Bundesamt}"
LEVY = "name: Umlage\nunit: EUR/MWh\nvalid_from:\n  2024-01-01: 1.86  # THE\n"


@pytest.fixture
def coded(folder):
    edit(folder / HEAT, SOURCE, SOURCE[:-1] + ", table: 61111-0006, code: CC13-77}  # Quelle")


def values(folder, index="heat", series=""):
    stored = show_index(index, project=folder).all_series()[series].observations
    return {str(value.period): str(value.amount) for value in stored}


def drop(client, data, name="61111-0006_de_flat.csv"):
    return send(client, LIST, "datei", {"datei": upload(data, name)})


def paste(client, pasted, page=PAGE):
    return send(client, page, "text", {"text": pasted})


def test_the_list_says_what_is_missing_and_the_index_asks_for_it(client, folder):
    edit(folder / HEAT, "  2024-08: 121.0\n", "")
    assert "Es fehlt August 2024" in text(client.get(LIST))
    page = client.page(PAGE)
    assert page.select_one("[name=zeitraum-0]")["value"] == "August 2024"
    assert page.select_one("figure svg path")


def test_a_download_fills_all_its_indices_in_one_save_that_can_be_undone(client, folder, coded):
    write_project(folder, {"indices/strom.yaml": "source: {code: CC13-0451}\nvalues: {}\n"})
    before = (folder / HEAT).read_bytes()
    series = (HEAT_SERIES, ("CC13-0451", "Strom"), ("CC13-01", "Brot"))
    review = drop(client, flat({"2024-08": "123,0", "2024-09": "124,0 p"}, series))
    for words in ("1 neu 1 revidiert", "August 2024 121,0 123,0", "130,00 130,50", "2 neu"):
        assert words in text(review)
    assert (folder / HEAT).read_bytes() == before

    saved = confirm(client, review)
    assert values(folder)["2024-08"] == "123.0"
    assert values(folder, "strom") == {"2024-08": "123.0", "2024-09": "124.0"}
    assert "# Quelle" in (folder / HEAT).read_text("utf-8")
    client.submit(soup(saved).select_one(".flash form"))
    assert (folder / HEAT).read_bytes() == before
    assert values(folder, "strom") == {}


def test_a_series_can_be_left_out(client, folder, coded):
    review = drop(client, flat({"2024-09": "124,0"}))
    assert "Gespeichert" not in text(confirm(client, review, {"index-0": ""}))
    assert "2024-09" not in values(folder)


def test_an_unknown_series_is_picked_for_a_new_index_and_recognised_next_time(client, folder):
    table = flat({"2024-08": "99,5"}, (HEAT_SERIES, ("CC13-01", "Brot")))
    review = drop(client, table, "C:\\Daten\\..\\61111-0006_de_flat.csv")
    choice = soup(review).find("option", string=lambda label: "Brot" in label)["value"]
    review = send(client, review, "index-0", {"reihe-0": choice, "index-0": "/neu"})
    confirm(client, send(client, review, "name-0", {"name-0": "../Brot & Butter"}))
    index = show_index("brot-butter", project=folder)
    assert (index.name, index.base, index.source.code) == ("../Brot & Butter", 2020, "CC13-01")
    assert "Kein Wert ist neu oder revidiert" in text(drop(client, table))


def test_another_series_is_refused(client, coded):
    review = drop(client, flat({"2024-08": "99,5"}, [("CC13-01", "Brot")]))
    review = send(client, review, "index-0", {"index-0": "heat"})
    assert "andere Reihe" in text(review)
    assert not soup(review).select("[name=geprueft]")


def test_only_what_was_shown_is_saved(client, folder, coded):
    review = drop(client, flat({"2024-09": "124,0"}))
    edit(folder / HEAT, "  2024-08: 121.0\n", "  2024-08: 121.0\n  2024-09: 1.0\n")
    again = confirm(client, review)
    assert "noch nichts gespeichert" in text(again) and "1 revidiert" in text(again)
    assert values(folder)["2024-09"] == "1.0"
    confirm(client, again)
    assert values(folder)["2024-09"] == "124.0"


def test_a_rebased_download_is_explained_and_kept_beside_the_old_base(client, folder, coded):
    review = drop(client, flat({"2024-07": "95,2", "2024-08": "96,8"}, base=2025))
    assert "Verkettungsfaktor 0,80000" in text(review)  # 192 ÷ 240
    assert not soup(review).select("[name=geprueft]")
    assert send(client, review, "ab-0").status_code == 422
    confirm(client, send(client, review, "ab-0", {"ab-0": "01.04.2025"}))
    old, new = show_index("heat", project=folder).bases
    assert (old.year, new.year, str(new.start), str(new.factor)) == (
        2020,
        2025,
        "2025-04-01",
        "0.80000",
    )


@pytest.mark.parametrize(
    "data",
    [
        "Monat;Wärmepreisindex\r\nSep 24;124,5\r\n".encode("cp1252"),
        "Monat\tWärmepreisindex\r\n\r\n01.09.2024\t124,5\r\n".encode("utf-16"),
        zipped({"a.csv": "Monat;Wärmepreisindex\n09/2024;124,5\n"}),
        workbook({"Blatt": [["Monat", "Wärmepreisindex"], ["2024-09", 124.5]]}),
    ],
    ids=["ansi", "unicode", "zip", "xlsx"],
)
def test_an_own_table_is_recognised_by_its_heading(client, folder, data):
    confirm(client, drop(client, data, "Mappe1"))
    assert values(folder)["2024-09"] == "124.5"


@pytest.mark.parametrize("case", expectations(), ids=lambda case: case["file"])
def test_real_downloads_reach_the_review(client, case):
    response = drop(client, real_file(case["file"]).read_bytes(), case["file"])
    assert response.status_code == 200 and soup(response).select("[name=reihe-0] option")[1:]


@pytest.mark.parametrize("data", [b"", b"<html>Fehler</html>", b"%PDF-1.7", b"PK\3\4kaputt"])
def test_what_is_no_table_gets_a_message(client, data):
    response = drop(client, data)
    assert response.status_code == 422 and soup(response).select(".note.error li")


@pytest.mark.parametrize(
    "pasted",
    [
        "Sep 24\t124,5\r\nOkt 24\t125,0",
        "\r\nMonat\tWert\r\n\r\nSeptember 2024\t124,5\r\n\r\nOktober 2024\t125,0\r\n\t\r\n",
        "01.09.2024\t124,5 \r\n01.10.2024\t125,0\u00a0\r\n",
        "September 2024 124,5\nOktober 2024   125,0",
        "2024\tSeptember\t124,5\n\tOktober\t125,0",
        "Sep 24\tOkt 24\r\n124,5\t125,0\r\n",
        "09/2024;124.5\n10/2024;125.0",
    ],
)
def test_pasted_columns(client, folder, pasted):
    confirm(client, paste(client, pasted))
    assert list(values(folder).items())[4:] == [("2024-09", "124.5"), ("2024-10", "125.0")]


def test_pasted_means_fill_the_form(client, folder):
    page = paste(client, "Zeitraum\tMittel\r\nJanuar bis Juni 2023\t104,9\r\n2022\t101,0\r\n")
    confirm(client, send(client, page, "wert-0"))
    assert list(values(folder).items())[:2] == [("2022", "101.0"), ("2023-01..2023-06", "104.9")]


@pytest.mark.parametrize("line", ["Oktober 2024: 122,5", "Okt 24  122,5 p", "10/2024 122,5 (neu)"])
def test_no_pasted_line_with_a_period_is_passed_over(client, line):
    shown = soup(paste(client, f"September 2024 121,5\n{line}\n"))
    assert any("122,5" in part.text for part in shown.select("td, .note.error"))


def test_the_first_of_pasted_means_with_short_years_is_no_heading(client, folder):
    page = paste(client, "Nov. 21 - Apr. 22\t99,5\nMai 22-Okt. 22\t101,0\n")
    confirm(client, send(client, page, "wert-0"))
    means = [("2021-11..2022-04", "99.5"), ("2022-05..2022-10", "101.0")]
    assert list(values(folder).items())[:2] == means


@pytest.mark.parametrize("page", [LIST, PAGE])
def test_an_ambiguous_pasted_number_is_refused_with_the_cure_and_kept(client, page):
    response = paste(client, "Sep 24\t1.234", page)
    assert response.status_code == 422 and "1234" in text(response)
    assert soup(response).textarea.text.strip() == "Sep 24\t1.234"


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        ("September 2024", "2024-09"),
        ("Mrz 24", "2024-03"),
        ("3. Quartal 2023", "2023-Q3"),
        ("2023", "2023"),
        ("Januar bis Juni 2023", "2023-01..2023-06"),
        ("10/2022 – 09/2023", "2022-10..2023-09"),
        ("2. Halbjahr 2023", "2023-07..2023-12"),
        ("(Nov. 22-Apr. 23)", "2022-11..2023-04"),
        ("Nov-22-Apr-23", "2022-11..2023-04"),
        ("Januar-Juni 2023", "2023-01..2023-06"),
        ("Mittelwert von November 2022 bis April 2023", "2022-11..2023-04"),
        ("Wert im Mai 2023", "2023-05"),
        ("Mai-23", "2023-05"),
    ],
)
def test_a_typed_value(client, folder, typed, key):
    fields = {
        "zeitraum-0": typed,
        "wert-0": "124,50",
        "vorlaeufig-0": "ja",
        "abgerufen": "2.10.2024",
    }
    confirm(client, send(client, PAGE, "wert-0", fields))
    line = f"  {key}: {{value: 124.50, retrieved: 2024-10-02, provisional: true}}\n"
    assert line in (folder / HEAT).read_text("utf-8")


@pytest.mark.parametrize(
    ("period", "number", "words"),
    [
        ("Sep 24", "1.234", "1234 oder 1,234"),
        ("Sep 24", "0", "0"),
        ("Herbst", "1", "Juli 2024"),
        ("Oktober bis März 2024", "1", "Juli 2024"),
        ("Okt.-Mrz. 24", "1", "Juli 2024"),
        ("01.09.2024", "1", "keine Tageswerte"),
        ("Sep 24", "", "mindestens einen Wert"),
    ],
)
def test_a_faulty_value_stays_in_the_form(client, period, number, words):
    response = send(client, PAGE, "wert-0", {"zeitraum-0": period, "wert-0": number})
    assert response.status_code == 422 and words in soup(response).select_one(".note.error").text
    assert soup(response).select_one("[name=zeitraum-0]")["value"] == period


def test_a_value_is_changed_and_deleted_after_a_look_at_the_prices(client, folder):
    address = f"{PAGE}wert?zeitraum=2024-08"
    review = send(client, address, "wert", {"wert": "125,0"})
    assert "130,00 131,00" in text(review)
    confirm(client, review)
    assert values(folder)["2024-08"] == "125.0"
    review = send(client, address, "wert", {"loeschen": "ja"})
    assert "nicht mehr berechnen" in text(review)
    confirm(client, review)
    assert "2024-08" not in values(folder)
    assert client.get(address).status_code == 404


def test_a_new_levy_takes_pasted_values(client, folder):
    fields = {"name": "Umlage", "art": "valid_from", "unit": "EUR/MWh"}
    page = send(client, "/indexwerte/neu", "art", fields)
    confirm(client, paste(client, "01.01.2024\t1,86\n01.07.2024\t2,50", page))
    assert len(show_index("umlage", project=folder).series.valid_from) == 2


def test_a_levy_is_confirmed_with_one_click_unless_it_has_changed(client, folder):
    write_project(folder, {"indices/levy.yaml": LEVY})
    edit(folder / TARIFF, "G_0: 25", "G_0: {index: levy, at: 0}")
    file = folder / "content/indices/levy.yaml"
    stale = form_with(client.page(LIST), "bis")
    edit(file, "1.86", "2.50")
    assert client.submit(stale).status_code == 409
    assert "Gilt der Wert" not in text(send(client, LIST, "bis"))
    assert file.read_text("utf-8") == LEVY.replace("1.86", "2.50") + "known_until: 2024-10-01\n"


def test_editing_an_index_changes_only_what_was_typed(client, folder):
    edit(folder / HEAT, "base: 2020", "base: 2020  # neu\nwaive: {value-jump: geprüft}")
    before = (folder / HEAT).read_text("utf-8")
    assert "nichts Neues" in text(send(client, f"{PAGE}angaben", "art"))
    send(client, f"{PAGE}angaben", "art", {"code": "CC13-77", "withhold_quotes": "ja"})
    after = before.replace("Bundesamt}", "Bundesamt, code: CC13-77}") + "withhold_quotes: true\n"
    assert (folder / HEAT).read_text("utf-8") == after


def test_a_conflict_keeps_the_typing(client, folder):
    page = client.get(f"{PAGE}angaben")
    edit(folder / HEAT, "121.0", "122.0")
    response = send(client, page, "art", {"name": "Wärme"})
    assert response.status_code == 409
    assert soup(response).select_one("[name=name]")["value"] == "Wärme"


def test_an_index_gets_a_second_base_and_loses_no_values(client, folder):
    address = f"{PAGE}angaben"
    assert send(client, address, "art", {"art": "valid_from"}).status_code == 422
    fields = {"art": "bases", "jahr-1": "2025", "ab-1": "01.04.2025", "faktor-1": "0,8"}
    send(client, address, "art", fields)
    assert len(values(folder, series="2020")) == 4 and values(folder, series="2025") == {}
    assert "noch Werte" in text(send(client, address, "art", {"jahr-0": ""}))


@pytest.mark.parametrize("accepted", [True, False])
def test_genesis_is_asked_with_a_token_that_is_kept_nowhere(
    client, folder, coded, monkeypatch, accepted
):
    token = "0123456789geheim"
    table = zipped({"61111-0006_de_flat.csv": flat({"2024-09": "124,0"})})
    refusal = json.dumps({"Code": 15, "Content": f"Zugang {token} unbekannt", "Type": "ERROR"})
    with local_server(
        lambda request: (200, table) if accepted else (401, refusal.encode())
    ) as server:
        monkeypatch.setenv(URL_VARIABLE, server.url)
        review = send(client, LIST, "token", {"token": token})
    assert server.requests[0].headers["username"] == token
    assert token not in review.text + review.request.url
    assert "SITE_BUILDER" not in review.text
    if accepted:
        confirm(client, review)
    assert ("2024-09" in values(folder)) == accepted
    assert ("Nicht alles ließ sich abrufen" in text(review)) != accepted
    assert not any(token.encode() in f.read_bytes() for f in folder.rglob("*") if f.is_file())


def test_what_is_gone_leads_back(client):
    assert "noch einmal ein" in text(client.get("/indexwerte/einlesen/x", follow_redirects=True))
    assert client.get("/indexwerte/index/fehlt/").status_code == 404
