"""An import adds its lines, and leaves the clerk's comments, order and style alone."""

import pytest

TABLE = "Monat;Wert\n2024-01;1,0\n2024-02;2,0\n2024-03;3,0\n"
STAMP = ", retrieved: 2024-05-01}"
ONE, TWO, THREE = (f"{{value: {n}.0{STAMP}" for n in (1, 2, 3))

EDITS = {
    "comments": (
        "# Wärme 🔥\nvalues:  # monatlich\n    # geprüft\n    2024-02: 2,00  # Brief\n\n"
        "# Ende\nname: Ä",
        f"# Wärme 🔥\nvalues:  # monatlich\n    2024-01: {ONE}\n    # geprüft\n"
        f"    2024-02: 2,00  # Brief\n    2024-03: {THREE}\n\n# Ende\nname: Ä\n",
    ),
    "newest first": (
        "values:\n  01/2024: 1\n  12/2023: 9\n",
        f"values:\n  2024-03: {THREE}\n  2024-02: {TWO}\n  01/2024: 1\n  12/2023: 9\n",
    ),
    "revised in place": (
        "values:\n  2024-01: 7 # a\n  2.2024:\n    value: 8 # b\n    provisional: false # c\n"
        "  2024-03: {value: 9,5, retrieved: 2024-04-01}\n",
        f"values:\n  2024-01: {ONE} # a\n  2.2024:\n    value: 2.0 # b\n"
        f"    retrieved: 2024-05-01\n    # c\n  2024-03: {THREE}\n",
    ),
    "flow": (
        "{name: Wärme 🔥, values: {2024-02: 2,00}} # x\n",
        f"{{name: Wärme 🔥, values: {{2024-01: {ONE}, 2024-02: 2,00, 2024-03: {THREE}}}}} # x\n",
    ),
    "flow on several lines": (
        "values: {\n  2024-01: 1, # a\n  2024-02: 2 # b\n}\n",
        f"values: {{\n  2024-01: 1, # a\n  2024-02: 2, # b\n  2024-03: {THREE}\n}}\n",
    ),
    **{
        f"no values yet: {empty!r}": (
            f"name: A\n{empty}",
            f"name: A\nvalues:{comment}\n  2024-01: {ONE}\n  2024-02: {TWO}\n  2024-03: {THREE}\n",
        )
        for empty, comment in [("", ""), ("values:\n", ""), ("values: {} # bald\n", " # bald")]
    },
}


def take(desk, status=0):
    return desk.take(TABLE, "--retrieved", "2024-05-01", "--accept-revisions", status=status)


@pytest.mark.parametrize(("before", "after"), EDITS.values(), ids=EDITS)
def test_edit(desk, before, after):
    desk.store(before)
    take(desk)
    assert desk.stored() == after


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
def test_a_windows_yml_file_keeps_its_name_umlauts_and_line_ends(desk, encoding):
    text = "name: Wärme\r\nvalues:\r\n  2024-01: 1\r\n  2024-02: 2\r\n"
    desk.store(text.encode(encoding), "heat.yml")
    take(desk)
    assert desk.stored("heat.yml").lstrip("\ufeff") == f"{text}  2024-03: {THREE}\r\n"
    assert len(desk.files()) == 2


def test_new_keys_follow_a_text_of_several_lines(desk):
    desk.store("description: |\n  Zwei\n  Zeilen\n# Werte\nvalues:\n  2023: 9\n")
    desk.take("Jahr;Preis in €/MWh\n2024;1\n")
    assert "  Zeilen\nunit: EUR/MWh\n# Werte\n" in desk.stored()


def test_a_revision_that_would_reach_through_an_alias_is_refused(desk):
    desk.store("values:\n  2024-01: &same {value: 7}\n  2023-12: *same\n")
    assert "anchors" in take(desk, status=1)


def test_a_faulty_index_file_is_not_touched(desk):
    desk.store("values:\n  2024-13: 1\n")
    assert "content/indices/heat.yaml:2" in take(desk, status=1)
