"""Faulty files are refused with the file, the row and the cause."""

import pytest

from site_builder.importing.reading import limits
from site_builder.model.problems import ContentError
from tests.importing.samples import (
    BUNDESBANK,
    CLASSIC_LONG,
    CLASSIC_WIDE,
    flat,
    read,
    workbook,
    zipped,
)

FLAT = flat({"2024-01": "173,3", "2024-02": "172,4"})
OWN = "Monat;Wert\n2024-01;96,1\n"
SIX_MONTHS = "".join(f"2024-0{month};10{month},5\n" for month in range(1, 7))

FAULTS = {
    "html": ("<!DOCTYPE html>\n<html>Wartung</html>", 1, "HTML"),
    "json": ('{"Status": {"Code": 104}}', 1, "JSON"),
    "empty": ("", 1, "empty"),
    "old workbook": (b"\xd0\xcf\x11\xe0" + bytes(50), 1, ".xls"),
    "prose": ("Sehr geehrte Damen und Herren\n", 1, "no values"),
    "cut zip": (zipped({"a.csv": FLAT})[:-30], 1, "cut off"),
    "two in a zip": (zipped({"a.csv": FLAT, "b.csv": FLAT}), 1, "2 tables"),
    "zip in a zip": (zipped({"a.zip": zipped({"a.csv": FLAT})}), 1, "another zip"),
    "damaged workbook": (zipped({"xl/workbook.xml": "<"}), 1, "damaged"),
    "cut classic": (CLASSIC_LONG[: CLASSIC_LONG.index(";Februar")], 8, "cut off"),
    "cut flat": (FLAT[:-35], 5, "cut off"),
    "flat cut in its label": (FLAT.replace(";value_q", "").replace(";e\n", "\n")[:-4], 5, "cut"),
    "cut bundesbank": (BUNDESBANK[: BUNDESBANK.index("850")], 8, "cut off"),
    "cut in a value": (SIX_MONTHS[:-4], 6, "cut off"),
    "open quote": (OWN + '2024-02;"97,0\n2024-03;98,0\n', 3, "quotation mark"),
    "flat shifted right": (FLAT.replace(";172,4", ";;172,4"), 3, "shifted"),
    "flat shifted left": (FLAT.replace("Wärmepreisindex;172,4", "172,4"), 3, "shifted"),
    "classic shifted right": (CLASSIC_LONG.replace(";Dezember", ";;Dezember"), 7, "shifted"),
    "classic shifted left": (CLASSIC_LONG.replace(";Dezember", "Dezember"), 7, "shifted"),
    "wide with a cell lost": (CLASSIC_WIDE.replace("150,1;", ""), 7, "shifted"),
    "wide with a cell more": (CLASSIC_WIDE.replace("150,1;", "150,1;1,0;"), 7, "shifted"),
    "own shifted right": (OWN + "2024-02;;97,0\n", 3, "shifted"),
    "own without a date": (OWN + ";97,0\n", 3, "date is missing"),
    "own with a cell lost": ("Monat;Gas;Holz\n2024-01;1;2\n2024-02;2\n", 3, "fewer cells"),
    "commas twice": ("Monat,Wert\n2024-01,96,1\n", 2, "outside the values"),
    "two values": (OWN + "2024-02;97,0\n01/2024;96,2\n", 4, "96.2 here, and 96.1 in row 2"),
    "typing error": (OWN + "2024-02;9o,1\n", 3, "'9o,1' is not a number"),
    "value turned into a date": (OWN + "2024-02;01. Mai\n", 3, "not a number"),
    "unreadable column": ("Tag;Preis;Menge\n02.01.2024;4,1E+01;500\n", 2, "not a number"),
    "faulty first date": ("Monat;Wert\nJannuar;1,0\n2024-02;2,0\n", 2, "not a date"),
    "no such day": ("Tag;Wert\n30.01.2024;1\n30.02.2024;2\n", 3, "not in the calendar"),
    "day or month": ("Tag;Wert\n03/04/2024;1\n05/04/2024;2\n", 2, "ambiguous"),
    "thousands": (OWN + "2024-02;1.234\n", 3, "ambiguous"),
    "thousands of euros": ("Monat;Lohn in EUR\n2024-01;3.456\n", 2, "ambiguous"),
    "zero index": ("Monat;Index 2020=100\n2024-01;0\n", 2, "no index"),
    "only rates": ("Monat;Veränderung zum Vorjahr\n2024-01;2,9\n", 2, "rates of change"),
    "second table": (OWN + "Monat;Strom\n2024-02;50,0\n", 3, "no date"),
}


@pytest.mark.parametrize(("content", "row", "words"), FAULTS.values(), ids=FAULTS)
def test_fault(content, row, words):
    with pytest.raises(ContentError) as caught:
        read(content)
    assert str(caught.value).startswith(f"download.csv:{row}: ")
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("FILE_BYTES", 2_000, OWN + "\n" * 2_000),
        ("FILE_BYTES", 2_000, zipped({"a.csv": OWN + "\n" * 2_000})),
        ("WORKBOOK_BYTES", 10_000, workbook({"a": [["2024-01", 1]]})),
        ("TABLE_CELLS", 5, workbook({"a": [["2024-01", 1]] * 3})),
        ("TABLE_CELLS", 5, SIX_MONTHS),
        ("SERIES", 1, FLAT),
        ("SERIES_VALUES", 5, SIX_MONTHS),
    ],
    ids=["file", "zip", "workbook", "worksheet", "table", "series", "values"],
)
def test_limits(monkeypatch, limit, value, content):
    assert read(content)
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(ContentError, match="limit of"):
        read(content)
