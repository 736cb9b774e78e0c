"""The frame of the pages, and what a project can put in place of the built-in files."""

import pytest

from tests.support.projects import SITE, run, write_project
from tests.support.site import built, dead_links, files_holding, parsed, words

TARIFF = "name: Netz\nprices: {AP: {unit: ct/kWh, net: 10.00}}\nsheets: {2025-01-01: }"


@pytest.fixture
def project(tmp_path):
    return write_project(tmp_path, {"tariffs/t.yaml": TARIFF})


def put(project, name, text):
    (project / name).parent.mkdir(exist_ok=True)
    (project / name).write_text(text, "utf-8")


def test_a_projects_static_files_replace_built_in_ones(project):
    for name in ("custom.css", "site.css", "favicon.svg"):
        put(project, f"static/{name}", "own")
    site = built(project)
    assert {(site / "static" / n).read_text() for n in ("custom.css", "favicon.svg")} == {"own"}
    assert parsed(site).select("link[rel=stylesheet]")[-1]["href"] == "static/custom.css"


def test_a_projects_templates_replace_or_extend_built_in_ones(project):
    footer = "{% block footer %}<footer>Eigener Fuß</footer>{% endblock %}"
    put(project, "templates/base.html", '{% extends "built-in/base.html" %}' + footer)
    prices = "{% block prices %}{{ super() }}<p id=rat>Rat zu {{ tariff.name }}</p>{% endblock %}"
    put(project, "templates/tariff.html", '{% extends "built-in/tariff.html" %}' + prices)
    put(project, "templates/start.html", "{% for each in tariffs %}{{ each.name }}{% endfor %}")
    site = built(project)
    page = parsed(site / "t")
    assert (site / "index.html").read_text("utf-8") == "Netz\n"
    assert page.footer.text == parsed(site / "t/2025-01-01").footer.text == "Eigener Fuß"
    assert page.select_one("#rat").text == "Rat zu Netz" and "11,90" in words(page)


def test_a_projects_glossary_replaces_the_built_in_one(project):
    assert "Primärenergiefaktor" in words(parsed(built(project) / "seiten/glossar"))
    write_project(project, {"pages/Glossar.md": "# Begriffe\n\nEigene."})
    assert words(parsed(built(project) / "seiten/glossar").select_one(".content")) == "Eigene."


def test_canonical_links_need_a_base_url(project):
    assert files_holding(built(project), "canonical") == []
    write_project(project, {"site.yaml": SITE + "base_url: https://example.org/w\n"})
    link = parsed(built(project) / "t/verlauf").select_one("link[rel=canonical]")
    assert link["href"] == "https://example.org/w/t/verlauf/index.html"


def test_a_site_without_a_published_sheet_is_whole(project):
    write_project(project, {"tariffs/t.yaml": TARIFF.replace(": }", ": {draft: true}}")})
    site = built(project)
    assert "kein Preisblatt veröffentlicht" in words(parsed(site)) and dead_links(site) == []


@pytest.mark.parametrize("probe", ["site.__class__", "german.day.__globals__", "captions.german"])
def test_a_projects_template_cannot_reach_into_python(tmp_path, probe):
    tariff = "name: T\nprices: {AP: {unit: ct/kWh, net: 1}}\nsheets: {2025-01-01: }"
    write_project(tmp_path, {"tariffs/t.yaml": tariff})
    (tmp_path / "templates").mkdir()
    (tmp_path / "templates/start.html").write_text(f"\n{{{{ {probe} }}}}", "utf-8")
    outcome = run(tmp_path, "build", "--no-pdf", "--jobs", 1)
    assert outcome.status == 1 and "templates/start.html:2" in outcome.err
    assert "unsafe" in outcome.err
