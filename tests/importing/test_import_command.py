"""`index import` and `index show`: what is written and what is reported."""

from datetime import date
from pathlib import Path

import pytest

from site_builder.importing.index_file import existing_file
from site_builder.model.problems import ContentError
from tests.importing.samples import BUNDESBANK, CLASSIC_LONG, HEAT, flat
from tests.support.projects import write_project

GENESIS = "https://genesis.destatis.de/datenbank/online"
FIRST = flat({"2024-01": "170,0", "2024-02": "174,0 p"})
REVISED = flat({"2024-01": "170,0", "2024-02": "178,0", "2024-03": "171,0"})


def test_a_new_file_records_source_base_date_and_flags(desk):
    desk.take(FIRST, "--retrieved", "15.03.2024", name="61111-0006_de_flat.csv")
    assert desk.stored() == (
        "name: Wärmepreisindex\nbase: 2020\nsource:\n  publisher: Statistisches Bundesamt\n"
        "  table: 61111-0006\n  code: CC13-77\n  variable: CC13B1\n"
        '  series: "Wärmepreisindex, Preisindex"\n'
        f'  url: "{GENESIS}/table/61111-0006"\nretrieved: 2024-03-15\n'
        "values:\n  2024-01: 170.0\n  2024-02: {value: 174.0, provisional: true}\n"
    )


def test_a_link_to_the_statistic_gives_way_to_that_of_the_table(desk):
    desk.take(FIRST)
    assert f"{GENESIS}/statistic/61111" in desk.stored()
    desk.take(FIRST, name="61111-0006_de_flat.csv")
    assert f"{GENESIS}/table/61111-0006" in desk.stored()


@pytest.mark.parametrize(
    ("source", "link"),
    [
        ("publisher: Destatis", f"{GENESIS}/table/61111-0006"),
        ("url: 'https://example.org/mine'", "https://example.org/mine"),
        ("publisher: Landesamt für Statistik", ""),
    ],
)
def test_an_import_fills_in_only_a_missing_link_to_its_own_publisher(desk, source, link):
    write_project(desk.folder, {"indices/heat.yaml": f"source: {{{source}}}\n"})
    desk.take(FIRST, name="61111-0006_de_flat.csv", into="heat")
    assert existing_file(desk.folder, "heat").index.source.url == link


def test_a_series_of_the_bundesbank_gets_the_address_of_its_download(desk):
    desk.take(BUNDESBANK, into="rate")
    source = existing_file(desk.folder, "rate").index.source
    assert f"/rest/download/{source.code.replace('.', '/', 1)}?" in source.url


def test_the_retrieval_date_is_the_files_own_or_else_today(desk):
    desk.take(CLASSIC_LONG, into="classic")
    desk.take(FIRST)
    assert "retrieved: 2024-08-15" in desk.stored("classic.yaml")
    assert f"retrieved: {date.today()}" in desk.stored()


def test_importing_twice_changes_nothing(desk):
    desk.take(FIRST, "--retrieved", "2024-03-15")
    before = desk.files()
    assert "0 new, 2 unchanged, 0 revised" in desk.take(FIRST)
    assert desk.files() == before


def test_dropped_zeros_are_no_revision(desk):
    desk.take(BUNDESBANK)
    assert "2 unchanged" in desk.take(BUNDESBANK.replace("1,0900", "1,09"))
    assert desk.shown()["values"]["2024-03-01"] == "1.0900"


def test_revisions_need_consent_and_name_the_prices_that_move(desk):
    desk.add_tariff()
    # 80 × (170 + 174) / 2 / 160 = 86, and with 178 it is 87.
    assert "town 2024-04-01: can now be computed, AP 86.00 EUR/MWh" in desk.take(FIRST)
    refusal = desk.take(REVISED, status=1)
    assert "1 new, 1 unchanged, 1 revised" in refusal
    assert "2024-02  174.0 (provisional) -> 178.0" in refusal
    assert "town 2024-04-01: AP 86.00 -> 87.00 EUR/MWh" in refusal
    assert "--accept-revisions" in refusal
    assert "AP 86.00 -> 87.00" in desk.take(REVISED, "--accept-revisions")
    assert desk.shown()["values"] == {"2024-01": "170.0", "2024-02": "178.0", "2024-03": "171.0"}
    assert desk.shown()["provisional"] == []


def test_a_dry_run_writes_nothing(desk):
    desk.take(FIRST, "--dry-run")
    assert not (desk.folder / "content/indices").exists()
    desk.take(FIRST)
    before = desk.files()
    assert "1 revised" in desk.take(REVISED, "--dry-run", "--accept-revisions")
    assert desk.files() == before


def test_a_changed_flag_and_a_withdrawn_value_are_reported(desk):
    desk.take(FIRST)
    report = desk.take(flat({"2024-01": "...", "2024-02": "174,0"}))
    assert "2024-02  174.0 is now final" in report
    assert "withdrawn  2024-01" in report
    assert desk.shown()["values"] == {"2024-01": "170.0", "2024-02": "174.0"}
    assert desk.shown()["provisional"] == []


def test_a_file_without_flags_leaves_a_value_provisional(desk):
    desk.take(FIRST)
    desk.take("Monat;Wert\n2024-02;174\n2024-03;175\n")
    assert desk.shown()["provisional"] == ["2024-02"]


def test_a_stated_mean_that_the_months_contradict_is_pointed_out(desk):
    desk.store("name: Wärme\nvalues:\n  2024-01..2024-02: 171.9\n")
    assert "heat.yaml:3 states 171.9 for 2024-01..2024-02" in desk.take(FIRST)


def test_the_recorded_code_picks_the_series_next_time(desk):
    both = [HEAT, ("CC13-78", "Strom")]
    desk.take(flat({"2024-01": "170,0"}, both), status=1)
    desk.take(flat({"2024-01": "170,0"}, both), "--series", "CC13-77")
    assert "CC13-77" in desk.take(flat({"2024-02": "171,0"}, both))


def test_faulty_content_elsewhere_stops_neither_import_nor_show(desk):
    desk.add_tariff("name: [")
    assert "could not be worked out" in desk.take(FIRST)
    table = desk.run("index", "show", "heat").output
    assert "Wärmepreisindex (2020=100)" in table
    assert table.splitlines()[-1].split()[::3] == ["2024-02", "provisional"]


def test_futures_go_under_their_products(desk):
    desk.store("name: Gas\nunit: EUR/MWh\nproducts:\n  Win-24: {values: {2024-01-31: 40.00}}\n")
    desk.take("Tag;Produkt;Preis\n01.02.2024;WIN 24;41,20\n01.02.2024;Sum-25;38,00\n")
    assert "--product" in desk.take("Tag;Preis\n02.02.2024;39,5\n", status=1)
    desk.take("Tag;Preis\n02.02.2024;39,5\n", "--product", "Sum-25")
    assert {name: part["values"] for name, part in desk.shown()["products"].items()} == {
        "Win-24": {"2024-01-31": "40.00", "2024-02-01": "41.20"},
        "Sum-25": {"2024-02-01": "38.00", "2024-02-02": "39.5"},
    }


def test_wages_go_under_valid_from(desk):
    desk.store("name: Lohn\nunit: EUR\nvalid_from:\n  2023-10-01: 19.57\n")
    desk.take("Gültig ab;Lohn\n01.03.2024;21,895\n")
    assert desk.shown()["values"] == {"2023-10-01": "19.57", "2024-03-01": "21.895"}


@pytest.mark.parametrize("label", ["NO", "01067", "a: b # c", "*x &y !z", '{{ 7*7 }} "\\', "=1+1"])
def test_labels_stay_text(desk, label):
    quoted = '"' + label.replace('"', '""') + '"'
    desk.take(flat({"2024-01": "1,0"}, [("08", quoted)]))
    desk.take(f"Tag;Produkt;Preis\n02.01.2024;{quoted};1\n", into="gas")
    assert (desk.shown()["name"], desk.shown()["source"]["code"]) == (label, "08")
    assert list(desk.shown("gas")["products"]) == [label]


@pytest.mark.parametrize("into", ["../heat", "a/b", ".x", "", "Heat"])
def test_unusable_ids_are_refused(desk, into):
    desk.take(FIRST)
    assert "content/indices" in desk.take(FIRST, into=into, status=1)


def test_unknown_names_are_explained(desk):
    desk.take(FIRST)
    assert "Did you mean 'heat'?" in desk.run("index", "show", "haet", status=1).stderr
    assert "no such file" in desk.run("index", "import", "x.csv", "--into", "a", status=1).stderr


def test_a_failed_write_leaves_the_old_file_whole(desk, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    desk.take(FIRST)
    monkeypatch.setattr(Path, "replace", locked)
    assert "heat.yaml: Permission denied" in desk.take(REVISED, "--accept-revisions", status=1)


def test_an_edit_made_meanwhile_is_not_overwritten(desk):
    desk.take(FIRST)
    file = existing_file(desk.folder, "heat")
    desk.store("name: Edited\n")
    with pytest.raises(ContentError, match="changed while"):
        file.replace(file.data)
    assert desk.stored() == "name: Edited\n"
