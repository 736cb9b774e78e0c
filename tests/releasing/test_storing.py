"""A release is all or nothing, in real processes that are killed or run side by side."""

import subprocess
import sys

import pytest

from tests.support import posix_only
from tests.support.releases import (
    APRIL,
    ARCHIVE,
    build,
    findings,
    published_price,
    release,
    snapshot,
)

# Runs the command, and is killed outright just before the nth call of a function of `os`.
MORTAL = """
import os, signal, sys
from site_builder.cli import main
name, left = sys.argv.pop(1), int(sys.argv.pop(1))
real = getattr(os, name)
def deadly(*arguments):
    global left
    if not (left := left - 1):
        os.kill(os.getpid(), signal.SIGKILL)
    return real(*arguments)
setattr(os, name, deadly)
main()
"""
RELEASE = ["release", "nord", APRIL, "--unsigned"]


def killed(folder, function, call, *options):
    words = [sys.executable, "-c", MORTAL, function, str(call), *RELEASE, "--yes", *options]
    assert subprocess.run(words, cwd=folder, capture_output=True).returncode == -9


@posix_only
@pytest.mark.parametrize(("function", "call"), [("fsync", 4), ("replace", 1)])
def test_killed_before_the_rename_nothing_is_stored(project, function, call):
    before = snapshot(project / "content")
    killed(project, function, call)
    assert snapshot(project / "content") == before
    release(project, APRIL)
    assert build(project).status == 0
    assert not (project / ".site-builder/release/unfinished").exists()


@posix_only
def test_killed_after_the_rename_the_release_stands(released):
    killed(released, "replace", 2, "--correct", "Erstens")
    assert build(released).status == 0
    assert published_price(released, f"public/nord/{APRIL}/v2") == ("115.00", "136.85")
    release(released, APRIL, "--correct", "Zweitens")
    register = (released / ARCHIVE / "register.txt").read_text().split()
    assert register[::2] == [f"{APRIL}/v{number}" for number in (1, 2, 3)]


@pytest.mark.parametrize(("start", "more"), [("project", []), ("released", ["--correct", "Grund"])])
def test_of_two_at_once_one_wins(request, start, more):
    folder = request.getfixturevalue(start)
    words = [sys.executable, "-m", "site_builder", *RELEASE, *more]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    runs = [subprocess.Popen([*words, "--by", by], cwd=folder, **pipes) for by in ("A", "B")]
    for process in runs:  # both have reviewed the same state, and wait for their answer
        seen = b""
        while b"[y/N]" not in seen:
            chunk = process.stdout.read1()
            assert chunk, seen
            seen += chunk
    for process in runs:
        process.stdin.write(b"y\n")
        process.stdin.flush()
    said = [process.communicate()[0] for process in runs]
    statuses = [process.returncode for process in runs]
    assert sorted(statuses) == [0, 1]
    assert b"released by another run" in said[statuses.index(1)]
    versions = sorted((folder / ARCHIVE / APRIL).iterdir())
    assert len(versions) == 1 + bool(more)
    winner = "AB"[statuses.index(0)]
    assert f'"released_by": "{winner}"' in (versions[-1] / "manifest.json").read_text("utf-8")
    assert not findings(folder, "release-altered")
