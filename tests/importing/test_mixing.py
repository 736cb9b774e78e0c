"""Another series or base year never gets into an index's values."""

import pytest

from tests.importing.samples import BUNDESBANK, CLASSIC_LONG, CLASSIC_WIDE, flat

OPEN_DATA = "{}\nDatum;Originalwert, 2021=100\n01/0{}/2024;120,0\n"
MAY = {"2024-05": "120,0"}
OLD_BASE = (
    "name: Wärme\nbase: 2015 # alt\nsource: {table: 61111-0006, code: CC13-77}\n"
    "values:\n  # aus dem Brief\n  2024-01: 125.0\n  2024-02..2024-03: 150.0\n"
)
NEW_BASE = flat({"2024-01": "100,0", "2024-02": "119,0", "2024-03": "121,0"})

OTHER_SERIES = {
    "code": (flat(MAY), flat({"2024-06": "1,0"}, [("CC13-78", "Strom")]), []),
    "statistic": (CLASSIC_LONG, flat(MAY, statistic="61241"), []),
    "part of the whole": (CLASSIC_LONG, flat(MAY), []),
    "publisher": (CLASSIC_LONG, BUNDESBANK, []),
    "price for index": (CLASSIC_LONG, "Monat;Preis in EUR/MWh\n2024-05;40\n", []),
    "unit": ("Monat;ct/kWh\n2024-01;4\n", "Monat;€/MWh\n2024-02;40\n", []),
    "column": ("Monat;Gas\n2024-01;4\n", "Monat;Gas;Holz\n2024-02;4;5\n", ["--series", "Holz"]),
    "label": ("Monat;Gas\n2024-01;4\n", "Monat;Holz\n2024-02;5\n", []),
    "open data": (OPEN_DATA.format("Erzeugerpreise", 1), OPEN_DATA.format("Einfuhr", 2), []),
    "table on a new base": (
        CLASSIC_LONG,
        CLASSIC_WIDE.replace("61241", "61111"),
        ["--series", "GP19-35", "--rebase-from", "2024-01-01"],
    ),
}


@pytest.mark.parametrize(("first", "second", "options"), OTHER_SERIES.values(), ids=OTHER_SERIES)
def test_another_series_is_refused_even_with_accept_revisions(desk, first, second, options):
    desk.take(first)
    assert "another series" in desk.take(second, *options, "--accept-revisions", status=1)


def test_equal_values_prove_a_series_under_its_english_name(desk):
    desk.take(CLASSIC_LONG)
    english = CLASSIC_LONG.replace("Verbraucherpreisindex", "Consumer price index")
    assert "1 new, 3 unchanged" in desk.take(english.replace("März;...", "March;112,0"))


def test_a_mistyped_day_does_not_turn_months_into_days(desk):
    desk.take(flat(MAY))
    refusal = desk.take("Monat;Wert\n01.06.2024;121\n02.07.2024;122\n", status=1)
    assert "download.csv:3: 2024-07-02 is a single day" in refusal


def test_a_new_base_is_refused_with_the_factor_of_the_overlap(desk):
    desk.store(OLD_BASE)
    advice = desk.take(NEW_BASE, "--accept-revisions", status=1)
    # (100 + 119 + 121) / (125 + 2 × 150)
    assert "--rebase-from DATE --factor 0.80000" in advice
    assert "no period in common" in desk.take(flat(MAY), status=1)


def test_the_factor_comes_from_the_base_year_where_both_cover_it(desk):
    desk.store("base: 2015\nvalues: {2020: 125.0, 2021: 200.0}\n")
    advice = desk.take("Jahr;Index 2020=100\n2020;100,0\n2021;110,0\n", status=1)
    assert "(2020-01 to 2020-12) gives the factor 0.80000" in advice


def test_rebasing_keeps_both_bases_and_can_be_repeated(desk):
    desk.store(OLD_BASE)
    options = ["--rebase-from", "2024-10-01", "--factor", "0,8"]
    desk.take(NEW_BASE, *options)
    rebased = desk.stored()
    assert "# alt\n" in rebased
    assert (
        "bases:\n  2015:\n    values:\n      # aus dem Brief\n      2024-01: 125.0\n"
        "      2024-02..2024-03: 150.0\n  2020:\n    from: 2024-10-01\n    factor: 0.8\n"
    ) in rebased
    desk.take(NEW_BASE, *options)
    assert desk.stored() == rebased
    desk.take(flat(MAY))
    desk.take(flat({"2024-05": "150,0"}, base=2015))
    bases = desk.shown()["bases"]
    assert [bases[year]["values"]["2024-05"] for year in ("2015", "2020")] == ["150.0", "120.0"]
    assert "several bases" in desk.take("Monat;Wert\n2024-06;1\n", status=1)


def test_an_older_base_goes_in_front(desk):
    desk.take(NEW_BASE)
    older = flat({"2024-01": "125,0"}, base=2015)
    assert "--factor 0.80000" in desk.take(older, status=1)
    desk.take(older, "--rebase-from", "2024-10-01", "--factor", "0.8")
    table = desk.run("index", "show", "heat").output
    assert "Base 2015=100\n" in table
    assert "Base 2020=100, in force from 2024-10-01, factor 0.8\n" in table


def test_a_new_classification_may_come_with_the_new_base(desk):
    desk.store("base: 2015\nsource: {table: 61241-0004, code: GP09-353}\nvalues: {2022: 1}\n")
    desk.take(CLASSIC_WIDE, "--series", "GP19-353", "--rebase-from", "2024-04-01")
    assert desk.shown()["source"]["code"] == "GP19-353"


def test_rebasing_options_without_a_new_base_are_refused(desk):
    desk.take(NEW_BASE)
    assert "nothing to rebase" in desk.take(NEW_BASE, "--rebase-from", "2024-10-01", status=1)
    assert "needs --rebase-from" in desk.take(NEW_BASE, "--factor", "1", status=2)
