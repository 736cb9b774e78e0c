"""`build --drafts`: the preview as a folder, apart from the public site."""

import pytest

from tests.support import posix_only
from tests.support.node_tools import nu_errors
from tests.support.preview import DRAFT, NORD
from tests.support.projects import edit, run, write_project
from tests.support.releases import release


def build(project, *options):
    outcome = run(project, "build", "--no-pdf", "--jobs", 1, "--today", "2025-12-01", *options)
    assert outcome.status == 0, outcome.err


def test_drafts_and_reviews_go_to_their_own_folder(project):
    build(project, "--drafts")
    review = project / "preview" / DRAFT / "review.html"
    assert "+6,2" in review.read_text("utf-8") and "reload.js" not in review.read_text("utf-8")
    assert (project / "preview/static/preview/preview.css").exists()
    assert not (project / "public").exists()
    assert nu_errors([review]) == []


def test_the_public_site_has_nothing_of_the_preview(project):
    build(project, "--drafts")
    build(project)
    names = [path.relative_to(project).as_posix() for path in (project / "public").rglob("*")]
    assert "public/nord/2025-01-01/index.html" in names
    assert [name for name in names if "review" in name or "2026" in name] == []


@posix_only
@pytest.mark.parametrize("out", ["public", "public/intern", "content/../public", "link"])
def test_drafts_are_refused_a_place_in_the_public_site(project, out):
    (project / "link").symlink_to("public", target_is_directory=True)
    outcome = run(project, "build", "--drafts", "--out", project / out)
    assert outcome.status == 1 and "drafts must not go" in outcome.err
    assert not (project / "public").exists()


def test_findings_follow_a_change_in_a_related_tariff(project):
    child = "extends: nord\nname: Kind\nprices:\n  AP: {formula: AP_0 * G/G_0}\n"
    nord = NORD + "symbols:\n  X: {value: 1}\n"
    write_project(project, {"tariffs/nord.yaml": nord, "tariffs/kind.yaml": child})
    review = project / "preview" / DRAFT / "review.html"
    build(project, "--drafts")
    assert "unused-symbol" in review.read_text("utf-8")
    edit(project / "content/tariffs/kind.yaml", "AP_0 *", "X * AP_0 *")
    build(project, "--drafts")
    assert "unused-symbol" not in review.read_text("utf-8")


def test_a_released_tariff_needs_no_file(project):
    release(project, "2025-01-01")
    (project / "content/tariffs/nord.yaml").unlink()
    build(project, "--drafts")
    assert (project / "preview/nord/2025-01-01/index.html").exists()
