"""The guards of a release hold for every front end, not only for the command."""

from datetime import date

import pytest

from site_builder.model.problems import ContentError
from site_builder.services.errors import RequestError
from site_builder.services.release import prepare_release, release
from site_builder.services.signing_key import KeyChoice, create_test_key
from tests.support.releases import APRIL, HEAT, TARIFF, edit, sample_project, snapshot

STAND = date.fromisoformat(APRIL)


def test_what_was_prepared_is_what_gets_signed_and_nothing_is_printed(tmp_path, capsys):
    project = sample_project(tmp_path / "project")
    create_test_key(tmp_path / "key.p12", "Werk", "geheim")
    before = snapshot(project)
    prepared = prepare_release("nord", STAND, by=" Preis\nstelle ", project=project)
    key = KeyChoice(key=tmp_path / "key.p12")
    with pytest.raises(ContentError, match="passphrase is wrong"):
        release(prepared, key, "falsch")
    assert snapshot(project) == before
    edit(project, HEAT, "111.0", "115.0")
    stored = release(prepared, key, "geheim")
    assert (stored.version, stored.signature.signer) == (1, "Werk (TEST)")
    assert "111.0" in (stored.pdf.parent / "inputs" / HEAT).read_text("utf-8")
    assert '"Preis stelle"' in (stored.pdf.parent / "manifest.json").read_text("utf-8")
    assert capsys.readouterr() == ("", "")


def test_a_sheet_with_errors_can_be_reviewed_but_not_released(tmp_path):
    sample_project(tmp_path)
    edit(tmp_path, TARIFF, f"  {APRIL}:", f"  {APRIL}: {{expect: {{AP: {{net: 1.00}}}}}}")
    prepared = prepare_release("nord", STAND, project=tmp_path)
    assert "expect-mismatch" in [finding.name for finding in prepared.proposal.findings]
    with pytest.raises(ContentError, match="has errors"):
        release(prepared, KeyChoice(unsigned=True))
    assert not (tmp_path / "content/releases").exists()


@pytest.mark.parametrize("text", [" ", "a\x1b[2J", "x" * 1001])
@pytest.mark.parametrize(("argument", "needs"), [("reason", "reason"), ("by", "releaser")])
def test_reason_and_name_are_one_plain_line(tmp_path, argument, needs, text):
    with pytest.raises(RequestError) as caught:
        prepare_release("nord", STAND, project=tmp_path, **{argument: text})
    assert caught.value.problems[0].needs == needs


@pytest.mark.parametrize(
    ("choice", "needs"),
    [
        ({}, "key"),
        ({"key": "a.p12", "unsigned": True}, "key"),
        ({"token": "Tresor"}, "token"),
        ({"unsigned": True, "timestamp_url": ""}, "no_timestamp"),
    ],
)
def test_a_key_is_chosen_in_exactly_one_way(choice, needs):
    with pytest.raises(RequestError) as caught:
        KeyChoice(**choice)
    assert caught.value.problems[0].needs == needs


def test_a_test_key_needs_a_passphrase(tmp_path):
    with pytest.raises(RequestError, match="needs a passphrase"):
        create_test_key(tmp_path / "key.p12", "Werk", "")
    assert not list(tmp_path.iterdir())
