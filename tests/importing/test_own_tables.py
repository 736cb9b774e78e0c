"""A clerk's own CSV files and workbooks, and Destatis open data."""

from datetime import date, datetime

import pytest

from site_builder.model.problems import ContentError
from tests.importing.samples import read, workbook

TWO_MONTHS = {"2024-02": "96.1", "2024-03": "97.0"}


@pytest.mark.parametrize(
    "table",
    [
        "Monat;Wert\n2024-02;96,1\n2024-03;97,0\n",
        "2024-02;96,1\n2024-03;97,0",
        "date,value\n2024-02-01,96.1\n2024-03-01,97.0\n",
        'Monat,Wert\n02/2024,"96,1"\n03/2024,"97,0"\n',
        "Monat\tWert\nFeb 24\t96,1\nMrz 24\t97,0\n",
        "sep=;\nDatum;Wert\n01.03.24;97,0\n01.02.24;96,1\n",
        "Datum;Wert\n01/02/2024;96,1\n01/03/2024;97,0\n",
        "Jahr;Monat;Wert\n2024;2;96,1\n;3;97,0\n",
        "Jahr;Februar;März\n2024;96,1;97,0\n",
        "Index;2024-02;2024-03\nHolz;96,1;97,0\n",
        "Holzpreise\nStand;05.04.2024\n\n;Monat;Wert;Bemerkung\n;Februar 2024;96,1 €;laut Brief\n"
        ";März 2024;97,0 €;\n;April 2024;;\n;Mittelwert;96,55;\n;Quelle: Verband;;\n",
        "Nr.;Wert;Monat\n1;96,1;2024-02\n2;97,0;2024-03\n3;97,00;2024-03\n",
        "Monat;Wert;Veränderung in %\n2024-02;96,1;1,0\n2024-03;97,0;0,9\n",
    ],
)
def test_spellings_of_one_table(table):
    assert read(table) == TWO_MONTHS


@pytest.mark.parametrize(
    ("written", "period"),
    [
        *[("2024", "2024"), ("2024-Q3", "2024-Q3"), ("3. Quartal 2024", "2024-Q3")],
        *[("Q3/24", "2024-Q3"), ("2024M07", "2024-07"), ("Jul 48", "1948-07")],
        *[("15.07.2024", "2024-07-15"), ("7/15/2024", "2024-07-15"), ("15-Jul-24", "2024-07-15")],
        *[("2024-07-15 00:00:00", "2024-07-15"), ("2. Halbjahr 2024", "2024-07..2024-12")],
    ],
)
def test_spellings_of_a_period(written, period):
    assert read(f"Zeitraum;Wert\n{written};5,5\n") == {period: "5.5"}


def test_one_later_day_makes_the_whole_column_daily():
    assert list(read("Tag;Preis\n01.02.2024;1\n02.02.2024;2\n")) == ["2024-02-01", "2024-02-02"]


@pytest.mark.parametrize("months", [(1, 4, 7, 10), (2, 5, 8, 11)])
def test_a_long_run_of_dates_three_months_apart_is_quarterly(months):
    rows = [f"01/{month:02}/{year};100,0" for year in (2022, 2023) for month in months]
    assert list(read("\n".join(["Datum;Index", *rows])))[3:5] == ["2022-Q4", "2023-Q1"]
    assert next(iter(read("\n".join(rows[:3])))) == f"2022-{months[0]:02}"


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["3.456,10", "3.500"], ["3456.10", "3500"]),
        (["53.885", "41.2"], ["53.885", "41.2"]),
        (["53,885", "50,777"], ["53.885", "50.777"]),
        (["2050", "2100"], ["2050", "2100"]),
        (["0", "−1,5"], ["0", "-1.5"]),
    ],
)
def test_the_column_tells_what_a_point_means(cells, expected):
    assert list(read("Monat;Wert\n2024-01;{}\n2024-02;{}\n".format(*cells)).values()) == expected


def test_workbook_numbers_carry_no_binary_noise():
    rows = [["Monat", "Wert"], [date(2024, 1, 1), 96.1], [datetime(2024, 2, 1), 0.1 + 0.2]]
    assert read(workbook({"Holz": rows})) == {"2024-01": "96.1", "2024-02": "0.3"}


def test_a_cell_format_adds_zeros_but_never_rounds():
    rows = [["Monat", "Preis in EUR"], ["2024-01", 41.2], ["2024-02", 53.885]]
    values = read(workbook({"Gas": rows}, '#,##0.00 "€"'))
    assert values == {"2024-01": "41.20", "2024-02": "53.885"}


def test_worksheets_are_chosen_by_name():
    sheets = {
        "Hinweise": [["Bitte monatlich pflegen"]],
        "Gas": [["Monat", "Wert"], ["2024-01", 1.5]],
        "Holz": [["Monat", "Wert"], ["2024-01", 2.5]],
    }
    assert read(workbook(sheets), "Holz") == {"2024-01": "2.5"}


@pytest.mark.parametrize(
    "table",
    [
        "Handelstag;Produkt;Preis\n02.01.2024;Q1-25;41,20\n02.01.2024;Q2-25;39,00\n",
        "Kontrakt;Datum;Settlement\nQ1-25;02.01.2024;41,20\nQ2-25;02.01.2024;39,00\n",
        "02.01.2024;Q1-25;41,20\n02.01.2024;Q2-25;39,00\n",
    ],
)
def test_a_product_column_splits_the_futures(table):
    assert read(table, product="Q1-25") == {"2024-01-02": "41.20"}
    assert read(table, product="Q2-25") == {"2024-01-02": "39.00"}


def test_series_below_one_another_and_a_status_column():
    table = "Reihe;Jahr;Wert;Status\nStandard;2024;1,5;\nGesamt;2024;2,5;vorläufig\n"
    assert read(table, "Standard") == {"2024": "1.5"}
    assert read(table, "Gesamt") == {"2024": "2.5 p"}


def test_a_point_before_three_digits_is_refused_beside_german_dates():
    with pytest.raises(ContentError, match=r"'1\.234' is ambiguous"):
        read("Datum;Lohn\n01.01.2024;1.234\n01.02.2024;1.240\n")
