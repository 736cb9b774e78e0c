"""Releases that meet in a git merge."""

import os
import re
import shlex
import shutil
import subprocess

import pytest

from tests.support import require
from tests.support.archives import FILE, JULY, MARCH, build_on, raise_price, text, withdraw
from tests.support.projects import run
from tests.support.releases import edit, findings, release


def git(folder, *arguments):
    settings = ("-c", "user.name=Test", "-c", "user.email=test@example.org")
    environment = {**os.environ, "GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    command = ["git", *settings, *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True).returncode


def merge(folder, ours, theirs):
    """Run each step on a branch of its own, merge them, and return whether git saw a conflict."""
    require(shutil.which("git"), "git on the PATH")

    def commit():
        assert git(folder, "add", "content") == git(folder, "commit", "-m", "Step") == 0

    git(folder, "init", "-b", "ours")
    commit()
    git(folder, "switch", "-c", "theirs")
    theirs()
    commit()
    git(folder, "switch", "ours")
    ours()
    commit()
    return git(folder, "merge", "theirs") != 0


def refusal(folder):
    outcome = run(folder, "build", "--no-pdf", "--jobs", 1)
    assert outcome.status == 1 and len(outcome.err.splitlines()) == 1
    return outcome.err


@pytest.mark.parametrize("union", [True, False])
@pytest.mark.parametrize("kept", ["ours", "theirs"])
def test_one_sheet_released_on_both_is_settled_as_the_message_says(west, kept, union):
    raise_price(west, sheet="")

    def released_by(name):
        if not union:
            (west / "content/releases/.gitattributes").write_bytes(b"* -text\n")
        return lambda: release(west, JULY, "--by", name, tariff="west")

    assert merge(west, released_by("ours"), released_by("theirs"))
    message = refusal(west)
    assert f"{JULY} was released twice, on two git branches" in message
    assert "two git branches" in findings(west, "release-altered")[0]["message"]
    command = re.search("'git (.*?)'", message)[1].replace("BRANCH", kept)
    assert git(west, *shlex.split(command)) == 0
    file, line = re.match(r"(.*?):(\d+): .*delete this line", refusal(west)).groups()
    lines = (west / file).read_bytes().splitlines(True)
    del lines[int(line) - 1]
    (west / file).write_bytes(b"".join(lines))
    build_on(west, "2025-08-01")
    assert kept in (west / f"content/releases/west/{JULY}/v1/manifest.json").read_text("utf-8")


def test_different_sheets_merge_by_themselves(west):
    raise_price(west, sheet="")
    assert not merge(
        west, lambda: release(west, JULY, tariff="west"), lambda: withdraw(west, MARCH)
    )
    build_on(west, "2025-08-01")
    assert "Zurückgezogen" in text(west, f"west/{MARCH}") and "Aktuell" in text(
        west, f"west/{JULY}"
    )


def test_a_correction_meets_a_withdrawal(west):
    def correct():
        edit(west, FILE, "8.00", "7.00")
        release(west, MARCH, "--correct", "Zu hoch.", tariff="west")

    merge(west, correct, lambda: withdraw(west, MARCH))
    assert "both corrected and withdrawn" in refusal(west)


def test_withdrawn_on_both(west):
    assert merge(
        west, lambda: withdraw(west, MARCH, "Eins."), lambda: withdraw(west, MARCH, "Zwei.")
    )
    assert "withdrawn twice, on two git branches" in refusal(west)
