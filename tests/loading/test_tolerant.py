"""A faulty file takes only what depends on it out of the project."""

import pytest

from site_builder.loading.tolerant import load_tolerantly
from site_builder.model.problems import ContentError
from tests.support.projects import write_project

FIXED = "name: Fest\nprices: {GP: {unit: EUR/a, net: 10}}\n"
INDEXED = """
name: Gleitend
prices: {AP: {unit: EUR/MWh, formula: 10 * G / 100, adjusts: [01-01]}}
symbols: {G: {index: gas, mean: -12..-1}}
"""
FILES = {
    "tariffs/fest.yaml": FIXED,
    "tariffs/gleitend.yaml": INDEXED,
    "tariffs/erbe.yaml": "extends: gleitend\nname: Erbe\n",
    "indices/gas.yaml": "name: Gas\nvalues: {2023: 100}\n",
}


@pytest.mark.parametrize(
    ("file", "text", "sound"),
    [
        ("tariffs/fest.yaml", "name: [", {"gleitend", "erbe"}),
        ("tariffs/fest.yaml", "name: Halb fertig\n", {"gleitend", "erbe"}),
        ("tariffs/fest.yaml", f"{FIXED}vatt: 7\n", {"gleitend", "erbe"}),
        ("tariffs/gleitend.yaml", "name: [", {"fest"}),
        ("tariffs/gleitend.yaml", f"{INDEXED}vatt: 7\n", {"fest"}),
        ("tariffs/erbe.yaml", "extends: erbe\n", {"fest", "gleitend"}),
        ("indices/gas.yaml", "name: Gas\nvalues: {2023: viel}\n", {"fest"}),
    ],
)
def test_only_what_depends_on_the_fault_is_left_out(tmp_path, file, text, sound):
    assert load_tolerantly(write_project(tmp_path, FILES)).problems == ()
    content = load_tolerantly(write_project(tmp_path, {file: text}))
    assert set(content.usable().tariffs) == sound
    assert {tariff.id for tariff in content.faulty_tariffs} == {"fest", "gleitend", "erbe"} - sound
    for tariff in content.faulty_tariffs:
        with pytest.raises(ContentError, match=file):
            content.project.tariff(tariff.id)


@pytest.mark.parametrize("site", ["publisher: [", "format: 99\n", "publisher: {}\n"])
def test_no_sheet_is_made_with_a_stand_in_for_the_site(tmp_path, site):
    content = load_tolerantly(write_project(tmp_path, {**FILES, "site.yaml": site}))
    with pytest.raises(ContentError, match=r"site\.yaml"):
        content.usable()


def test_unsaved_text_is_checked_in_place_of_the_file(tmp_path):
    unsaved = {"content/tariffs/fest.yaml": b""}
    content = load_tolerantly(write_project(tmp_path, FILES), unsaved=unsaved)
    assert [tariff.id for tariff in content.faulty_tariffs] == ["fest"]
