"""Own tables with empty cells, two encodings or invisible characters."""

import pytest

LEVELS = "base: 2021\nvalues:\n  2024-01: 110.0\n"
TABLE = "Monat;Wert\n2024-01;110,0\n2024-02;{}\n2024-03;112,0\n"


@pytest.mark.parametrize("level", ["0", "-1,5"])
def test_a_level_of_0_is_refused_though_only_the_index_file_names_a_base(desk, level):
    desk.store(LEVELS)
    said = desk.take(TABLE.format(level), status=1)
    assert "download.csv:3" in said and "for 2024-02" in said


def test_a_levy_of_0_is_taken(desk):
    desk.store("unit: EUR/MWh\nvalues:\n  2024-01: 110.0\n")
    desk.take(TABLE.format("0"))
    assert desk.shown()["values"]["2024-02"] == "0"


@pytest.mark.parametrize("start", [b"", b"\xef\xbb\xbf"])
def test_rows_in_two_encodings_are_both_read(desk, start):
    utf_8, windows = "Monat;Crédit-Wärme\nJanuar 2024;1,5 €\n", "März 2024;2,5 €\n"
    desk.take(start + utf_8.encode() + windows.encode("cp1252"))
    assert desk.shown()["values"] == {"2024-01": "1.5", "2024-03": "2.5"}
    assert "Crédit-Wärme" in desk.stored()


def test_invisible_characters_are_dropped_unless_they_reverse_a_number(desk):
    desk.take(TABLE.format("\u202e0,111"), status=1)
    desk.take(TABLE.format("\u202a11\u200e1,0\u202c").replace("Wert", "Gas\u202e Süd\u2066"))
    assert desk.shown()["values"]["2024-02"] == "111.0"
    assert "Gas Süd" in desk.stored() and "\\u" not in desk.stored()


@pytest.mark.parametrize("name", ["aux", "NUL", "com1.alt"])
def test_an_id_that_windows_reserves_is_refused(desk, name):
    assert "cannot be the id" in desk.take(TABLE.format("1"), into=name, status=1)
