"""`formerly`: a renamed tariff keeps its releases and its addresses."""

import pytest

from tests.support.archives import (
    FILE,
    JULY,
    MARCH,
    TARIFF,
    build_on,
    data,
    feed,
    raise_price,
    text,
    withdraw,
)
from tests.support.projects import run, write_project
from tests.support.releases import edit, findings, release, snapshot
from tests.support.site import dead_links, parsed


def rename(folder, old, new, formerly):
    file = folder / f"content/tariffs/{old}.yaml"
    lines = [line for line in file.read_text("utf-8").splitlines(True) if "formerly" not in line]
    file.unlink()
    file.with_stem(new).write_text(f"formerly: {formerly}\n" + "".join(lines), "utf-8")
    return f"content/tariffs/{new}.yaml"


def test_every_old_address_stays_and_shows_todays_prices(west):
    build_on(west, "2025-08-01")
    old, ids = snapshot(west / "public/west"), [entry["id"] for entry in feed(west)]
    raise_price(west, sheet="", file=rename(west, "west", "Weststadt Süd", "west"))
    assert build_on(west, "2025-08-01").err == ""
    now = snapshot(west / "public/west")
    assert old.keys() - now.keys() == {"preisblatt.pdf"}  # July's PDF is not rendered here
    assert now[f"{MARCH}/v1/west-{MARCH}.pdf"] == old[f"{MARCH}/v1/west-{MARCH}.pdf"]
    assert f"{MARCH}/v1/west-{MARCH}.xlsx" in now
    assert text(west).count("Netz West") == 1 and "9,52" in text(west, "weststadt-sued/verlauf")
    assert "10,71" in text(west, "west/embed.html") and data(west, "west")["current_sheet"] == JULY
    canonical = parsed(west / "public/west").select_one("link[rel=canonical]")["href"]
    assert canonical == "https://example.org/weststadt-sued/index.html"
    assert ids[0] in [entry["id"] for entry in feed(west, "weststadt-sued")]
    assert "org/west/" not in (west / "public/sitemap.xml").read_text("utf-8")
    assert dead_links(west / "public") == [] and findings(west, "release-input-changed") == []


def test_an_old_release_is_corrected_withdrawn_and_billed_under_either_name(west):
    file = rename(west, "west", "neu", "west")
    assert "already released" in run(west, "release", "neu", MARCH, "--unsigned", "--yes").err
    edit(west, file, "8.00", "7.00")
    release(west, MARCH, "--correct", "Zu hoch.", tariff="neu")
    assert (west / f"content/releases/west/{MARCH}/v2").is_dir()
    for name in ("west", "neu"):
        assert (
            run(west, "cost", name, "--sheet", MARCH, "--kwh", 100, "--json").json["net"] == "7.00"
        )
    withdraw(west, MARCH, tariff="neu")
    build_on(west, "2025-04-01")
    assert "Zurückgezogen" in text(west, f"west/{MARCH}")


@pytest.mark.parametrize("formerly", ["mitte", "[west, mitte]", None])
def test_a_chain_of_names_also_without_the_last_file(west, formerly):
    raise_price(west, sheet="", file=rename(west, "west", "mitte", "west"))
    release(west, JULY, tariff="mitte")
    last = "ost" if formerly else "mitte"
    file = rename(west, "mitte", last, formerly)
    if not formerly:
        (west / file).unlink()
    build_on(west, "2025-08-01")
    assert text(west).count("Netz West") == 1
    for name in {"west", "mitte", last}:
        assert [sheet["sheet"] for sheet in data(west, name)["sheets"]] == [JULY, MARCH]


def test_a_tariff_that_extends_a_renamed_one_does_not_take_its_name(west):
    rename(west, "west", "neu", "west")
    write_project(west, {"tariffs/kind.yaml": f"extends: neu\nsheets: {{{JULY}: }}"})
    build_on(west, "2025-08-01")
    assert [sheet["sheet"] for sheet in data(west, "kind")["sheets"]] == [JULY]


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (["West"], "still exists"),
        (["alt", "alt"], "formerly 'alt' too"),
        (["static"], "can have been"),
    ],
)
def test_an_address_that_is_not_free(west, names, words):
    files = {f"tariffs/n{n}.yaml": f"formerly: {name}\n{TARIFF}" for n, name in enumerate(names)}
    outcome = run(write_project(west, files), "build", "--no-pdf")
    assert outcome.status == 1 and words in outcome.err and ".yaml:1:" in outcome.err


def test_one_date_released_under_both_names_and_its_cure(west):
    (west / FILE).rename(west / "content/tariffs/neu.yaml")
    release(west, MARCH, tariff="neu")
    file = rename(west, "neu", "neu", "west")
    assert "also released as" in run(west, "build", "--no-pdf", "--jobs", 1).err
    edit(west, file, "formerly: west\n", "")
    withdraw(west, MARCH, tariff="neu")
    rename(west, "neu", "neu", "west")
    build_on(west, "2025-04-01")
    assert "Aktuell" in text(west, f"neu/{MARCH}")
