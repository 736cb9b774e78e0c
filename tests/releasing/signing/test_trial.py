"""The `test-certificate` command."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from site_builder.cli import cli
from site_builder.releasing.signing import inspect_signature, load_pkcs12, sign
from tests.rendering.pdf.samples import sheet

KEY, PEM = Path("test-certificate.p12"), Path("test-certificate.pem")


@pytest.fixture(autouse=True)
def empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def run(*arguments, passphrase="geheim", typed=None):
    environment = {"SITE_BUILDER_KEY_PASSWORD": passphrase}
    return CliRunner().invoke(cli, ["test-certificate", *arguments], typed, environment)


def test_the_files_sign_and_verify():
    result = run("--name", "Wärme Süd")
    assert result.exit_code == 0
    assert f"--key {KEY}" in result.output and f"--trust {PEM}" in result.output
    assert "geheim" not in result.output
    assert os.name == "nt" or KEY.stat().st_mode & 0o777 == 0o600
    report = inspect_signature(sign(sheet(), load_pkcs12(KEY, "geheim")), [PEM])
    assert (report.ok, report.test_certificate, report.signer) == (True, True, "Wärme Süd (TEST)")


def test_one_test_certificate_does_not_vouch_for_another_and_says_so_quietly():
    run()
    run("other.p12")
    Path("a.pdf").write_bytes(sign(sheet(), load_pkcs12(KEY, "geheim")))
    code = """from pathlib import Path
from site_builder.releasing.signing import inspect_signature
print(inspect_signature(Path("a.pdf").read_bytes(), [Path("other.pem")]).problems)"""
    checked = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert ("not trusted" in checked.stdout, checked.stderr) == (True, "")


def test_the_passphrase_is_asked_for_twice():
    result = run(passphrase=None, typed="getippt\ngetippt\n")
    assert "getippt" not in result.output
    assert load_pkcs12(KEY, "getippt").is_test


def test_without_a_passphrase_nothing_is_written():
    result = run(passphrase=None, typed="")
    assert (result.exit_code, list(Path().iterdir())) == (1, [])
    assert "SITE_BUILDER_KEY_PASSWORD" in result.output


@pytest.mark.parametrize("existing", [KEY, PEM])
def test_nothing_is_overwritten(existing):
    existing.write_text("mine")
    result = run()
    assert (result.exit_code, list(Path().iterdir())) == (1, [existing])
    assert existing.read_text() == "mine"


@pytest.mark.parametrize(
    "arguments", [["key.pem"], ["--name", " "], ["--name", "🔥"], ["--name", "ä" * 40]]
)
def test_wrong_usage(arguments):
    assert run(*arguments).exit_code == 2
