"""Taking back a release."""

import json
import shutil
from datetime import date
from pathlib import Path

import pytest

import site_builder
from site_builder.services.withdraw import prepare_withdrawal
from site_builder.services.withdraw import withdraw as record
from tests.support.archives import (
    FILE,
    JULY,
    MARCH,
    build_on,
    data,
    feed,
    raise_price,
    text,
    withdraw,
)
from tests.support.projects import run
from tests.support.releases import edit, findings, release, snapshot
from tests.support.site import dead_links

ARCHIVE = "content/releases/west"
RECORD = f"{ARCHIVE}/{JULY}/withdrawn-v1"
REASON = "Falscher Stichtag <b>."


@pytest.fixture
def two(west):
    """July is released too, at a higher price."""
    raise_price(west, sheet="")
    release(west, JULY, tariff="west")
    return west


def test_it_adds_a_record_and_changes_no_stored_file(two):
    before = snapshot(two / ARCHIVE)
    assert "counts as a draft" in withdraw(two, JULY).out
    after = snapshot(two / ARCHIVE)
    assert after.pop("register.txt").startswith(before.pop("register.txt"))
    assert before.items() <= after.items()
    assert json.loads((two / RECORD / "manifest.json").read_bytes())["reason"] == REASON


def test_the_site_gives_the_reason_and_goes_on_without_the_sheet(two):
    withdraw(two, JULY)
    edit(two, FILE, f"{JULY}: {{net: 9.00}}", "2025-08-01: {net: 10.00}")
    edit(two, FILE, f"  {JULY}:", "  2025-08-01:")
    assert build_on(two, "2025-07-15").err == ""
    site = two / "public"
    for place in (f"west/{JULY}", f"west/{JULY}/v1", "west"):
        assert f"zurückgezogen. Grund: {REASON}" in text(two, place)
    assert "Aktuell" not in text(two, f"west/{JULY}") and "Aktuell" in text(two, f"west/{MARCH}")
    assert "von 9,52 auf 11,90" in text(two, "west/2025-08-01")
    assert all("10,71" not in text(two, place) for place in ("", "west", "west/verlauf"))
    assert [sheet["sheet"] for sheet in data(two, "west")["sheets"]] == ["2025-08-01", MARCH]
    assert data(two, f"west/{JULY}")["withdrawn"]["reason"] == REASON
    assert "zurückgezogen" in (site / f"west/{JULY}/prices.csv").read_text("utf-8")
    assert JULY not in (site / "sitemap.xml").read_text("utf-8")
    for address, stand in ((f"{JULY}/west-{JULY}.pdf", JULY), ("preisblatt.pdf", MARCH)):
        stored = two / ARCHIVE / stand / "v1/sheet.pdf"
        assert (site / "west" / address).read_bytes() == stored.read_bytes()
    news = feed(two)
    assert news[0]["title"].endswith("1. Juli 2025 zurückgezogen") and REASON in news[0]["summary"]
    assert len({entry["id"] for entry in news}) == 4 and dead_links(site) == []


def test_the_days_that_it_leaves_without_a_sheet_are_named(two):
    withdraw(two, JULY)
    assert "is withdrawn" in build_on(two, "2025-08-01").err
    assert "Aktuell" not in text(two, "west")
    assert "withdrawn" in run(two, "cost", "west", "--sheet", JULY, "--kwh", 1).err


def test_a_tariffs_only_sheet(west):
    withdraw(west, MARCH)
    assert f"from {MARCH} on" in build_on(west, "2025-04-01").err
    assert "Netz West" not in text(west) and REASON in text(west, "west")
    assert "kein gültiges Preisblatt" in text(west, "west/verlauf")
    assert "kein Preisblatt" in text(west, "west/embed.html") and data(west, "west")["prices"] == []
    assert not (west / "public/west/preisblatt.pdf").exists() and dead_links(west / "public") == []
    build_on(west, "2025-04-01", "--drafts")
    assert (west / f"preview/west/{MARCH}/review.html").exists() and dead_links(
        west / "preview"
    ) == []


def test_the_date_is_released_again_as_a_new_version(two):
    withdraw(two, JULY)
    edit(two, FILE, "9.00", "10.00")
    assert "version 2" in release(two, JULY, tariff="west").out
    build_on(two, "2025-08-01")
    page = text(two, f"west/{JULY}")
    assert (
        "Aktuell" in page
        and "von 9,52 auf 11,90" in page
        and "Fassung 1 wurde zurückgezogen" in page
    )
    assert "Zurückgezogen" in text(two, f"west/{JULY}/v1") and "Zur Fassung 2" in text(
        two, f"west/{JULY}/v1"
    )
    assert "11,90 ct/kWh statt 9,52" in feed(two)[0]["summary"]
    withdraw(two, JULY, "Noch einmal falsch.")
    build_on(two, "2025-08-01")
    assert "Noch einmal falsch." in text(two, f"west/{JULY}") and dead_links(two / "public") == []


def test_a_corrected_sheet_is_withdrawn_with_all_its_versions(west):
    release(west, MARCH, "--correct", "Tippfehler.", tariff="west")
    (west / FILE).unlink()
    withdraw(west, MARCH)
    build_on(west, "2025-04-01")
    assert all(REASON in text(west, f"west/{MARCH}/{folder}") for folder in ("", "v1", "v2"))


def test_verify_points_out_the_record_beside_an_archived_pdf(two):
    withdraw(two, JULY)
    notes = [
        site_builder.verify(two / ARCHIVE / day / "v1/sheet.pdf")["notes"] for day in (MARCH, JULY)
    ]
    assert REASON not in str(notes[0]) and REASON in str(notes[1])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("west", "2025-03-02", "--reason", "x", "--yes"), f"Did you mean '{MARCH}'"),
        (("wets", MARCH, "--reason", "x", "--yes"), "Did you mean 'west'"),
        (("west", MARCH, "--reason", " ", "--yes"), "--reason TEXT"),
        (("west", MARCH, "--yes"), "--reason"),
        (("west", MARCH, "--reason", "x"), "Not withdrawn"),
    ],
)
def test_refusals_store_nothing(west, arguments, words):
    before = snapshot(west / "content")
    outcome = run(west, "withdraw", *arguments, input="n\n")
    assert outcome.status and words in outcome.err and snapshot(west / "content") == before


def test_a_sheet_is_withdrawn_once_and_only_as_it_was_shown(two):
    stale = prepare_withdrawal("west", date(2025, 3, 1), reason="Alt.", project=two)
    assert stale.later_releases == [date(2025, 7, 1)]
    release(two, MARCH, "--correct", "Tippfehler.", tariff="west")
    with pytest.raises(site_builder.ContentError, match="another run"):
        record(stale)
    withdraw(two, MARCH)
    assert "already withdrawn" in run(two, "withdraw", "west", MARCH, "--reason", "x", "--yes").err


@pytest.mark.parametrize("damage", ["altered", "deleted", "copied", "erased before a release"])
def test_the_record_is_covered_by_the_integrity_checks(two, damage):
    withdraw(two, JULY)
    if damage == "altered":
        edit(two, f"{RECORD}/manifest.json", "Falscher", "Richtiger")
    elif damage == "copied":
        shutil.copytree(two / RECORD, two / RECORD.replace(JULY, MARCH))
    else:
        if damage != "deleted":
            release(two, JULY, tariff="west")
            (two / ARCHIVE / "register.txt").unlink()
        shutil.rmtree(two / RECORD)
    assert len(findings(two, "release-altered")) == 1
    assert run(two, "build", "--no-pdf", "--jobs", 1).status == 1


def test_a_stored_archive_with_a_withdrawal_and_a_rename_opens_whole(tmp_path):
    """tests/fixtures/withdrawal-1 is never changed or regenerated."""
    project = shutil.copytree(Path(__file__).parents[1] / "fixtures/withdrawal-1", tmp_path / "p")
    (project / "content/tariffs/weststadt.yaml").unlink()
    build_on(project, "2025-08-01")
    assert "Der Preis war falsch." in text(project, f"west/{JULY}/v1")
    assert "von 9,52 auf 11,90" in text(project, f"weststadt/{JULY}")
    assert findings(project, "release-altered") == []
