"""`release --long-term` and `verify`, with authorities on loopback."""

import pytest

from site_builder.releasing.signing.timestamps import PASSWORD_VARIABLE, USER_VARIABLE
from tests.support.projects import run
from tests.support.releases import APRIL, ARCHIVE, WITH_PASSPHRASE, release, snapshot
from tests.support.revocation_server import trust_service

pytestmark = pytest.mark.usefixtures("offline")


def test_a_long_term_release_verifies_without_the_servers(project, trusted, tmp_path, monkeypatch):
    monkeypatch.setenv(USER_VARIABLE, "kunde")
    monkeypatch.setenv(PASSWORD_VARIABLE, "zeit/geheim#1")
    with trust_service() as service:
        key = service.issue("Stadtwerke").key_file(tmp_path)
        options = ("--key", key, "--timestamp-url", service.timestamp_url, "--long-term")
        assert "PAdES B-LT" in release(project, APRIL, *options).out
    logins = [request.path for request in service.requests if "Authorization" in request.headers]
    assert logins == ["/tsa/0"]
    assert not any(b"zeit/geheim" in (data or b"") for data in snapshot(project).values())
    version = project / ARCHIVE / APRIL / "v1"
    outcome = run(project, "verify", version / "sheet.pdf", "--trust", trusted)
    assert (outcome.status, outcome.err) == (0, "")
    for words in ("Revocation: not revoked", "2 of 2 prices", "cannot be seen offline"):
        assert words in outcome.out
    german = {"SITE_BUILDER_LANG": "de"}
    said = run(project, "verify", version / "sheet.pdf", "--trust", trusted, env=german).out
    assert "nicht gesperrt" in said and "2 von 2 Preisen" in said


def test_a_revoked_certificate_stores_nothing(project, tmp_path):
    with trust_service() as service:
        service.revoke(who := service.issue("Stadtwerke"), days=1)
        options = ("--key", who.key_file(tmp_path), "--timestamp-url", service.timestamp_url)
        outcome = run(
            project, "release", "nord", APRIL, "--yes", "--long-term", *options, env=WITH_PASSPHRASE
        )
    assert outcome.status == 1 and "'Stadtwerke' was revoked on" in outcome.err
    assert not (project / ARCHIVE).exists()


@pytest.mark.parametrize("how", [["--unsigned"], ["--key", "a.p12"]])
def test_it_needs_a_timestamp_server(project, how):
    outcome = run(project, "release", "nord", APRIL, "--long-term", *how)
    assert outcome.status == 2 and "--timestamp-url" in outcome.err


def test_a_bad_address_is_reported_before_anything_is_asked(project):
    address = "https://127.0.0.1:1/geheim@127.0.0.1/"
    outcome = run(project, "release", "nord", APRIL, "--key", "a.p12", "--timestamp-url", address)
    assert (outcome.status, outcome.out) == (1, "")
    assert PASSWORD_VARIABLE in outcome.err and "geheim" not in outcome.err
