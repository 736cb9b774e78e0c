"""Whatever happens after a release, the site shows the same sheet."""

import shutil

import pytest

from tests.support.projects import run
from tests.support.releases import (
    APRIL,
    ARCHIVE,
    GAS,
    HEAT,
    OCTOBER,
    TARIFF,
    build,
    edit,
    published_price,
    release,
    snapshot,
)

SITE = "content/site.yaml"
FOLDER, PDF = f"public/nord/{APRIL}", f"nord-{APRIL}.pdf"


def restyle(folder):
    (folder / "templates").mkdir()
    (folder / "templates/sheet-pdf.html").write_text("<p>anders</p>")


def delete_tariff_and_indices(folder):
    (folder / TARIFF).unlink()
    shutil.rmtree(folder / "content/indices")


EVENTS = {
    "revised": lambda folder: edit(folder, HEAT, "111.0", "115.0"),
    "removed": lambda folder: edit(folder, HEAT, "  2024-02: 111.0\n", ""),
    "formula": lambda folder: edit(folder, TARIFF, "0.5 * W", "0.7 * W"),
    "expect": lambda folder: edit(folder, TARIFF, "04-01:", "04-01: {expect: {AP: {net: 1.00}}}"),
    "draft": lambda folder: edit(folder, TARIFF, "04-01:", "04-01: {draft: true}"),
    "unlisted": lambda folder: edit(folder, TARIFF, "  2024-04-01:\n", ""),
    "renamed": lambda folder: (folder / TARIFF).rename(folder / "content/tariffs/Nord.yml"),
    "deleted": delete_tariff_and_indices,
    "theme": restyle,
}


@pytest.mark.parametrize("event", EVENTS)
def test_the_same_bytes_and_figures_are_published(released, event):
    EVENTS[event](released)
    outcome = build(released)
    assert outcome.status == 0, outcome.err
    stored = (released / ARCHIVE / APRIL / "v1/sheet.pdf").read_bytes()
    assert (released / FOLDER / PDF).read_bytes() == stored
    assert published_price(released, FOLDER) == ("115.00", "136.85")
    assert "136,85" in (released / FOLDER / "index.html").read_text("utf-8")
    assert "Netz Nord" in (released / "public/nord/index.html").read_text("utf-8")


def test_every_version_stays_reachable(corrected):
    assert build(corrected).status == 0
    for address, version, net in (("v1", 1, "115.00"), ("v2", 2, "116.00"), (".", 3, "116.00")):
        stored = (corrected / ARCHIVE / APRIL / f"v{version}/sheet.pdf").read_bytes()
        assert (corrected / FOLDER / address / PDF).read_bytes() == stored
        assert published_price(corrected, f"{FOLDER}/{address}")[0] == net


def test_the_next_sheet_measures_from_the_frozen_one(released):
    edit(released, HEAT, "111.0", "115.0")
    edit(released, TARIFF, "{draft: true}", "")
    assert build(released).status == 0
    page = (released / f"public/nord/{OCTOBER}/index.html").read_text("utf-8")
    assert "136,85" in page and "138,04" not in page
    review = release(released, OCTOBER).out
    assert "136,85" in review and "138,04" not in review


def test_released_only_leaves_the_rest_to_the_preview(released):
    edit(released, TARIFF, "{draft: true}", "")
    edit(released, SITE, "publisher:", "released_only: true\npublisher:")
    assert build(released).status == build(released, "--drafts").status == 0
    assert (released / FOLDER).exists() and not (released / "public/nord" / OCTOBER).exists()
    assert "ENTWURF" in (released / f"preview/nord/{OCTOBER}/index.html").read_text("utf-8")


def test_quotes_that_are_withheld_later_leave_the_pages(released):
    def is_published():
        assert build(released).status == 0
        files = filter(None, snapshot(released / "public").values())
        return any(b"29,137" in data or b"29.137" in data for data in files)

    assert is_published()
    edit(released, GAS, "values:", "withhold_quotes: true\nvalues:")
    assert not is_published()


def test_cost_of_a_sheet_is_frozen(released):
    edit(released, HEAT, "111.0", "115.0")
    edit(released, TARIFF, "  2024-04-01:\n", "")
    costs = (
        run(released, "cost", "nord", option, APRIL, "--kwh", 10000, "--json").json["net"]
        for option in ("--sheet", "--on")
    )
    assert list(costs) == ["1350.00", "1360.00"]


def test_an_import_says_which_sheets_are_frozen(released, tmp_path):
    (tmp_path / "new.csv").write_text("Monat;Wert\n2024-02;115,0\n2024-08;125,0\n")
    report = run(
        released, "index", "import", tmp_path / "new.csv", "--into", "heat", "--dry-run"
    ).out
    assert f"nord {APRIL} (released, so it stays frozen): AP 115.00 -> 116.00" in report
    assert f"nord {OCTOBER}: AP 130.00 -> 131.00" in report
