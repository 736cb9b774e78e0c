"""The example gives the figures that the five published sheets print."""

import os
import re
import shutil
from pathlib import Path

import pytest
import yaml

from tests.support import ROOT
from tests.support.calculator_reader import redo_worked_lines
from tests.support.projects import run
from tests.support.sheets import pdf_text, text_of

PUBLISHED = yaml.safe_load(Path(__file__).with_name("published.yaml").read_text("utf-8"))
REFERENCE = os.environ.get("SITE_BUILDER_REFERENCE")


def missing_from(text, strings):
    """Match whole figures only: 105,84 is not found in 105,8396."""
    plain = " ".join(text.split())
    return [s for s in strings if not re.search(rf"(?<![\d,]){re.escape(s)}(?!,?\d)", plain)]


def missing_rows(project, question):
    tariff, day = question.split()
    rows = run(project, "prices", tariff, "--on", day, "--json").json["prices"]
    given = {f"{r['id']} {r['variant'] or '-'} {r['unit']} {r['net']} {r['gross']}" for r in rows}
    return set(PUBLISHED["prices"][question]) - given


@pytest.mark.parametrize("question", PUBLISHED["prices"])
def test_prices(question):
    assert missing_rows(ROOT, question) == set()


@pytest.mark.parametrize("sheet", PUBLISHED["shown"])
def test_page_and_pdf_show_the_figures(example_site, sheet):
    html = (example_site / sheet / "index.html").read_text("utf-8")
    pdf = example_site / sheet / f"{sheet.replace('/', '-')}.pdf"
    assert missing_from(text_of(html), PUBLISHED["shown"][sheet]) == []
    assert missing_from(pdf_text(pdf), PUBLISHED["shown"][sheet]) == []
    assert redo_worked_lines(html)[1] > 15


def test_a_rebasing_shows_its_chain(example_site):
    assert "102,9 → 98,5 → 91,3" in text_of(
        (example_site / "plus/2024-10-01/index.html").read_text("utf-8")
    )


def test_the_slips_of_the_published_sheets_are_not_repeated(example_site):
    october = pdf_text(example_site / "plus/2024-10-01/plus-2024-10-01.pdf")
    april = pdf_text(example_site / "plus/2024-04-01/plus-2024-04-01.pdf")
    assert missing_from(october, ["125,94", "175,2"]) == ["125,94", "175,2"]
    assert missing_from(april, ["1,45"]) == ["1,45"]


def test_the_example_passes_a_strict_check():
    assert run(ROOT, "check", "--strict").status == 0


@pytest.mark.skipif(not REFERENCE, reason="SITE_BUILDER_REFERENCE names no folder")
def test_the_bare_statement_of_the_same_sheets_builds_unchanged(tmp_path):
    shutil.copytree(
        Path(REFERENCE) / "content", tmp_path / "content", copy_function=shutil.copyfile
    )
    assert run(tmp_path, "build", "--no-pdf").status == 0
    for question in PUBLISHED["prices"]:
        assert missing_rows(tmp_path, question) == set()
    for sheet, strings in PUBLISHED["shown"].items():
        html = (tmp_path / "public" / sheet / "index.html").read_text("utf-8")
        assert missing_from(text_of(html), strings) == []
