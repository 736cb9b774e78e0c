"""A project's copies of the first version's templates keep working.

tests/fixtures/templates-1 holds those templates. It is never changed or regenerated.
"""

import shutil
from hashlib import sha256
from pathlib import Path

import pytest

from tests.support.archives import withdraw
from tests.support.releases import APRIL, HEAT, OCTOBER, TARIFF, edit, release, sample_project
from tests.support.site import awkward_project, built, dead_links, parsed, words

OLD_TEMPLATES = Path(__file__).parents[1] / "fixtures/templates-1"
DIGEST = "75732c2f24f17a75a8597ce8b7f09a948eaa10aedf5bd775d2bbcbb033aab867"


def with_old_templates(project):
    shutil.copytree(OLD_TEMPLATES, project / "templates")
    return project


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """April is released and corrected, with PDFs from the old template. October is a draft."""
    project = with_old_templates(sample_project(tmp_path_factory.mktemp("old-templates")))
    release(project, APRIL)
    edit(project, HEAT, "109.0", "113.0")
    release(project, APRIL, "--correct", "Der Januarwert war falsch.")
    return project


def test_the_fixture_is_unchanged():
    files = sorted(OLD_TEMPLATES.iterdir(), key=lambda path: path.name)
    text = "".join(path.name + path.read_text("utf-8") for path in files)
    assert sha256(text.encode()).hexdigest() == DIGEST


def test_every_old_template_still_exists():
    built_in = OLD_TEMPLATES.parents[2] / "templates"
    assert [
        path.name for path in OLD_TEMPLATES.iterdir() if not (built_in / path.name).exists()
    ] == []


@pytest.mark.parametrize(
    ("today", "badge"),
    [("2024-03-01", "Angekündigt"), ("2024-05-01", "Aktuell"), ("2025-01-01", "Nicht mehr gültig")],
)
def test_a_release_and_its_calculator(project, today, badge):
    site = built(project, "--today", today)
    # By hand: 100.00 × (0.5 × 112/100 + 0.5 × 30/25) = 116.00 EUR/MWh, or 13.80 ct/kWh with VAT.
    for page in (site, site / "nord"):
        assert words(parsed(page).select_one(".badge")) == badge and "13,80" in words(parsed(page))
    # 27,000 kWh × 0.116 + 200.00 = 3,332.00, and 3,965.08 with VAT.
    assert "3.965,08" in words(parsed(site / "nord").select_one("#rechner"))
    assert "Ersetzt" in words(parsed(site / "nord" / APRIL / "v1"))
    assert dead_links(site) == []


def test_a_draft_and_its_review(project):
    site = built(project, "--today", "2024-05-01", "--drafts", out=project / "preview")
    assert "130,00" in words(parsed(site / "nord" / OCTOBER / "review.html"))
    assert dead_links(site) == []


def test_a_tariff_whose_file_is_gone(project, tmp_path):
    copy = shutil.copytree(project, tmp_path / "copy", ignore=shutil.ignore_patterns("public"))
    (copy / TARIFF).unlink()
    assert "116,00" in words(parsed(built(copy, "--today", "2024-05-01") / "nord" / APRIL))


def test_a_withdrawn_sheet_gives_its_reason(project, tmp_path):
    copy = shutil.copytree(project, tmp_path / "copy", ignore=shutil.ignore_patterns("public"))
    withdraw(copy, APRIL, "Falscher Stichtag.", tariff="nord")
    site = built(copy, "--today", "2024-05-01")
    page = words(parsed(site / "nord" / APRIL))
    assert "Falscher Stichtag." in page and "Aktuell" not in page and dead_links(site) == []


def test_variants_charts_and_the_search(tmp_path):
    assert dead_links(built(with_old_templates(awkward_project(tmp_path)))) == []


@pytest.mark.parametrize("name", sorted(path.name for path in OLD_TEMPLATES.glob("*.html")))
def test_one_old_template_among_the_built_in_ones(project, tmp_path, name):
    shutil.copytree(project / "content", tmp_path / "content")
    (tmp_path / "templates").mkdir()
    shutil.copy(OLD_TEMPLATES / name, tmp_path / "templates")
    site = built(tmp_path, "--today", "2024-05-01", "--drafts", out=tmp_path / "preview")
    assert "13,80" in words(parsed(site / "nord"))
