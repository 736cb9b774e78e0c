"""One sheet from its draft to its correction, through the commands that a clerk types."""

import io
import json
import os
import subprocess
import sys

from pypdf import PdfReader

from site_builder.cli.passphrase import PASSWORD_VARIABLE
from tests.support.releases import ARCHIVE, HEAT, OCTOBER, edit, published_price, sample_project
from tests.support.verapdf import violations

FOLDER, PDF = f"nord/{OCTOBER}", f"nord-{OCTOBER}.pdf"


def text_of(pdf):
    return " ".join(" ".join(p.extract_text() for p in PdfReader(io.BytesIO(pdf)).pages).split())


def test_the_whole_story(tmp_path):
    project = sample_project(tmp_path)

    def command(*words, answer="", status=0):
        done = subprocess.run(
            [sys.executable, "-m", "site_builder", *words],
            cwd=project,
            env={**os.environ, PASSWORD_VARIABLE: "geheim", "PYTHONUTF8": "1"},
            input=answer,
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    def published(address=FOLDER):
        return (project / "public" / address / PDF).read_bytes()

    # The draft is in the preview only.
    command("build", "--drafts")
    assert "ENTWURF" in text_of((project / "preview" / FOLDER / PDF).read_bytes())
    command("build")
    assert not (project / "public" / FOLDER).exists()
    assert "0 errors" in command("check", "--today", "2024-09-20")

    # It is released, signed and published.
    command("test-certificate")
    release = ("release", "nord", OCTOBER, "--key", "test-certificate.p12")
    assert "154,70" in command(*release, answer="y\n")
    first = (project / ARCHIVE / OCTOBER / "v1/sheet.pdf").read_bytes()
    assert "154,70" in text_of(first) and "ENTWURF" not in text_of(first)
    command("build")
    assert published() == first

    # The index is revised. `check` says so, and the site stays as it is.
    edit(project, HEAT, "121.0", "125.0")
    assert f"{HEAT}:9: warning [release-input-changed]" in command("check")
    command("build")
    assert published() == first
    assert published_price(project, f"public/{FOLDER}") == ("130.00", "154.70")

    # The correction: 100.00 × (0.5 × 122/100 + 0.5 × 35/25) = 131.00, and 155.89 gross.
    command(*release, "--yes", status=1)
    command(*release, "--correct", "Der Augustwert wurde berichtigt.", answer="y\n")
    assert "release-input-changed" not in command("check")
    command("build")
    second = published()
    assert published(f"{FOLDER}/v1") == first != second
    assert all(words in text_of(second) for words in ("Augustwert", "154,70", "155,89"))
    assert "Augustwert" in (project / "public" / FOLDER / "index.html").read_text("utf-8")

    # A customer checks the download.
    verify = ("verify", f"public/{FOLDER}/{PDF}", "--trust", "test-certificate.pem", "--json")
    result = json.loads(command(*verify))
    assert (result["sheet"]["version"], result["prices"][0]["gross"]) == (2, "155.89")
    assert violations({"first": first, "second": second}) == {}
