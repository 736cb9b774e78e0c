"""The forms of the screen Tarife, sent as a browser without script sends them."""

import re
from datetime import date
from difflib import ndiff
from functools import cache
from random import Random

import pytest

from site_builder.loading.project import load_project
from site_builder.loading.tolerant import load_tolerantly
from site_builder.model.problems import Location
from site_builder.model.tariff import price_label
from site_builder.pricing.pricer import Pricer
from site_builder.workbench.tariff_forms.addresses import field_address
from tests.support import ROOT
from tests.support.workbench import client_for, form_values, soup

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


def text_of(folder, tariff="plus"):
    return (folder / f"content/tariffs/{tariff}.yaml").read_text("utf-8")


def send(client, address, changes, status=200):
    response = client.submit(main_form(client.page(address)), changes)
    assert response.status_code == status, soup(response).select(".message, .note")
    return soup(response)


def words(page, selector):
    return " ".join(" ".join(one.get_text(" ") for one in page.select(selector)).split())


def changed_lines(before, after):
    lines = ndiff(before.splitlines(), after.splitlines())
    return [" ".join(line.split()) for line in lines if line[0] in "+-"]


def prices(folder, tariff, day):
    project = load_tolerantly(folder).project
    values = Pricer(project.tariff(tariff), project.indices).prices_on(day)
    return {price_label(value.id, value.variant): str(value.net) for value in values}


def press(client, address, action):
    return client.submit(client.page(address).select_one(f"form[action$='{action}']"))


AP, OCTOBER = "/tarife/plus/preise/AP/", date(2024, 10, 1)
NEW_PRICE = "/tarife/plus/neuer-preis"


def test_windows_are_shown_in_words_with_the_months_they_mean(client):
    page = client.page(AP)
    assert words(page, "[name='symbols.W.first'] [selected]") == "Juli des Vorjahres"
    assert "Zum 1. April 2025: Juli 2024 bis Dezember 2024" in words(page, "#zeichen-W")
    assert form_values(page)["symbols.H_0.period"] == "Oktober 2022 bis März 2023"
    assert words(page, "[name='symbols.I.kind'] [selected]") == "aus dem Tarif"
    assert "Investitionsgüterindex, zum 1. April Juli des Vorjahres" in words(page, "#zeichen-I")


def test_the_lines_follow_what_is_typed_and_nothing_is_saved(client, folder):
    before = text_of(folder)
    page = send(client, AP, {"symbols.AP_0.value": "268,22", "action": "live"})
    assert "211,68" in words(page, "#stand")  # twice the published 105,84
    assert "Nicht getroffen. Kontrollwert: 105,84" in words(page, "#stand")
    assert "268,22" in words(page, "#rechenweg")
    page = send(client, AP, {"check.day": "1.4.2025", "action": "live"})
    assert "Indexwerte eintragen" in words(page, "#stand")
    assert not page.select("#stand table")
    assert text_of(folder) == before


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("symbols.AP_0.value", "1.234", "nicht eindeutig"),
        ("formula", "1.234 × G/G₀", "nicht eindeutig"),
        ("formula", "AP₀ × (G/G₀", "Formel"),
        ("symbols.W.last", "-10", "vor dem ersten"),
        ("symbols.W_0.period", "Sommer", "Monate oder ein Jahr"),
        ("symbols.W.index", "../site", "aus der Liste"),
        ("adjusts", "31. April", "Tag und Monat"),
        ("minimum", "10", "Zahl und Einheit"),
        ("postponed", "01.04.2024", "jede Zeile"),
        ("until", "31.02.2025", "gültiges Datum"),
    ],
)
def test_faulty_input_stays_at_its_field(client, folder, name, text, message):
    before = text_of(folder)
    page = send(client, AP, {name: text, "reference": "Ziffer 9"}, 422)
    assert message in page.find(id=f"feld-{name}-fehler").text
    assert form_values(page)["reference"] == "Ziffer 9"
    assert not page.select("#stand table")
    assert text_of(folder) == before


def test_three_decimals_keep_their_meaning_both_ways(client, folder):
    send(client, NEW_PRICE, {"name": "Gebühr", "unit": "€ pro Jahr", "kind": "net", "net": "1,234"})
    assert prices(folder, "plus", OCTOBER)["P"] == "1.234"
    assert form_values(client.page("/tarife/plus/preise/P/"))["net"] == "1,234"
    send(client, "/tarife/plus/preise/P/", {"net": "1.234,00"})
    assert prices(folder, "plus", OCTOBER)["P"] == "1234.00"
    # The loader refuses 1.200 euros a year, so the form must not pass it off as 1,200.
    (folder / "content/tariffs/plus.yaml").write_text(
        text_of(folder).replace("1234.00", "1.200"), "utf-8"
    )
    assert form_values(client.page("/tarife/plus/preise/P/"))["net"] == "1.200"


def test_a_half_finished_price_is_saved_stops_no_other_and_is_resumed(client, folder):
    typed = {"name": "Emissionspreis", "unit": "ct/kWh", "formula": "EP = EP0 x N/N0"}
    page = send(client, NEW_PRICE, {**typed, "symbols.EP0.value": "0,5"})
    assert "Für N fehlt der Index." in words(page, ".price")
    assert "105,84" in words(page, ".price")
    assert prices(folder, "kandern", date(2024, 7, 1))["GP"] == "57.09"
    rest = {"symbols.N.index": "co2-national", "symbols.N.mode": "at", "symbols.N0.value": "25"}
    send(client, "/tarife/plus/preise/EP/", rest)
    assert prices(folder, "plus", OCTOBER)["EP"] == "0.90"  # 0,5 × 45/25


def test_an_index_is_made_on_the_spot_and_its_missing_values_are_named(client, folder):
    typed = {
        **{"name": "Holzpreis", "unit": "ct/kWh", "formula": "5 × X/X_0", "adjusts": "1.1."},
        **{"symbols.X.index": "(neu)", "symbols.X.index_name": "Hackschnitzel Süd"},
        **{"symbols.X.mode": "year", "symbols.X_0.kind": "index", "symbols.X_0.period": "2020"},
    }
    page = send(client, NEW_PRICE, {**typed, "action": "live"})
    assert "2023" in words(page, "#stand")
    assert "Indexwerte eintragen" in words(page, "#stand")
    send(client, NEW_PRICE, typed)
    project = load_project(folder)
    (terms,) = project.tariffs["plus"].prices["P"].versions[0].variants.values()
    assert {project.indices[one.index].name for one in terms.used_symbols()} == {
        "Hackschnitzel Süd"
    }


def test_a_usual_form_brings_its_rows(client):
    page = send(
        client, NEW_PRICE, {"name": "Leistungspreis", "usual_form": "wage", "action": "usual"}
    )
    pairs = [[row["id"] for row in pair.select(".symbol")] for pair in page.select(".symbols")]
    assert pairs == [["zeichen-LP_0"], ["zeichen-L", "zeichen-L_0"], ["zeichen-I", "zeichen-I_0"]]


def test_sub_formulas_other_prices_and_yearly_values(client, folder):
    typed = {
        **{"name": "Mischpreis", "unit": "€/MWh", "formula": "T + U"},
        **{"symbols.T.kind": "formula", "symbols.T.formula": "J × z"},
        **{"symbols.J.kind": "by_year", "symbols.J.by_year": "2024\t45\n2025: 55"},
        **{"symbols.z.kind": "value", "symbols.z.value": "10 %"},
        **{"symbols.U.kind": "price", "symbols.U.price": "UP"},
    }
    send(client, NEW_PRICE, typed)
    assert prices(folder, "plus", OCTOBER)["P"] == "8.05"  # 45 × 10 % + 3,55
    assert "nichts Neues" in send(client, "/tarife/plus/preise/P/", {}).text


def test_zones_with_a_base_price_each_are_sorted_by_their_limits(client, folder):
    typed = {"name": "Leistungspreis", "unit": "€/kW/Jahr", "formula": "LP_0 × 2"}
    typed |= {"symbols.LP_0.kind": "variants"}
    for row, (name, limit, base) in enumerate([("Rest", "", "10"), ("Klein", "15 kW", "20")], 1):
        keys = (f"new_variant.{row}.{key}" for key in ("name", "up_to", "symbols.LP_0"))
        typed |= dict(zip(keys, (name, limit, base), strict=True))
    assert "Stufen oder Zonen?" in send(client, NEW_PRICE, {**typed, "action": "live"}).text
    send(client, NEW_PRICE, {**typed, "banding": "zones"})
    found = [one for one in prices(folder, "plus", OCTOBER).items() if one[0].startswith("LP")]
    assert found == [("LP.klein", "40.00"), ("LP.rest", "20.00")]


def test_removing_a_meter_removes_its_dated_change_too(client, folder):
    before = text_of(folder)
    send(client, "/tarife/plus/preise/VP/", {"variants.dn50.remove": "ja"})
    assert [line[:7] for line in changed_lines(before, text_of(folder))] == ["- dn50:"] * 2


def test_a_percentage_and_an_optional_gross_price(client, folder):
    address = f"{NEW_PRICE}?art=prozent"
    send(client, address, {"name": "Rabatt", "id": "R", "net": "-5", "of:AP": "ja", "of:GP": "ja"})
    station = {"name": "Station", "unit": "€/Monat", "kind": "gross", "gross": "11,90"}
    send(client, NEW_PRICE, {**station, "billed": "optional"})
    billing = {one.price: one.billing for one in load_project(folder).tariffs["plus"].all_terms()}
    assert (billing["R"].of, billing["P"].billed) == (("AP", "GP"), "optional")
    assert prices(folder, "plus", OCTOBER)["P"] == "10.00"


def test_a_dated_change_holds_only_what_changes_and_can_be_moved_and_removed(client, folder):
    before, address = text_of(folder), "/tarife/plus/preise/UP/aenderung"
    assert "was sich an diesem Tag ändert" in send(client, address, {"day": "1.9.2024"}, 422).text
    send(
        client, address, {"day": "1.7.2024", "symbols.GF.kind": "value", "symbols.GF.value": "2,00"}
    )
    assert changed_lines(before, text_of(folder)) == [
        *("+ changes:", "+ 2024-07-01:", "+ symbols:"),
        "+ GF: {value: 2.00, name: Gestattungsentgelt, unit: EUR/MWh}",
    ]
    assert prices(folder, "plus", OCTOBER)["UP"] == "4.55"
    send(client, f"{address}/2024-07-01", {"day": "1.11.2024", "formula": "GS + GF"})
    assert prices(folder, "plus", OCTOBER)["UP"] == "3.55"
    assert prices(folder, "plus", date(2024, 11, 1))["UP"] == "4.50"
    press(client, f"{address}/2024-11-01", "/entfernen")
    assert text_of(folder) == before


def test_the_published_price_is_kept_for_its_sheet(client, folder):
    before = text_of(folder)
    typed = {"check.gross": "131,42", "check.variant": "dn40", "check.keep": "ja"}
    assert "Getroffen." in send(client, "/tarife/plus/preise/VP/", {**typed, "action": "live"}).text
    send(client, "/tarife/plus/preise/VP/", typed)
    assert changed_lines(before, text_of(folder))[1].endswith("VP.dn40: {gross: 131.42}}")


def test_prices_are_moved_with_their_comments_and_removed_with_their_expectations(client, folder):
    path = folder / "content/tariffs/plus.yaml"
    path.write_text(text_of(folder).replace("  GP:\n", "  # Ziffer 2\n  GP:\n"), "utf-8")
    lines = text_of(folder).splitlines()
    press(client, "/tarife/plus/", "/GP/nach-oben")
    assert "prices:\n  # Ziffer 2\n  GP:\n" in text_of(folder)
    assert sorted(text_of(folder).splitlines()) == sorted(lines)
    press(client, "/tarife/plus/", "/UP/entfernen")
    assert list(load_project(folder).tariffs["plus"].prices) == ["GP", "AP", "VP"]
    assert "UP:" not in text_of(folder)


def test_tariff_data(client, folder):
    typed = {
        **{"places": "Nord, 79400", "layout": "annual", "vat": "standard"},
        **{"network.fuel_mix": "Erdgas: 62,5\r\nHolz: 37,5", "network.losses_mwh": "41.300,5"},
        **{"postponed": "1.10.2024: entfällt", "sections:prices": "ja", "sections:changes": "ja"},
        "standard_cases.Gewerbe.choose.VP": "dn50",
    }
    send(client, "/tarife/plus/angaben", typed)
    tariff = load_project(folder).tariffs["plus"]
    assert (tariff.places, tariff.layout) == (("Nord", "79400"), "annual")
    assert tariff.sections == ("prices", "changes")
    assert str(tariff.network.losses_mwh) == "41300.5"
    assert tariff.standard_cases[0].choices == (("VP", "dn50"),)
    assert prices(folder, "plus", OCTOBER)["AP"] == "111.90"  # that of April goes on
    assert "nichts Neues" in send(client, "/tarife/plus/angaben", {}).text


def test_a_shared_symbol_is_added(client, folder):
    before = text_of(folder)
    typed = {"more": "F", "symbols.F.kind": "value", "symbols.F.value": "0,5"}
    send(client, "/tarife/plus/formelzeichen", typed)
    assert changed_lines(before, text_of(folder)) == ["+ F: 0.5"]


def test_an_extending_tariff_shows_what_it_inherits_and_copies_none_of_it(client, folder):
    send(client, "/tarife/plus/kopieren", {"name": "Ost", "how": "extend"})
    assert "Aus „Fernwärme Plus“: €/MWh" in client.page("/tarife/ost/preise/AP/").text
    for address in form_addresses(client, "ost"):
        send(client, address, {})
    assert text_of(folder, "ost") == "name: Ost\nextends: plus\n"
    send(client, "/tarife/ost/preise/VP/", {"variants.dn20.net": "31,00"})
    assert text_of(folder, "ost").endswith("VP:\n    variants:\n      dn20: {net: 31.00}\n")
    assert "baut auf diesem auf" in press(client, "/tarife/plus/", "/loeschen").text


def test_a_copy_has_no_sheets_and_its_deletion_can_be_undone(client, folder):
    send(client, "/tarife/plus/kopieren", {"name": "West", "places": "Weststadt"})
    copied, tariff = text_of(folder, "west"), load_project(folder).tariffs["west"]
    assert (tariff.sheets, tariff.places) == ({}, ("Weststadt",))
    assert prices(folder, "west", OCTOBER)["AP"] == "105.84"
    page = soup(press(client, "/tarife/west/", "/loeschen"))
    assert not (folder / "content/tariffs/west.yaml").exists()
    client.submit(page.select_one(".flash form"))
    assert text_of(folder, "west") == copied


def test_a_key_without_a_field_is_pointed_out_and_kept(client, folder):
    weights = f"weights: [{', '.join('1' * 12)}]"
    path = folder / "content/tariffs/plus.yaml"
    path.write_text(text_of(folder).replace("role: market", f"role: market, {weights}"), "utf-8")
    line = text_of(folder).partition(weights)[0].count("\n") + 1
    assert client.page(AP).select_one("#ohne-feld a")["href"].endswith(f"zeile={line}")
    send(client, AP, {"symbols.W.first": "-10"})
    assert f'mean: "-10..-4", role: market, {weights}' in text_of(folder)


def test_a_file_changed_meanwhile_is_not_overwritten(client, folder):
    form = main_form(client.page(AP))
    send(client, "/tarife/plus/angaben", {"title": "Anlage 3"})
    before = text_of(folder)
    response = client.submit(form, {"reference": "Ziffer 9"})
    assert response.status_code == 409
    assert form_values(soup(response))["reference"] == "Ziffer 9"
    assert text_of(folder) == before


@pytest.mark.parametrize(
    "text",
    [
        "name: [",
        "- a",
        "",
        "name: {a: b}\nextends: odd\nprices: 3\nsymbols: [1]\nsheets: {x: 1}\nfrom: []",
        "prices: {A: 1, B: {formula: [], variants: {a: 1}, changes: {x: 1}, round: 2}}",
        "prices: {A: {formula: X+Y, adjusts: {}, symbols: {X: [1], Y: {index: [], mean: x}}}}",
    ],
)
def test_any_file_opens(client, folder, text):
    (folder / "content/tariffs/odd.yaml").write_text(text, "utf-8")
    assert "odd" in client.page("/tarife/").text
    for address in form_addresses(client, "odd"):
        assert main_form(client.page(address))


@pytest.mark.parametrize("tariff", ["plus", "allgemein"])
def test_each_line_leads_to_a_field_that_exists(client, folder, tariff):
    lines = text_of(folder, tariff).partition("\nsheets:")[0].partition("\nwaive:")[0].split("\n")
    with client.application.test_request_context():
        name = f"content/tariffs/{tariff}.yaml"
        found = [field_address(Location(name, line + 1)) for line in range(len(lines))]
    page = cache(client.page)
    for address in set(found):
        path, _, anchor = address.partition("#")
        assert not anchor or page(path).find(id=anchor), address
    line = next(n for n, text in enumerate(lines) if text.startswith("      I_0:"))
    assert found[line].endswith("P/#feld-symbols.I_0.kind")


# Each is a form, a field, and what stands before and after the number in the file.
EDITS = [
    ("preise/AP/", "symbols.AP_0.value", "AP_0:  {value: ", ", name"),
    ("preise/UP/", "symbols.UF.value", "UF: {value: ", ", name"),
    ("preise/VP/", "variants.dn40.net", "10 m3/h, net: ", "}"),
    ("preise/VP/aenderung/2025-01-01", "variants.dn50.net", "dn50:  {net: ", "}"),
    ("angaben", "network.primary_energy_factor", "primary_energy_factor: ", ","),
]


@pytest.mark.parametrize("seed", range(10))
def test_an_edit_leaves_every_other_byte_of_a_commented_file(client, folder, seed):
    random, lines = Random(seed), []
    for line in text_of(folder).splitlines():
        if re.match(r" *[\w-]+:( *\{.*\})?$", line):
            lines += random.choice([[], [], [""], ["# geprüft: 1,5 {x}"]])
            line += random.choice(["", "", "   # Ziffer 3: „neu“"])
        lines.append(line)
    text = random.choice(["", "\ufeff"]) + random.choice(["\n", "\r\n"]).join([*lines, ""])
    path = folder / "content/tariffs/plus.yaml"
    path.write_bytes(text.encode())
    for address, name, before, after in random.sample(EDITS, 2):
        number = f"{random.randrange(1000)}.{random.randrange(100):02}"
        send(client, f"/tarife/plus/{address}", {name: number.replace(".", ",")})
        pattern = f"(?<={re.escape(before)})[0-9.]+(?={re.escape(after)})"
        text = re.sub(pattern, number, text, count=1)
        assert path.read_bytes() == text.encode()


def test_a_base_value_gets_its_index_when_its_symbol_does(client, folder):
    typed = {"name": "Probe", "unit": "€", "formula": "100 × N/N_0", "symbols.N.mode": "at"}
    typed |= {"symbols.N_0.kind": "index", "symbols.N_0.mode": "day", "symbols.N_0.day": "1.1.2021"}
    send(client, NEW_PRICE, typed)
    send(client, "/tarife/plus/preise/P/", {"symbols.N.index": "co2-national"})
    assert prices(folder, "plus", OCTOBER)["P"] == "180.00"  # 100 × 45/25


def test_a_fault_of_the_unsaved_price_leads_to_its_field(client):
    page = send(client, AP, {"symbols.W.product": "Cal-24", "action": "live"})
    assert page.select_one("#stand a")["href"] == "#feld-symbols.W.kind"


def test_a_new_tariff_leads_on_to_its_first_draft(client, folder):
    assert "Feld aus" in send(client, "/tarife/neu", {"from": "1.1.2024"}, 422).text
    send(client, "/tarife/neu", {"name": "Süd", "from": "1. Januar 2024"})
    (tariff_id,) = {path.stem for path in (folder / "content/tariffs").iterdir()} - {*TARIFFS}
    typed = {"name": "Arbeitspreis", "unit": "ct/kWh", "net": "9,80"}
    page = send(client, f"/tarife/{tariff_id}/neuer-preis?art=fest", typed)
    assert client.submit(page.select_one("[aria-labelledby=weiter] form")).status_code == 200
    assert load_project(folder).tariffs[tariff_id].sheets[date(2024, 1, 1)].draft


def test_the_meter_price_of_kandern_is_stated_as_its_sheet_prints_it(client, folder):
    typed = {
        **{"name": "Messpreis", "id": "M", "unit": "€/a", "adjusts": "1. Januar"},
        "formula": "MP(1) = MP(1)₀ * (0,70 * INV/INV₀ + 0,30 * L/L₀)",
        **{"symbols.MP_1_0.value": "132,00", "symbols.INV_0.kind": "index"},
        **{"symbols.INV_0.period": "Okt. 2012 – Sep. 2013", "symbols.L.index": "wage-8-2"},
        **{"symbols.L.first": "-9", "symbols.L.last": "-9"},
        **{"symbols.L_0.kind": "index", "symbols.L_0.period": "Januar 2014"},
    }
    send(client, "/tarife/kandern/neuer-preis", typed)
    assert prices(folder, "kandern", date(2024, 7, 1))["M"] == "161.97"
    assert "MP(1)₀" in text_of(folder, "kandern")


def test_a_problem_links_to_its_field(client, folder):
    path = folder / "content/tariffs/plus.yaml"
    path.write_text(text_of(folder).replace("waste-wood", "wood", 1), "utf-8")
    link = client.page("/tarife/plus/").select_one(".problems a")
    assert link["href"] == f"{AP}#feld-symbols.H.kind"
