"""What `release` shows, asks, refuses and stores."""

import json
from hashlib import sha256

import click
import pytest

from site_builder import verify
from site_builder.cli.passphrase import PASSWORD_VARIABLE
from tests.support.certificates import PASSPHRASE, identity
from tests.support.projects import run, write_project
from tests.support.releases import (
    APRIL,
    ARCHIVE,
    FILES,
    GAS,
    HEAT,
    OCTOBER,
    TARIFF,
    WITH_PASSPHRASE,
    edit,
    release,
    snapshot,
)
from tests.support.timestamp_server import timestamp_server

V1 = f"{ARCHIVE}/{APRIL}/v1"


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.delenv(PASSWORD_VARIABLE, raising=False)


def refused(folder, *arguments, status=1, **options):
    before = snapshot(folder / "content")
    outcome = run(folder, "release", "nord", *arguments, **options)
    assert (outcome.status, snapshot(folder / "content")) == (status, before), outcome.err
    return outcome.err


def stored(folder, name):
    return json.loads((folder / name).read_text("utf-8"))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], ["--key", "--unsigned"]),
        (["--unsigned", "--key", "a.p12"], ["one of three"]),
        (["--token", "Karte"], ["--pkcs11-module"]),
        (["--unsigned", "--timestamp-url", "http://127.0.0.1:1"], ["--timestamp-url"]),
        (["--unsigned", "--correct", " "], ["--correct", "empty"]),
        (["--unsigned", "--by", "\x1b[2J"], ["--by"]),
    ],
)
def test_wrong_usage(project, options, words):
    message = refused(project, APRIL, "--yes", *options, status=2)
    assert all(word in message for word in words)


@pytest.mark.parametrize("answer", ["", "\n", "n\n", "vielleicht\n"])
def test_only_a_yes_releases(project, answer):
    assert "nothing was stored" in refused(project, APRIL, "--unsigned", input=answer)


def test_a_first_release_is_no_correction_and_a_second_must_be_one(project, released):
    assert "nothing to correct" in refused(project, APRIL, "--unsigned", "--correct", "Fehler")
    assert "--correct REASON" in refused(released, APRIL, "--unsigned", "--yes")
    assert "Did you mean '2024-04-01'" in refused(project, "2024-04-02", "--unsigned", "--yes")


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        (TARIFF, "{draft: true}", "{expect: {AP: {net: 130.01}}}", "expect-mismatch"),
        (HEAT, "2024-08", "2024-09", "no value for 2024-08"),
        (HEAT, "2024-02", "2024-03", "states its changes since this one"),
    ],
)
def test_errors_refuse(project, file, old, new, words):
    edit(project, file, old, new)
    assert words in refused(project, OCTOBER, "--unsigned", "--yes")


def test_drafts_that_cannot_be_computed_do_not_block_another_sheet(project):
    edit(project, TARIFF, "  2024-04-01:", "  2025-04-01: {draft: true}\n  2024-04-01:")
    edit(project, TARIFF, "  2024-04-01:", "  2024-04-01: {draft: true}")
    edit(project, HEAT, "2024-02", "2024-03")
    write_project(project, {"tariffs/sued.yaml": FILES["tariffs/nord.yaml"]})
    assert "No earlier sheet" in release(project, OCTOBER).out


def test_the_review_shows_changes_and_warnings_and_the_content_stays(project):
    edit(project, TARIFF, "{draft: true}", "{draft: true, title: Anlage PI}")
    before = snapshot(project / "content")
    outcome = run(project, "release", "nord", OCTOBER, "--unsigned", input="y\n")
    row = next(line.split() for line in outcome.out.splitlines() if line.startswith("Arbeitspreis"))
    assert row[2:] == ["115,00", "130,00", "+13,0", "%", "136,85", "154,70"]
    assert "Titel: [-Preisblatt-]{+Anlage PI+}" in outcome.out
    assert "warning [missing-network-losses]" in outcome.err
    assert "nord.yaml:23: The release outranks 'draft: true'" in outcome.out
    assert before.items() < snapshot(project / "content").items()


def test_what_is_stored_is_what_was_reviewed(project, monkeypatch):
    reviewed = (project / HEAT).read_bytes()

    def save_meanwhile(*_, **__):
        edit(project, HEAT, "111.0", "115.0")
        return "y"

    monkeypatch.setattr(click, "prompt", save_meanwhile)
    assert run(project, "release", "nord", APRIL, "--unsigned").status == 0
    assert (project / V1 / "inputs" / HEAT).read_bytes() == reviewed
    assert verify(project / V1 / "sheet.pdf")["prices"][0]["net"] == "115.00"


def test_the_manifest_says_who_and_when_and_holds_no_secret(released, originals, key):
    manifest = stored(released, f"{V1}/manifest.json")
    assert (manifest["format"], manifest["released_by"]) == (1, "Preisstelle")
    assert manifest["signature"]["signer"] == "Stadtwerke Süd"
    files = {name: data for name, data in snapshot(released / V1).items() if data}
    listed = {n: sha256(data).hexdigest() for n, data in files.items() if "manifest" not in n}
    assert manifest["files"] == listed
    for secret in (PASSPHRASE, key.name, str(originals[0].parent), "PRIVATE KEY"):
        assert not any(secret.encode() in data for data in files.values())


def test_the_copied_inputs_are_a_project_that_gives_the_same_prices(released):
    prices = run(released / V1 / "inputs", "prices", "nord", "--on", APRIL, "--json").json
    assert prices["prices"][0]["gross"] == "136.85"


def test_licensed_quotes_stay_out_of_the_archive(project, released):
    edit(project, GAS, "values:", "withhold_quotes: true\nvalues:")
    release(project, APRIL)
    for folder, is_there in ((released, True), (project, False)):
        files = filter(None, snapshot(folder / ARCHIVE).values())
        assert any(b"29.137" in data for data in files) is is_there
    assert stored(project, f"{V1}/manifest.json")["withheld"] == [GAS]
    assert "'G' are withheld" in verify(project / V1 / "sheet.pdf")["notes"][0]


def test_a_correction_says_why_and_what(corrected):
    second, third = (f"{ARCHIVE}/{APRIL}/v{number}" for number in (2, 3))
    assert stored(corrected, f"{second}/sheet.json")["correction"] == (
        "Der Februarwert war falsch. Gegenüber Fassung 1 geändert: Arbeitspreis."
    )
    table = stored(corrected, f"{second}/sheet.json")["sections"][1]["blocks"][0]
    assert [[cell["text"] for cell in row["cells"][:3]] for row in table["groups"][0]["rows"]] == [
        ["Arbeitspreis, netto", "115,00", "116,00"],
        ["Arbeitspreis, brutto", "136,85", "138,04"],
        ["Wärmepreisindex (W)", "110,0", "112,0"],
    ]
    assert stored(corrected, f"{third}/manifest.json")["correction"] == (
        "Neuer Briefkopf. Die Preise sind dieselben wie in Fassung 2."
    )


def test_a_chained_price_warns_if_the_sheet_before_would_now_differ(released):
    change = "    changes: {2024-10-01: {formula: previous(AP) * W/previous(W) + 0 * G}}\n  GP:"
    edit(released, TARIFF, "  GP:", change)
    edit(released, HEAT, "111.0", "115.0")
    assert "AP 116.00 instead of 115.00" in release(released, OCTOBER).err


def test_failed_signing_stores_nothing(project, key, tmp_path):
    def signing_with(file, *more, **options):
        return refused(project, APRIL, "--yes", "--key", file, *more, **options)

    assert "passphrase is wrong" in signing_with(key, input="falsch\n")
    assert "cannot be read" in signing_with(tmp_path / "none.p12")
    assert "expired" in signing_with(
        identity(days=(-9, -1)).key_file(tmp_path), env=WITH_PASSPHRASE
    )
    with timestamp_server(status=503) as server:
        assert "503" in signing_with(key, "--timestamp-url", server.url, env=WITH_PASSPHRASE)


def test_a_typed_passphrase_and_a_timestamp(project, key, trusted):
    with timestamp_server() as server:
        options = ("--key", key, "--timestamp-url", server.url)
        outcome = run(project, "release", "nord", APRIL, *options, input=f"ja\n{PASSPHRASE}\n")
    assert PASSPHRASE not in outcome.out + outcome.err
    assert verify(project / V1 / "sheet.pdf", trust=[trusted])["signature"]["timestamp_trusted"]
    assert stored(project, f"{V1}/manifest.json")["signature"]["timestamp"]
