"""Classic and flat GENESIS tables, and Bundesbank series."""

import pytest

from tests.importing.samples import (
    BUNDESBANK,
    CLASSIC_LONG,
    CLASSIC_WIDE,
    FOOTER,
    flat,
    read,
    workbook,
    zipped,
)

LONG_VALUES = {"2023-11": "110.0", "2023-12": "110.5", "2024-01": "111.2 p"}
OLD_HEADER = "Statistik_Code;Statistik_Label;Zeit_Code;Zeit_Label;Zeit"
OLD_VARIABLE = "1_Merkmal_Code;1_Merkmal_Label;1_Auspraegung_Code;1_Auspraegung_Label"


def classic(body):
    return f"Tabelle: 62221-0002\n{body}\n{FOOTER}"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "mac-roman"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_classic_long_keeps_flags_and_takes_no_mark_for_a_value(encoding, line_end):
    assert read(CLASSIC_LONG.replace("\n", line_end).encode(encoding)) == LONG_VALUES


def test_a_zip_is_known_by_its_content():
    members = {"__MACOSX/._t.csv": "x", "Hinweise.txt": "x", "t.csv": CLASSIC_LONG}
    assert read(zipped(members)) == LONG_VALUES


def test_a_footnote_of_several_lines_is_no_data():
    footnote = '__________\n"Hinweis:\n2024;April;99,9;e"\n'
    assert read(CLASSIC_LONG.replace("__________\n", footnote)) == LONG_VALUES


def test_classic_wide_carries_the_year_to_the_right():
    assert read(CLASSIC_WIDE, "GP19-353") == {"2023-12": "140.0", "2024-01": "141.5"}
    assert read(CLASSIC_WIDE, "Dampf")["2024-02"] == "132.5"


@pytest.mark.parametrize(
    ("body", "series", "expected"),
    [
        (
            "Index (2020=100)\n;;2023;;2024;\n;;4. Quartal;;1. Quartal;\n"
            "WZ08-D;Energie;105,1;e;107,0;p\nWZ08-F;Bau;101,0;e;102,0;p",
            "WZ08-D",
            {"2023-Q4": "105.1", "2024-Q1": "107.0 p"},
        ),
        (
            ";;;Index\n;;;2020=100\n2023;4th quarter;Bayern;105.1\n;;Hessen;104.0\n"
            "2024;1st quarter;Bayern;106.0\n;;Hessen;104.5",
            "Hessen",
            {"2023-Q4": "104.0", "2024-Q1": "104.5"},
        ),
        (
            "Index (2020=100)\n;;;Januar;Februar\nCC13-77;Wärme;2023;160,0;161,0\n;;2024;170,0;...",
            None,
            {"2023-01": "160.0", "2023-02": "161.0", "2024-01": "170.0"},
        ),
        (
            ";2023;2024\nJanuar;160,0;170,0\nFebruar;161,0;...",
            None,
            {"2023-01": "160.0", "2023-02": "161.0", "2024-01": "170.0"},
        ),
        (
            ";;2022;2023\nPreisindex;2020=100;110,2;116,7\nVeränderung zum Vorjahr;in (%);6,9;5,9",
            None,
            {"2022": "110.2", "2023": "116.7"},
        ),
        (
            "Berichtsmonat im Quartal\n;;Index\n;;2021=100\n2024;Februar;128,5\n;Mai;129,4",
            None,
            {"2024-Q1": "128.5", "2024-Q2": "129.4"},
        ),
        (
            ";;2024\n;;Januar\n08;Baden-Württemberg;118,0\n09;Bayern;119,0",
            "09",
            {"2024-01": "119.0"},
        ),
        (
            ";;Index\nOst;;\n2024;Januar;101,0\nWest;;\n2024;Januar;102,0",
            "West",
            {"2024-01": "102.0"},
        ),
    ],
    ids=[
        *("wide quarters", "long by region", "months across", "years across", "unit column"),
        *("reporting month", "one period", "sections"),
    ],
)
def test_periods_and_attributes_may_run_either_way(body, series, expected):
    assert read(classic(body), series) == expected


def test_genesis_workbook_with_captions_and_merged_cells():
    rows = [
        ["Verbraucherpreisindex: Deutschland, Monate"],
        [],
        ["Jahr\nMonat", None, "Verbraucherpreisindex", "Veränderung zum Vormonat"],
        [None, None, "2020=100", "in (%)"],
        ["2023", "Dezember", 117.4, 0.1],
        ["2024", "Januar", 118, "-"],
        [None, "Februar", "...", "..."],
        ["______________"],
        ["© Statistisches Bundesamt (Destatis), 2024 | Stand: 01.03.2024 / 10:00:00"],
    ]
    assert read(workbook({"61111-0002": rows}, "0.0")) == {"2023-12": "117.4", "2024-01": "118.0"}


def test_new_flat_tells_the_index_from_its_rate_by_the_unit():
    download = flat({"2024-01": "173,3", "2024-02": "172,4 p", "2024-03": "..."})
    assert read(download) == {"2024-01": "173.3", "2024-02": "172.4 p"}


def test_flat_columns_are_found_by_name():
    header, *rows = flat({"2024-01": "173,3"}).splitlines()
    lines = [header.replace("_", " ").title(), *rows]
    mirrored = "".join(";".join(reversed(line.split(";"))) + "\n" for line in lines)
    assert read(mirrored) == {"2024-01": "173.3"}


@pytest.mark.parametrize(
    ("attribute", "period"),
    [
        ("QUARTG;Quartale;QUART2;2. Quartal", "2024-Q2"),
        ("QUARM1;Berichtsmonat im Quartal;MONAT08;August", "2024-Q3"),
        ("MONAT;Monate;MONAT08;August", "2024-08"),
        ("DINSG;Deutschland insgesamt;DG;Deutschland", "2024"),
    ],
)
def test_old_flat_with_rates_and_flags(attribute, period):
    measures = "Index__CH0004;Index__CH0004__q;PREIS1__Index__2020=100;PREIS1__Index__q"
    row = f"61261;Preise;JAHR;Jahr;2024;{attribute};2,5;e;128,0;p"
    assert read(f"{OLD_HEADER};{OLD_VARIABLE};{measures}\n{row}\n") == {period: "128.0 p"}


def test_bundesbank_skips_days_without_a_value_and_its_comments():
    assert read(BUNDESBANK) == {"2024-03-01": "1.0900", "2024-03-04": "1.0850 p"}


def test_bundesbank_with_two_series_in_english():
    download = (
        '"",BBSIS.M.A,BBSIS.M.A_FLAGS,BBSIS.M.B,BBSIS.M.B_FLAGS\n'
        '"","Yield, 10 years",,"Yield, 30 years",\n'
        "unit,PROZENT,,PROZENT,\n2024-01,2.10,,2.35,\n2024-02,-0.05,,.,No value available\n"
    )
    assert read(download, "10 years") == {"2024-01": "2.10", "2024-02": "-0.05"}
    assert read(download, "BBSIS.M.B") == {"2024-01": "2.35"}
