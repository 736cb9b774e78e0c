"""Which engine sets the PDFs, what is said about it, and what it does with a project's files."""

import os
import shutil
import subprocess
import sys

import pytest
from fontTools.ttLib import TTFont
from pypdf import PdfReader

import site_builder
from tests.support import ROOT
from tests.support.preview import previewing
from tests.support.projects import SITE, run, write_project
from tests.support.sheets import ENGINES, pdf_text

TARIFF = """
name: T
from: 2025-01-01
sheets: {2025-01-01: }
prices: {GP: {unit: EUR/a, net: 100.00}}
"""
PDF = "t/2025-01-01/t-2025-01-01.pdf"
# No system library loads, and importing WeasyPrint ends the process.
NO_LIBRARIES = """
import cffi, os, sys

def missing(*arguments):
    raise OSError("cannot load library")

class Trap:
    def find_spec(self, name, *_):
        if name == "weasyprint":
            os._exit(70)

cffi.FFI.dlopen = missing
sys.meta_path.insert(0, Trap())
"""


@pytest.fixture
def project(tmp_path):
    return write_project(tmp_path / "project", {"tariffs/t.yaml": TARIFF})


@pytest.fixture
def without_libraries(tmp_path):
    """Return a function that runs a command in processes that can load no system library."""
    (tmp_path / "sitecustomize.py").write_text(NO_LIBRARIES)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (tmp_path, ROOT)))}

    def command(*arguments):
        words = [sys.executable, "-m", "site_builder", *map(str, arguments)]
        return subprocess.run(words, env=environment, capture_output=True, encoding="utf-8")

    return command


def engine_of(path):
    info = PdfReader(path).metadata
    (engine,) = (name for name in ENGINES if name in f"{info.creator} {info.producer}".lower())
    return engine


def put(project, name, text=""):
    (path := project / name).parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")


def test_init_and_build_need_no_system_library(tmp_path, without_libraries):
    assert without_libraries("init", tmp_path / "new").returncode == 0
    done = without_libraries("build", "--project", tmp_path / "new", "--jobs", 2)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("PDFs are set with Typst, as Pango is not installed.\nBuilt ")
    assert {engine_of(path) for path in tmp_path.glob("new/public/*/*/*.pdf")} == {"typst"}


def test_a_release_needs_no_system_library(project, without_libraries):
    put(project, "static/print.css")
    done = without_libraries(
        "release", "t", "2025-01-01", "--unsigned", "--yes", "--project", project
    )
    assert done.returncode == 0, done.stderr
    (pdf,) = project.glob("content/releases/**/*.pdf")
    assert "119,00" in pdf_text(pdf)
    assert "PDFs are set with Typst" in done.stdout
    assert "static/print.css: The PDFs are set with Typst" in done.stderr


def test_a_release_takes_the_engine_that_is_asked_for(project):
    outcome = run(
        project, "release", "t", "2025-01-01", "--unsigned", "--yes", "--pdf-engine", "typst"
    )
    assert outcome.status == 0 and "verify" not in outcome.err  # it can read the printed prices
    assert [engine_of(pdf) for pdf in project.glob("content/releases/**/*.pdf")] == ["typst"]


def test_asking_for_weasyprint_without_pango_says_what_to_do(project, without_libraries):
    done = without_libraries("build", "--project", project, "--pdf-engine", "weasyprint")
    assert (done.returncode, done.stdout) == (1, "")
    assert "needs the Pango library" in done.stderr and "pdf_engine: typst" in done.stderr


def test_auto_follows_pango_although_the_site_is_cached(project, without_libraries):
    for _ in range(2):
        assert "PDFs are set with WeasyPrint" in run(project, "build").out
    assert engine_of(project / "public" / PDF) == "weasyprint"
    assert without_libraries("build", "--project", project).returncode == 0
    assert engine_of(project / "public" / PDF) == "typst"


def test_the_argument_outranks_the_setting_and_the_cache_knows_both(project):
    write_project(project, {"site.yaml": f"{SITE}pdf_engine: Typst"})
    for asked_for, engine in ((None, "typst"), ("auto", "weasyprint"), ("typst", "typst")):
        report = site_builder.build(project=project, pdf_engine=asked_for)
        assert report["pdf_engine"] == engine_of(project / "public" / PDF) == engine
        assert bool(report["notes"]) == (asked_for == "auto")
    assert site_builder.build(project=project, pdf=False)["pdf_engine"] is None


def test_an_unknown_engine_is_refused(project):
    with pytest.raises(site_builder.ContentError, match="Did you mean 'typst'"):
        site_builder.build(project=project, pdf_engine="typs")
    assert run(project, "build", "--pdf-engine", "word").status == 2
    write_project(project, {"site.yaml": f"{SITE}pdf_engine: weasy"})
    assert "site.yaml:3: " in run(project, "build").err


def test_typst_names_each_own_file_that_it_does_not_use(project):
    unused = ["static/base.css", "static/fonts/haus.otf", "static/print.css"]
    unused += ["templates/sheet-macros.html", "templates/sheet-pdf.html"]
    for name in (*unused, "static/custom.css", "static/site.css"):
        put(project, name)
    shutil.copy(ROOT / "templates/sheet-macros.html", project / "templates")
    for _ in ("built", "taken from the cache"):
        outcome = run(project, "build", "--pdf-engine", "typst")
        assert [line.partition(":")[0] for line in outcome.err.splitlines()] == unused
        assert "custom.css styles the web pages only" in outcome.out
    assert run(project, "build", "--pdf-engine", "typst", "--no-pdf").err == ""


def test_the_preview_follows_the_setting_and_names_unused_files(project):
    put(project, "static/print.css")
    with previewing(project, "--pdf-engine", "typst") as preview:
        (project / "shown.pdf").write_bytes(preview.get(PDF).body)
    assert engine_of(project / "shown.pdf") == "typst"
    assert "static/print.css: The PDFs are set with Typst" in preview.terminal


@pytest.mark.parametrize("engine", ENGINES)
def test_three_font_files_replace_the_built_in_font(project, engine, caplog):
    (folder := project / "static/fonts").mkdir(parents=True)
    for path in (ROOT / "static/fonts").glob("*.ttf"):
        font = TTFont(path)
        for record in font["name"].names:
            record.string = str(record).replace("Preisblatt", "Haus")
        font.save(folder / path.name)
    assert site_builder.build(project=project, pdf_engine=engine)["warnings"] == []
    fonts = PdfReader(project / "public" / PDF).pages[0]["/Resources"]["/Font"].values()
    if engine == "typst":  # WeasyPrint names a font as its @font-face rule does
        assert all("HausSans" in font["/BaseFont"] for font in fonts)
    (folder / "sans-regular.ttf").write_bytes(b"\0\1\0\0 damaged")
    outcome = run(project, "build", "--pdf-engine", engine)
    assert outcome.status == 1 and "cannot be read" in outcome.err
    caplog.clear()
