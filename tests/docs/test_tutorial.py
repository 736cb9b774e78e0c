"""The tutorial, followed word for word."""

import re
import shlex
from pathlib import Path

from tests.support import ROOT
from tests.support.projects import run

BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def follow(command, expected, monkeypatch):
    program, *words = shlex.split(command)
    if program == "cd":
        monkeypatch.chdir(words[0])
        for sample in Path("content").glob("*/*.yaml"):
            sample.unlink()
        return
    # The preview has tests of its own; this builds the same pages.
    outcome = run(
        ".", *(["build", "--drafts", "--no-pdf"] if words == ["serve"] else words), input="y\n"
    )
    assert outcome.status == 0, (command, outcome.err)
    for line in expected.splitlines():
        assert " ".join(line.split()) in " ".join(outcome.out.split())


def test_the_tutorial_leads_to_a_signed_sheet_on_the_site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SITE_BUILDER_KEY_PASSWORD", "zum Üben")
    for kind, text in BLOCK.findall((ROOT / "docs/tutorial.md").read_text("utf-8")):
        if kind == "console":
            for command, _, expected in (step.partition("\n") for step in text.split("$ ")[1:]):
                follow(command, expected, monkeypatch)
        else:
            name, _, body = text.partition("\n")
            Path(name.removeprefix("# ")).write_text(body, "utf-8")
    assert (tmp_path / "preise/preview/nord/2025-01-01/review.html").exists()
    page = (tmp_path / "preise/public/nord/2025-01-01/index.html").read_text("utf-8")
    assert "12,38" in page and "ENTWURF" not in page
