"""The Atom feeds and the sitemap."""

from dataclasses import replace
from datetime import date, datetime
from xml.etree import ElementTree

import site_builder
from site_builder.loading.project import load_project
from site_builder.publishing.catalogue import tariff_view
from site_builder.rendering.site.context import Context
from site_builder.rendering.site.data_files import tariff_data_files
from site_builder.rendering.site.views import Released
from site_builder.rendering.theme import Theme
from tests.support.projects import SITE, write_project

ATOM = {"": "http://www.w3.org/2005/Atom"}
BASE = "https://example.org/waerme/"
NAME = 'Wärme <Nord> & "Süd" ]]> {{ 7*7 }}'
TARIFF = f"""
name: '{NAME}'
prices:
  AP: {{name: <b>Arbeit</b>, unit: EUR/MWh, net: 100.00, changes: {{2025-07-01: {{net: 110.00}}}}}}
  GP: {{name: Grundpreis, unit: EUR/a, net: 100.00}}
  UP: {{name: Umlage, unit: ct/kWh, net: 1.00, until: 2025-06-30}}
sheets: {{2025-01-01: , 2025-07-01: }}
"""


def built(folder, settings="", today=date(2025, 8, 1)):
    files = {"tariffs/a.yaml": TARIFF, "tariffs/b.yaml": TARIFF, "site.yaml": SITE + settings}
    site_builder.build(project=write_project(folder, files), pdf=False, today=today)
    return folder / "public"


def texts(feed, path):
    found = ElementTree.fromstring(feed).findall(path, ATOM)
    return [(each.get("href") or each.text).replace("\xa0", " ") for each in found]


def test_an_entry_says_what_changed_and_names_stay_text(tmp_path):
    feed = (built(tmp_path) / "a/feed.xml").read_bytes()
    assert texts(feed, "entry/title")[0] == f"{NAME}: Preisblatt vom 1. Juli 2025"
    assert texts(feed, "entry/summary")[0] == (
        "Geänderte Bruttopreise zum 1. Juli 2025 – Gesamtpreis je kWh: unverändert 13,09 ct/kWh; "
        "<b>Arbeit</b>: 13,09 ct/kWh statt 11,90 ct/kWh; Umlage: entfällt."
    )


def test_feeds_have_what_atom_requires_and_links_that_lead_somewhere(tmp_path):
    out = built(tmp_path, today=date(2025, 6, 1))
    for path, count in ((out / "feed.xml", 4), (out / "a/feed.xml", 2)):
        feed = path.read_bytes()
        assert texts(feed, "author/name") == ["Stadtwerke Musterstadt"]
        assert len(set(texts(feed, ".//id"))) == len(texts(feed, ".//title")) == count + 1
        days = [datetime.fromisoformat(each) for each in texts(feed, ".//updated")]
        assert len(days) == count + 1 and days[0].tzinfo and days == sorted(days, reverse=True)
        assert days[0].date() == date(2025, 6, 1)  # an announced sheet is not dated in the future
        links = texts(feed, ".//link")
        assert len(links) == count + 2 and all((path.parent / link).is_file() for link in links)
    assert not (out / "sitemap.xml").exists()


def test_ids_outlast_a_new_address_and_are_the_same_in_both_feeds(tmp_path):
    first = texts((built(tmp_path / "1") / "a/feed.xml").read_bytes(), "entry/id")
    moved = built(tmp_path / "2", f"base_url: {BASE}\n", date(2026, 1, 1))
    feed = (moved / "a/feed.xml").read_bytes()
    assert texts(feed, "entry/id") == first
    assert set(first) < set(texts((moved / "feed.xml").read_bytes(), "entry/id"))
    assert all(link.startswith(BASE) for link in texts(feed, ".//link"))


def test_the_sitemap_lists_pages_but_not_what_is_embedded(tmp_path):
    out = built(tmp_path, f"base_url: {BASE}\n")
    listed = {each.text for each in ElementTree.parse(out / "sitemap.xml").iterfind(".//{*}loc")}
    assert listed == {BASE + page.relative_to(out).as_posix() for page in out.rglob("index.html")}


def test_a_correction_is_news_and_each_version_keeps_its_data(tmp_path):
    mended = TARIFF.replace("110.00", "105.00")
    write_project(tmp_path, {"tariffs/a.yaml": TARIFF, "tariffs/b.yaml": mended})
    project = load_project(tmp_path)
    wrong, view = tariff_view(project, "a"), tariff_view(project, "b")
    first = replace(wrong.published[1], released=Released(1, date(2025, 6, 2), "", "", bytes))
    release = Released(2, date(2025, 7, 9), "", "Zahlendreher <b>", bytes)
    second = replace(view.published[1], released=release, replaced=(first,))
    context = Context(project, Theme(tmp_path), date(2025, 8, 1))
    files = tariff_data_files(context, replace(view, published=(view.published[0], second)))

    feed = files["b/feed.xml"]()
    assert texts(feed, "entry/id")[1:] == texts(
        tariff_data_files(context, view)["b/feed.xml"](), "entry/id"
    )
    assert texts(feed, "entry/title")[0].endswith("berichtigte Fassung 2")
    assert texts(feed, "entry/updated")[:2] == ["2025-07-09T00:00:00Z", "2025-06-02T00:00:00Z"]
    assert texts(feed, "entry/link")[:2] == [
        "../b/2025-07-01/index.html",
        "../b/2025-07-01/v1/index.html",
    ]
    summary = texts(feed, "entry/summary")[0]
    assert "Zahlendreher <b>." in summary and "12,50 ct/kWh statt 13,09 ct/kWh" in summary
    for folder, net in (
        ("2025-07-01/v1/", 110),
        ("2025-07-01/v2/", 105),
        ("2025-07-01/", 105),
        ("", 105),
    ):
        assert f'"net": "{net}.00"' in files[f"b/{folder}prices.json"]().decode()
        assert f";{net},00;" in files[f"b/{folder}prices.csv"]().decode()
