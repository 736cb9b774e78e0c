"""What pages, data files, feeds and `build` say once a released sheet no longer holds."""

import shutil
from datetime import date

import site_builder
from tests.support import ROOT
from tests.support.archives import FILE, JULY, MARCH, build_on, data, feed, raise_price, text
from tests.support.projects import run
from tests.support.releases import edit, release
from tests.support.site import dead_links, files_holding

PLACES = ("", "west", f"west/{MARCH}", f"west/{MARCH}/v1")


def test_a_new_price_ends_the_sheet_everywhere(west):
    raise_price(west)
    outcome = build_on(west, "2025-08-01")
    assert f"from {JULY} on" in outcome.err and "AP changes" in outcome.err
    for place in PLACES:
        assert "Nicht mehr gültig" in text(west, place) and "Aktuell" not in text(west, place)
    for place in ("west", f"west/{MARCH}", "west/embed.html", "west/fragment.html"):
        assert "Diese Preise gelten nicht mehr." in text(west, place)
        assert "30. Juni 2025" in text(west, place)
    assert "01.03.2025 bis 30.06.2025" in text(west, "west/verlauf")
    assert "30. Juni 2025" in feed(west)[0]["summary"]
    tariff = data(west, "west")
    assert (tariff["current_sheet"], tariff["prices"]) == (None, [])
    for sheet in (tariff["sheets"][0], data(west, f"west/{MARCH}")):
        assert sheet["valid_until"] == sheet["periods"][0]["until"] == "2025-06-30"
    table = (west / "public/west/prices.csv").read_text("utf-8-sig")
    assert "30.06.2025" in table and "abgelaufen" in table
    assert files_holding(west / "public", "10,71") == []


def test_build_looks_ahead_with_and_without_its_cache(west):
    assert "Build and upload again" not in build_on(west, "2025-04-01").out
    raise_price(west)
    for _ in range(2):
        outcome = build_on(west, "2025-04-01")
        assert f"Build and upload again on {JULY}" in outcome.out and JULY in outcome.err
    assert "Aktuell" in text(west, f"west/{MARCH}") and "gilt bis zum 30. Juni" in text(
        west, f"west/{MARCH}"
    )
    report = site_builder.build(project=west, pdf=False, today=date(2025, 4, 1))
    (missing,) = report["missing_sheets"]
    assert report["next_build"] == JULY
    assert (missing["tariff"], missing["from"], missing["until"]) == ("west", JULY, None)


def test_no_sheet_is_missing_if_one_follows_or_the_tariff_ends(west):
    raise_price(west, sheet="")
    edit(west, FILE, "prices:", "until: 2025-12-31\nprices:")
    assert build_on(west, "2025-08-01").err == build_on(west, "2026-08-01").err == ""


def test_a_gap_before_a_later_sheet_is_named_and_shown(west):
    raise_price(west)
    edit(west, FILE, f"  {MARCH}:", f"  {MARCH}:\n  2025-09-01:")
    assert f"from {JULY} to 2025-08-31" in build_on(west, "2025-10-01").err
    assert "dazwischen ist kein Preis" in text(west, "west/verlauf")


def test_a_sheet_after_the_tariffs_end_never_holds(west):
    raise_price(west, sheet="")
    release(west, JULY, tariff="west")
    edit(west, FILE, f"  {JULY}: \n", "")
    edit(west, FILE, "prices:", "until: 2025-05-31\nprices:")
    build_on(west, "2025-04-01")
    assert "tritt nicht in Kraft" in text(west, f"west/{JULY}")
    assert "neues Preisblatt" not in text(west, "west") + text(west, "west/embed.html")
    build_on(west, "2025-08-01")
    assert "9,52" in text(west) and "10,71" not in text(west) + text(west, "west/verlauf")
    current = (west / "public/west/preisblatt.pdf").read_bytes()
    assert current == (west / f"content/releases/west/{MARCH}/v1/sheet.pdf").read_bytes()


def test_a_deleted_tariff_ends_on_no_invented_day(west):
    (west / FILE).unlink()
    assert "formerly: west" in build_on(west, "2025-08-01").err
    for place in (*PLACES, "west/verlauf", "west/embed.html"):
        assert "Aktuell" not in text(west, place)
        assert "31.07." not in text(west, place) and "31. Juli" not in text(west, place)
    assert (
        "nicht mehr geführt" in text(west, "west")
        and "nicht mehr geführt" in feed(west)[0]["summary"]
    )
    assert data(west, "west")["current_sheet"] is None and dead_links(west / "public") == []
    assert (
        run(west, "cost", "west", "--sheet", MARCH, "--kwh", 500, "--json").json["net"] == "40.00"
    )
    assert MARCH in run(west, "cost", "west", "--sheet", JULY, "--kwh", 500).err
    assert "no tariff" in run(west, "cost", "west", "--on", MARCH, "--kwh", 500).err


def test_a_sheet_outlasts_an_end_that_was_put_off(west):
    edit(west, FILE, "prices:", "until: 2025-06-30\nprices:")
    release(west, MARCH, "--correct", "Das Ende fehlte.", tariff="west")
    edit(west, FILE, "until: 2025-06-30\n", "")
    build_on(west, "2025-08-01")
    page = text(west, f"west/{MARCH}")
    assert "Aktuell" in page and "Ende am 30. Juni 2025 ist entfallen" in page
    assert data(west, "west")["prices"][0]["gross"] == "9.52" and "9,52" in text(west)


def test_the_next_sheet_is_not_compared_with_a_price_that_never_came(west):
    raise_price(west)
    release(west, MARCH, "--correct", "Die Ankündigung fehlte.", tariff="west")
    edit(west, FILE, f"{JULY}: {{net: 9.00}}", "2025-10-01: {net: 10.00}")
    edit(west, FILE, f"  {MARCH}:", f"  {MARCH}:\n  2025-10-01:")
    build_on(west, "2025-11-01")
    assert "von 9,52 auf 11,90" in text(west, "west/2025-10-01")


def test_feed_and_page_agree_after_the_earlier_sheet_is_corrected(west):
    raise_price(west, sheet="")
    release(west, JULY, tariff="west")
    edit(west, FILE, "net: 8.00", "net: 8.50")
    release(west, MARCH, "--correct", "Zahlendreher.", tariff="west")
    build_on(west, "2025-08-01")
    (entry,) = (e["summary"] for e in feed(west) if "1. Juli 2025" in e["title"])
    page = text(west, f"west/{JULY}")
    assert "10,71 ct/kWh statt 9,52 ct/kWh" in entry and "von 9,52 auf 10,71" in page
    assert "seither berichtigt" in entry and "seither berichtigt" in page


def test_they_agree_if_the_earlier_sheet_was_never_released(west):
    raise_price(west, sheet="")
    edit(west, FILE, "9.00}", "9.00}, 2025-10-01: {net: 10.00}")
    edit(west, FILE, f"  {MARCH}:", f"  {MARCH}:\n  2025-10-01:")
    release(west, "2025-10-01", tariff="west")
    edit(west, FILE, "net: 9.00", "net: 9.50")
    build_on(west, "2025-11-01")
    (entry,) = (e["summary"] for e in feed(west) if "Oktober" in e["title"])
    assert "statt 10,71" in entry and "von 10,71 auf 11,90" in text(west, "west/2025-10-01")


def test_they_agree_for_a_release_that_did_not_store_the_earlier_prices(tmp_path):
    project = shutil.copytree(ROOT / "tests/fixtures/archive-1", tmp_path / "p")
    edit(project, "content/indices/heat.yaml", "109.0", "129.0")
    release(project, "2024-04-01", "--correct", "Der Januarwert war falsch.", tariff="sued")
    build_on(project, "2024-10-15")
    title = "Preisblatt vom 1. Oktober 2024"
    (entry,) = (e["summary"] for e in feed(project, "sued") if e["title"].endswith(title))
    # 116.00 EUR/MWh as first released, which is 138.04 with VAT, or 13.80 ct/kWh.
    assert "statt 13,80" in entry and "von 138,04" in text(project, "sued/2024-10-01/v1")
