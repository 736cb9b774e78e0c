"""Each kind of edit, in block and flow style, with the exact text that results."""

from datetime import date

import pytest
import yaml

from site_builder.editing.editor import YamlEditor
from site_builder.editing.yaml_text import Inline
from site_builder.model.notation import read_number
from site_builder.model.problems import ContentError

ITEMS = "l:\n  - a: 1\n    b: 2\n  - a: 3\n"
FLOW_LINES = "l: [\n  a,  # one\n  b,\n  c  # three\n]\n"

# Name: text before, method, path, value, text after.
EDITS = {
    "scalar": ("a:   1  # x\nb: 'z'\n", "set", ["a"], 2, "a:   2  # x\nb: 'z'\n"),
    "equal text keeps its quotes": ("a: 'z'\n", "set", ["a"], "z", "a: 'z'\n"),
    "empty value": ("a:  # x\nb: 1\n", "set", ["a"], True, "a: true  # x\nb: 1\n"),
    "missing maps": ("a: 1\n# z\n", "set", ["b", "c"], 2, "a: 1\nb:\n  c: 2\n# z\n"),
    "scalar to block": ("a: 1 # x\n", "set", ["a"], {"b": 2}, "a: # x\n  b: 2\n"),
    "block to scalar": ("a: # x\n  b: 2\nc: 3\n", "set", ["a"], 1, "a: 1 # x\nc: 3\n"),
    "long text": ("a: |\n  x\n  y\n\n# z\nb: 1\n", "set", ["a"], "w", "a: w\n\n# z\nb: 1\n"),
    "whole map": (
        "p:\n  a: 1 # x\n  b: 2\n  c: 3 # y\n",
        "set",
        ["p"],
        {"a": 1, "c": 4, "d": 5},
        "p:\n  a: 1 # x\n  c: 4 # y\n  d: 5\n",
    ),
    "whole list": ("l: [a, 'b', c, d]\n", "set", ["l"], ["x", "b"], "l: [x, 'b']\n"),
    "all keys swapped": ("p: {a: 1}\n", "set", ["p"], {"b": 2}, "p: {b: 2}\n"),
    "merge": ("p: {a: 1, b: 2}\n", "merge", ["p"], {"a": None, "c": 3}, "p: {b: 2, c: 3}\n"),
    "date among dates": (
        "s:\n  01.01.2024:\n  2025-01-01:\n",
        "set",
        ["s", "2024-07-01"],
        Inline(draft=True),
        "s:\n  01.01.2024:\n  2024-07-01: {draft: true}\n  2025-01-01:\n",
    ),
    "other spelling": ("v: {1/2024: 1}\n", "set", ["v", "2024-01"], 2, "v: {1/2024: 2}\n"),
    "alias itself": ("a: &x [1]\nb: *x\n", "set", ["b"], 2, "a: &x [1]\nb: 2\n"),
    "append": ("l:\n- a # x\n# z\nm: 1\n", "append", ["l"], "b", "l:\n- a # x\n- b\n# z\nm: 1\n"),
    "append a map": (ITEMS, "append", ["l"], {"a": 4, "b": 5}, f"{ITEMS}  - a: 4\n    b: 5\n"),
    "append like the last": (
        "l:\n- {a: 1}\n",
        "append",
        ["l"],
        {"a": 2},
        "l:\n- {a: 1}\n- {a: 2}\n",
    ),
    "append in flow": ("l: [a] # x\n", "append", ["l"], "b", "l: [a, b] # x\n"),
    "append to empty": ("l: []\n", "append", ["l"], "b", "l: [b]\n"),
    "append to missing": ("a: 1\n", "append", ["l"], {"b": 2}, "a: 1\nl:\n  - b: 2\n"),
    "append to single": ("l: a\n", "append", ["l"], "b", "l: [a, b]\n"),
    "append on lines": (
        FLOW_LINES,
        "append",
        ["l"],
        "d",
        "l: [\n  a,  # one\n  b,\n  c,  # three\n  d\n]\n",
    ),
    "inside an item": (ITEMS, "set", ["l", 1, "b"], 4, f"{ITEMS}    b: 4\n"),
    "decimal commas": ("w: [118,4, 119,0]\n", "set", ["w", 1], 7, "w: [118,4, 7]\n"),
    "days, not decimals": ("d: [01-01,07-01]\n", "set", ["d", 1], "x", "d: [01-01,x]\n"),
}

REMOVALS = {
    "key": ("a: 1\n# x\nb: 2\nc: 3\n", ["b"], "a: 1\n# x\nc: 3\n"),
    "its comment stays": ("a: 1  # x\nb: 2\n", ["a"], "# x\nb: 2\n"),
    "block": ("a:\n  b: 1 # x\n  c: 2 # y\n# z\nd: 3\n", ["a"], "# z\nd: 3\n"),
    "last key": ("a: # x\n  b: 1\n", ["a", "b"], "a: {} # x\n"),
    "last item": ("l:\n- a\n", ["l", 0], "l: []\n"),
    "item": (ITEMS, ["l", 0], "l:\n  - a: 3\n"),
    "key after a dash": (ITEMS, ["l", 0, "a"], "l:\n  - b: 2\n  - a: 3\n"),
    "only key after a dash": (ITEMS, ["l", 1, "a"], "l:\n  - a: 1\n    b: 2\n  - {}\n"),
    "first in flow": ("p: {a: 1,5, b: 2}\n", ["p", "a"], "p: {b: 2}\n"),
    "last in flow": ("l: [a, b]\n", ["l", 1], "l: [a]\n"),
    "only one in flow": ("l: [a]\n", ["l", 0], "l: []\n"),
    "line in flow": (FLOW_LINES, ["l", 1], "l: [\n  a,  # one\n  c  # three\n]\n"),
    "last line in flow": (FLOW_LINES, ["l", 2], "l: [\n  a,  # one\n  b\n  # three\n]\n"),
    "missing": ("a: 1\n", ["b", "c"], "a: 1\n"),
}


def editor_for(text, **options):
    return YamlEditor(text.encode(), "content/a.yaml", **options)


@pytest.mark.parametrize(("before", "method", "path", "value", "after"), EDITS.values(), ids=EDITS)
def test_edit(before, method, path, value, after):
    editor = editor_for(before)
    getattr(editor, method)(path, value)
    assert editor.to_bytes().decode() == after


@pytest.mark.parametrize(("before", "path", "after"), REMOVALS.values(), ids=REMOVALS)
def test_removal(before, path, after):
    editor = editor_for(before)
    editor.remove(path)
    assert editor.to_bytes().decode() == after


@pytest.mark.parametrize("start", ["", "# Tarif Nord\n", "---\n"])
def test_a_new_file(start):
    editor = editor_for(start)
    price = {"net": read_number("12,50"), "note": None, "changes": [{"from": date(2025, 1, 1)}]}
    editor.set([], {"name": "Zone: Nord", "places": ["Au", "NO"], "prices": {"GP": price}})
    assert editor.to_bytes().decode() == start + (
        'name: "Zone: Nord"\nplaces: [Au, "NO"]\nprices:\n  GP:\n    net: 12.50\n'
        "    changes:\n      - from: 2025-01-01\n"
    )


def test_new_keys_follow_the_usual_order():
    editor = editor_for("l:\n- unit: t\n  note: n\n", usual_order=["name", "unit", "net"])
    editor.merge(["l", 0], {"net": 1, "name": "A"})
    assert editor.to_bytes() == b"l:\n- name: A\n  unit: t\n  net: 1\n  note: n\n"


def test_nesting_moves_the_comments_along():
    editor = editor_for("a: 1\nv: # x\n  # y\n\n  k: 2\nb: 3\n")
    editor.nest("v", "bases", "2020")
    assert (
        editor.to_bytes() == b"a: 1\nbases:\n  2020:\n    v: # x\n      # y\n\n      k: 2\nb: 3\n"
    )


@pytest.mark.parametrize(
    "text",
    [
        "",
        "a: b",
        "# x",
        "- y",
        "01067",
        "null",
        " a ",
        "a\nb\n",
        '"\\',
        "1,5",
        "*a",
        "a\u00a0b",
        "🔥",
    ],
)
@pytest.mark.parametrize("before", ["p:\n  a: 1\n", "p: {a: 1}\n"])
def test_text_stays_text_as_a_key_and_as_a_value(before, text):
    editor = editor_for(before)
    editor.set(["p", text], text)
    assert yaml.safe_load(editor.to_bytes()) == {"p": {"a": 1, text: text}}


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_the_encoding_stays(encoding):
    editor = YamlEditor("name: Wärme\r\n".encode(encoding), "a.yaml")
    editor.set(["unit"], "Süd")
    assert editor.to_bytes() == "name: Wärme\r\nunit: Süd\r\n".encode(encoding)


def test_text_that_the_code_page_lacks_turns_the_file_into_utf8():
    editor = YamlEditor("name: Wärme\n".encode("cp1252"), "a.yaml")
    editor.set(["note"], "CO₂")
    assert editor.to_bytes() == "name: Wärme\nnote: CO₂\n".encode()


def test_characters_that_the_loader_tidies_away_stay():
    before = "p:\u00a0{a: Wa\u0308r\u00adme, b: 1}  # 5\u202f%\r\nq: 2\n"
    editor = editor_for(before)
    editor.set(["p", "b"], 7)
    assert editor.to_bytes().decode() == before.replace("b: 1", "b: 7")


@pytest.mark.parametrize(
    ("before", "path", "value"),
    [
        ("a: &x {k: 1}\nb: *x\n", ["a", "k"], 2),
        ("a: &x {k: 1, m: 2}\nb: *x\n", ["b", "k"], 2),
        ("a: &x {k: 1}\nb: *x\n", ["a"], None),
        ("l: [1,2,3]\n", ["l", 1], None),  # [1,3] would be the number 1,3
        ("a: 1\n", ["a"], "\x07"),
    ],
)
def test_an_unsafe_edit_is_refused_and_changes_nothing(before, path, value):
    editor = editor_for(before)
    with pytest.raises(ContentError, match=r"content/a\.yaml: .*othing was written"):
        editor.set(path, value)
    assert editor.to_bytes().decode() == before


def test_a_faulty_file_is_refused_with_its_line():
    with pytest.raises(ContentError, match=r"content/a\.yaml:2"):
        editor_for("a: 1\nb: c: d\n")


def test_get_returns_a_copy_with_decimals_joined():
    editor = editor_for("p: {w: [118,4, 119], v: 41,20}\n")
    editor.get(["p", "w"]).clear()
    assert editor.get(["p"]) == {"w": ["118,4", "119"], "v": "41,20"}
    assert editor.get(["p", "w", 2]) is None
