"""The build as a whole: what stops it, what it keeps, and that the cache changes no byte."""

import multiprocessing
import os
import shutil
import subprocess
import sys

import pytest

import site_builder
from tests.support import ROOT
from tests.support.projects import SITE, edit, run, write_project
from tests.support.releases import release

TARIFF = """
name: Nord
from: 2025-01-01
prices:
  AP:
    unit: ct/kWh
    adjusts: [01-01]
    formula: 10 * G/100
    symbols:
      G: {index: gas, mean: -2..-1}
sheets:
  2025-01-01:
  2026-01-01: {draft: true}
"""
LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="4"/></svg>'
FILES = {
    "site.yaml": SITE + "logo: logo.svg\nas_of: 2025-06-01\n",
    "logo.svg": LOGO,
    "tariffs/nord.yaml": TARIFF,
    "tariffs/sued.yaml": "name: Süd\nprices: {GP: {unit: EUR/a, net: 5}}\nsheets: {2025-01-01: }",
    "indices/gas.yaml": "name: Gas\nvalues:\n  2024-11: 110\n  2024-12: 120\n",
    "pages/agb.md": "# Bedingungen\n\nText",
}


@pytest.fixture
def project(tmp_path):
    return write_project(tmp_path / "project", FILES)


def contents(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }


def override(project, name, text):
    (project / name).parent.mkdir(parents=True, exist_ok=True)
    (project / name).write_bytes(text if isinstance(text, bytes) else text.encode())


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (
            "indices/gas.yaml",
            "  2024-12: 120\n",
            "",
            "nord.yaml:9: The index 'gas' has no value for 2024-12",
        ),
        (
            "tariffs/nord.yaml",
            "adjusts",
            "adjust",
            "nord.yaml:6: 'adjust' is no key of a price. Did you mean 'adjusts'?",
        ),
        (
            "tariffs/nord.yaml",
            "10 * G",
            "10 * (G",
            "nord.yaml:7: formula: The formula's '(' is never closed",
        ),
        (
            "tariffs/nord.yaml",
            "2025-01-01:\n",
            "2025-01-01: {expect: {AP: {net: 11.49}}}\n",
            "is 11.50 ct/kWh, but 11.49",
        ),
    ],
)
def test_a_fault_stops_the_build_and_leaves_the_last_site_whole(project, file, old, new, message):
    site_builder.build(project=project, pdf=False)
    before = contents(project / "public")
    edit(project / "content" / file, old, new)
    outcome = run(project, "build", "--no-pdf")
    assert outcome.status == 1
    assert message in outcome.err
    assert contents(project / "public") == before


def test_a_draft_stays_out_even_if_it_cannot_be_computed_yet(project):
    report = site_builder.build(project=project, pdf=False)
    assert (report["tariffs"], report["sheets"]) == (2, 2)
    assert not (project / "public/nord/2026-01-01").exists()
    assert not any(b"2026-01-01" in data for data in contents(project / "public").values())


def test_a_broken_template_is_named_with_its_line(project):
    override(project, "templates/start.html", "<p>\n{{ tarrifs }}\n")
    outcome = run(project, "build", "--no-pdf")
    assert outcome.status == 1
    assert outcome.err.startswith("templates/start.html:2: The template fails")
    override(project, "templates/start.html", "<p>\n\n{% for %}\n")
    assert run(project, "build", "--no-pdf").err.startswith("templates/start.html:3: ")


@pytest.mark.parametrize("out", [".", "content", "other"])
def test_a_folder_that_is_not_ours_is_refused(project, out):
    override(project, "other/letter.txt", "mine")
    before = contents(project)
    assert run(project, "build", "--no-pdf", "--out", project / out).status == 1
    assert contents(project) == before


def test_every_kind_of_change_gives_the_bytes_of_a_fresh_build(project, tmp_path):
    content, font = project / "content", (ROOT / "static/fonts/sans-italic.ttf").read_bytes()
    template = (
        '{% extends "built-in/sheet-pdf.html" %}{% block letterhead %}<p>Neu</p>{% endblock %}'
    )
    changes = [
        (lambda: edit(content / "indices/gas.yaml", "120", "121"), 1),
        (lambda: edit(content / "tariffs/nord.yaml", "name:", "# a comment\nname:"), 0),
        (lambda: edit(content / "pages/agb.md", "Bedingungen", "AGB"), 0),
        (lambda: edit(content / "site.yaml", "2025-06-01", "2026-06-01"), 0),
        ((content / "tariffs/sued.yaml").unlink, 0),
        (lambda: edit(content / "logo.svg", 'r="4"', 'r="3"'), 1),
        (lambda: override(project, "static/fonts/sans-regular.ttf", font), 1),
        (lambda: override(project, "templates/sheet-pdf.html", template), 1),
    ]
    assert site_builder.build(project=project)["pdfs_rendered"] == 2
    for number, (change, renders) in enumerate(changes):
        change()
        assert site_builder.build(project=project)["pdfs_rendered"] == renders, number
        fresh = tmp_path / f"fresh-{number}"
        shutil.copytree(project, fresh, ignore=shutil.ignore_patterns("public", ".site-builder"))
        site_builder.build(project=fresh, pdf=True)
        assert contents(project / "public") == contents(fresh / "public"), number


def test_a_damaged_cache_only_costs_time(project):
    site_builder.build(project=project)
    before = contents(project / "public")
    assert site_builder.build(project=project)["files_changed"] == 0
    for entry in sorted((project / ".site-builder/cache").glob("[0-9a-f]*")):
        entry.write_bytes(entry.read_bytes()[:-9])
        shutil.rmtree(project / "public")
        site_builder.build(project=project)
        assert contents(project / "public") == before


def command(*arguments, start_method="spawn", **environment):
    program = (
        f"import multiprocessing; multiprocessing.set_start_method({start_method!r})\n"
        "from site_builder.cli import main; main()"
    )
    words = [sys.executable, "-c", program, *map(str, arguments)]
    return subprocess.run(words, capture_output=True, env=os.environ | environment, cwd=ROOT)


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_processes_and_hash_seeds_change_no_byte(project, tmp_path, method):
    site_builder.build(project=project)
    other = write_project(tmp_path / "other", FILES)
    settings = {"start_method": method, "PYTHONHASHSEED": "2", "TZ": "Asia/Tokyo"}
    result = command("build", "--project", other, "--jobs", 2, **settings)
    assert result.returncode == 0, result.stderr
    assert contents(project / "public") == contents(other / "public")


BUILDS_TWICE = """
import multiprocessing, sys
import site_builder

multiprocessing.set_start_method("fork")
for project, jobs in zip(sys.argv[1:], (1, 2)):
    print(site_builder.build(project=project, pdf_engine="typst", jobs=jobs)["pdfs_rendered"])
"""


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_workers_do_not_hang_after_typst_has_run_in_the_parent(tmp_path):
    # With a letterhead, the workers that build the pages use Typst too.
    folders = [tmp_path / "first", tmp_path / "second"]
    for number, folder in enumerate(folders, 1):
        paper = LOGO.replace('"9" height="9"', '"210mm" height="297mm"').replace("4", str(number))
        settings = FILES["site.yaml"] + "letterhead: paper.svg\n"
        write_project(folder, FILES | {"site.yaml": settings, "paper.svg": paper})
    words = [sys.executable, "-c", BUILDS_TWICE, *folders]
    result = subprocess.run(words, capture_output=True, text=True, cwd=ROOT, timeout=60)
    assert result.stdout.split() == ["2", "2"], result.stderr


@pytest.mark.parametrize("encoding", ["cp850", "cp1252", "ascii"])
def test_redirected_output_keeps_its_signs(encoding):
    result = command("explain", "plus", "AP", "--on", "1.10.2024", PYTHONIOENCODING=encoding)
    assert "AP = 105,839612 → 105,84" in result.stdout.decode()


def test_clutter_changes_nothing_in_the_site(project):
    release(project, "2025-01-01")
    site_builder.build(project=project, pdf=False)
    before = contents(project / "public")
    folders = ["static", "static/img", "templates", "content", "content/tariffs", "content/pages"]
    folders += ["content/indices", "content/releases", "content/releases/nord/2025-01-01/v1"]
    names = ["THUMBS.DB", "Desktop.ini", ".DS_Store", "._nord.yaml", "~$agb.md", "nord.yaml.BAK"]
    for folder in folders:
        for name in [*names, "a.css~", "__MACOSX/a.md", "@eaDir/a.png"]:
            override(project, f"{folder}/{name}", b"\0\xff")
    shutil.rmtree(project / ".site-builder")
    assert site_builder.build(project=project, pdf=False)["files_changed"] == 0
    assert contents(project / "public") == before


def test_a_static_file_is_published_under_the_spelling_that_links_use(project):
    override(project, "static/gru\u0308n.txt", "as macOS names it")
    site_builder.build(project=project, pdf=False)
    assert "static/grün.txt" in contents(project / "public")


def test_without_pango_the_message_says_what_to_install_and_no_pdf_works(project, tmp_path):
    override(
        tmp_path,
        "stand-in/weasyprint.py",
        "raise OSError(\"cannot load library 'libpango-1.0-0'\")",
    )
    without = {"PYTHONPATH": str(tmp_path / "stand-in")}
    result = command("build", "--project", project, **without)
    assert result.returncode == 1
    assert b"--no-pdf" in result.stderr and b"pango" in result.stderr.lower()
    assert command("build", "--no-pdf", "--project", project, **without).returncode == 0
