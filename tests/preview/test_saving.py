"""The preview follows every way of changing the project, and computes no more than it must."""

import shutil

from site_builder.preview import tariffs
from site_builder.preview.live_site import LiveSite
from site_builder.preview.responses import respond
from site_builder.preview.watching import changes
from tests.support.preview import DRAFT, NORD, until
from tests.support.projects import edit, write_project
from tests.support.releases import release


def test_an_editor_that_saves_by_renaming(preview, project):
    for name in ("Erster Name", "Zweiter Name"):
        temporary = project / "content/tariffs/.nord.yaml.tmp"
        temporary.write_text(NORD.replace("Netz Nord", name), "utf-8")
        temporary.replace(temporary.with_name("nord.yaml"))
        until(lambda name=name: name in preview.text(DRAFT))


def test_a_folder_that_is_replaced_stays_watched(preview, project):
    shutil.rmtree(project / "content")
    until(lambda: "site.yaml" in preview.text(DRAFT))
    write_project(project, {"pages/neu.md": "# Erste Fassung"})
    until(lambda: "Erste Fassung" in preview.text("seiten/neu/"))
    edit(project / "content/pages/neu.md", "Erste", "Zweite")
    until(lambda: "Zweite Fassung" in preview.text("seiten/neu/"))


def test_templates_and_static_files_in_folders_that_come_later(preview, project):
    for folder in ("templates", "static"):
        (project / folder).mkdir()
    (project / "static/neu.css").write_text("b { color: red }")
    until(lambda: preview.text("static/neu.css") == "b { color: red }")
    base = project / "templates/base.html"
    base.write_text("<p>\n{{ missing.name }}")
    until(lambda: "templates/base.html:2" in preview.text(DRAFT))
    assert "Diese Seite lässt sich nicht erstellen" in preview.text(DRAFT)
    until(lambda: "templates/base.html:2" in preview.terminal)
    base.write_text("Eigener Rahmen")
    until(lambda: preview.text(DRAFT).startswith("Eigener Rahmen"))
    assert "reload.js" in preview.text(DRAFT)
    shutil.rmtree(project / "templates")
    until(lambda: "11,26" in preview.text(DRAFT))


def test_a_draft_that_cannot_be_computed_takes_down_no_other_tariff(preview, project):
    edit(project / "content/tariffs/nord.yaml", "2026-01-01", "2027-01-01")
    until(lambda: "content/tariffs/nord.yaml:11" in preview.terminal)
    assert "content/tariffs/nord.yaml:11" in preview.text("nord/")
    assert "11,26" in preview.text("sued/2026-01-01/")
    start = preview.get("")
    assert start.status == 200
    assert "Netz Süd" in start.body.decode() and b"nord.yaml:11" in start.body
    assert preview.terminal.count("nord.yaml:11") == 1


def test_swap_files_are_no_change(project):
    saves = changes(project)
    assert next(saves) == {"content", "templates", "static"}
    (project / "content/tariffs/.nord.yaml.swp").write_text("x")
    assert next(saves) == set()
    (project / "content/tariffs/nord.yaml").write_text("x")
    until(lambda: next(saves) == {"content"})


def test_only_what_is_asked_for_and_has_changed_is_computed(project, monkeypatch):
    computed, view_of = [], tariffs.tariff_view

    def counted(content, tariff_id, **options):
        computed.append(tariff_id)
        return view_of(content, tariff_id, **options)

    monkeypatch.setattr(tariffs, "tariff_view", counted)
    site = LiveSite(project, None, print)
    site.refresh({"content"})
    assert respond(site, "/nord/").status == 200
    assert respond(site, "/seiten/glossar/").status == 200
    assert computed == ["nord"]
    assert respond(site, "/").status == 200
    edit(project / "content/tariffs/nord.yaml", "Netz Nord", "Nordstadt")
    site.refresh({"content"})
    assert b"Nordstadt" in respond(site, "/").body
    assert computed == ["nord", "sued", "nord"]


def test_a_release_while_serving_is_shown_as_stored(preview, project):
    release(project, "2025-01-01")
    (stored,) = (project / "content/releases").rglob("*.pdf")
    edit(project / "content/indices/gas.yaml", "110.0", "100.0")
    edit(project / "content/tariffs/nord.yaml", "Arbeitspreis", "Wärmepreis")
    until(lambda: "<del>Arbeitspreis</del>" in preview.text(f"{DRAFT}review.html"))
    assert "10,60" in preview.text(f"{DRAFT}review.html")
    for path in ("2025-01-01/nord-2025-01-01.pdf", "preisblatt.pdf"):
        assert preview.get(f"nord/{path}").body == stored.read_bytes()
