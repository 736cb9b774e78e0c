"""`verify` on good, altered, false and hostile files."""

import json
import shutil
import subprocess
import sys
from datetime import date

import pytest

from site_builder import verify
from site_builder.releasing import recomputing
from site_builder.releasing.signing import load_pkcs12, read_attachment, sign
from site_builder.rendering.folders import BUILT_IN
from site_builder.rendering.pdf.weasy.renderer import PdfRenderer
from site_builder.rendering.sheet_pdf import ATTACHMENT_NAME
from tests.support import require
from tests.support.certificates import PASSPHRASE
from tests.support.projects import run
from tests.support.releases import APRIL, ARCHIVE

PAGE = '<html lang="de"><title>Blatt</title><p>Blatt</p>'


@pytest.fixture(scope="module")
def good(originals):
    return originals[0] / ARCHIVE / APRIL / "v1/sheet.pdf"


@pytest.fixture(scope="module")
def attachment(good):
    return json.dumps(json.loads(read_attachment(good.read_bytes(), ATTACHMENT_NAME)))


@pytest.fixture(scope="module")
def signed_with(tmp_path_factory, key):
    """Makes a validly signed PDF that carries any attachment."""
    renderer = PdfRenderer([BUILT_IN / "static"], ["base.css"])
    path, signer = tmp_path_factory.mktemp("false") / "sheet.pdf", load_pkcs12(key, PASSPHRASE)

    def make(text):
        attached = {"attachment": text.encode(), "attachment_name": ATTACHMENT_NAME}
        path.write_bytes(sign(renderer.render(PAGE, stand=date(2024, 4, 1), **attached), signer))
        return path

    return make


def test_a_good_file_passes_without_a_project_or_weasyprint(good, trusted, tmp_path):
    code = "import sys; sys.modules['weasyprint'] = None; from site_builder.cli import main; main()"
    words = [sys.executable, "-c", code, "verify", good, "--trust", trusted]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, "")
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    assert "Signer: Stadtwerke Süd" in lines
    assert f"AP {APRIL} EUR/MWh 115.00 19 136.85 yes" in lines


def test_the_function_returns_what_the_command_prints(good, trusted, tmp_path):
    result = verify(good, trust=[trusted])
    assert run(tmp_path, "verify", good, "--trust", trusted, "--json").json == result
    assert [(row["net"], row["gross"]) for row in result["prices"]] == [
        ("115.00", "136.85"),
        ("11.500", "13.69"),
        ("200.00", "238.00"),
    ]


def test_untrusted_and_unsigned_files_fail_but_are_recomputed(good, originals, trusted, tmp_path):
    untrusted = run(tmp_path, "verify", good)
    assert untrusted.status == 1 and "NOT trusted" in untrusted.out and "136.85" in untrusted.out
    unsigned = originals[1] / ARCHIVE / APRIL / "v2/sheet.pdf"
    outcome = run(tmp_path, "verify", unsigned, "--trust", trusted)
    assert outcome.status == 1 and "not signed" in outcome.err and "138.04" in outcome.out


@pytest.mark.parametrize(
    ("change", "is_ok", "poppler"),
    [
        (lambda pdf: pdf, True, ["Signature is Valid", "Total document signed"]),
        (lambda pdf: pdf.replace(b"%PDF-1.7", b"%PDF-1.6", 1), False, ["Digest Mismatch"]),
        (lambda pdf: pdf + b"% more\n", False, ["Not total document signed"]),
    ],
)
def test_pdfsig_agrees(good, trusted, tmp_path, change, is_ok, poppler):
    require(shutil.which("pdfsig"), "poppler-utils")
    (path := tmp_path / "sheet.pdf").write_bytes(change(good.read_bytes()))
    result = verify(path, trust=[trusted])
    assert result["ok"] is is_ok is not result["signature"]["changed_after_signing"]
    said = subprocess.run(["pdfsig", "-nocert", path], capture_output=True, text=True).stdout
    assert all(words in said for words in poppler), said


@pytest.mark.parametrize("content", [b"", b"junk", b"%PDF-1.7\n%%EOF", None])
def test_junk_fails_in_words(tmp_path, content):
    if content is not None:
        (tmp_path / "x.pdf").write_bytes(content)
    outcome = run(tmp_path, "verify", tmp_path / "x.pdf")
    assert outcome.status == 1 and outcome.err.startswith(f"{tmp_path / 'x.pdf'}: ")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"gross": "136.85"', '"gross": "136.86"', "gross price in 'EUR/MWh' is stated as 136.86"),
        ('"gross": "13.69"', '"gross": "13.68"', "gross price in 'ct/kWh'"),
        ('"gross": "238.00"', '"gross": "239.00"', "'GP'"),
        ('"net": "115.00"', '"net": "114.00"', "stated as 114.00, but is 115.00"),
        ('"amount": "111.0"', '"amount": "113.0"', "mean 'W' is stated as 110.0, but is 111.0"),
        ('"start": "110.0"', '"start": "112.0"', "'W' is stated as 112.0"),
        ('"start": "25"', '"start": "24"', "unrounded result"),
        ("0.5 * W", "0.6 * W", "unrounded result"),
        ('"count": 2', '"count": 3', "not all there"),
        ('"first": "2024-01-01"', '"first": "2023-12-01"', "do not fill"),
        ('"draft": false', '"draft": true', "draft"),
        ('"format": 1', '"format": 2', "Update site-builder"),
        ('"stretches": [', '"stretches": [], "x": [', "damaged"),
        ('"start": "25"', '"start": 25.0', "damaged"),
        ('"start": "25"', '"start": "0"', "cannot be computed"),
        ('"places": 4', '"places": 999999999', "cannot be computed"),
        ('"places": 4', '"places": 4, "step": "0"', "cannot be computed"),
        ("0.5 * W", "9^999^999 * W", "cannot be computed"),
        ("0.5 * W", "__import__('os') * W", "cannot be computed"),
        pytest.param("0.5 * W", "(" * 9999 + "W", "cannot be computed", id="brackets"),
        pytest.param('"rows": [', '"rows": [' + "0," * 1_000_000, "too large", id="entries"),
        pytest.param('"rows": [', '"x": ' + "[" * 99_999, "damaged", id="depth"),
    ],
)
def test_a_valid_signature_does_not_excuse_the_attachment(
    signed_with, attachment, trusted, old, new, words
):
    assert old in attachment
    result = verify(signed_with(attachment.replace(old, new, 1)), trust=[trusted])
    assert result["signature"]["trusted"] and not result["ok"]
    assert words in result["problems"][0]


def test_recomputing_gives_up_in_time(good, trusted, monkeypatch):
    monkeypatch.setattr(recomputing, "MAX_SECONDS", -1)
    assert "takes too long" in verify(good, trust=[trusted])["problems"][0]


def test_foreign_text_cannot_steer_the_terminal(signed_with, attachment, trusted, tmp_path):
    hostile = attachment.replace("Netz Nord", r"\u001b]0;x\u0007\nOK\u202e").replace(
        '"AP"', r'"\u009b2J"'
    )
    outcome = run(tmp_path, "verify", signed_with(hostile), "--trust", trusted, color=True)
    assert outcome.status == 0
    assert all(line.isprintable() and line != "OK" for line in outcome.out.split("\n"))
