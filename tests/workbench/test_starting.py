"""`site-builder open`, a second start, and the launcher."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest

from site_builder.services.launcher import write_launcher
from tests.support import ROOT, posix_only
from tests.support.projects import run

OPEN = (sys.executable, "-m", "site_builder", "open", "--no-browser")


@pytest.fixture
def start(tmp_path):
    environment = {**os.environ, "XDG_RUNTIME_DIR": str(tmp_path), "PYTHONPATH": str(ROOT)}

    @contextmanager
    def started(*command):
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
            try:
                yield process, process.stdout.readline().decode().strip()
            finally:
                process.kill()

    return started


def heading(address):
    with httpx.Client(follow_redirects=True, trust_env=False, timeout=60) as client:
        return re.search("<h1>(.*)</h1>", client.get(address).text)[1]


def test_a_second_start_leads_to_the_first_unless_that_was_killed(start, folder):
    with start(*OPEN, folder) as (_, address):
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{40,}", address)
        assert heading(address) == "Übersicht"
        assert heading(address.partition("?")[0]) == "Kein Zugang zur Werkbank"
        with start(*OPEN, folder) as (second, same):
            assert (same, second.wait(30)) == (address, 0)
    token = address.partition("=")[2].encode()
    assert not any(token in path.read_bytes() for path in folder.rglob("*") if path.is_file())
    with start(*OPEN, folder) as (third, new):
        assert new != address and heading(new) == "Übersicht"
        third.terminate()
        assert third.wait(30) == 0 or os.name == "nt"


def test_a_port_in_use_is_explained(folder, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = run(folder, "open", "--no-browser", "--port", taken.getsockname()[1])
    assert outcome.status == 1 and "--port" in outcome.err


@posix_only
@pytest.mark.parametrize("platform", ["linux", "darwin"])
def test_the_launcher_opens_its_folder_even_after_a_move(start, folder, platform):
    name = write_launcher(folder, OPEN, platform).name
    moved = folder.rename(folder.with_name("Müller's $Wärme 100%"))
    with start(moved / name) as (_, address):
        assert heading(address) == "Übersicht"


def test_the_windows_launcher_quotes_its_paths(tmp_path):
    path = write_launcher(tmp_path, [r"C:\Users\Jörg 100%\python.exe", "open"], "win32")
    assert path.name == "Werkbank starten.cmd"
    assert path.read_bytes().decode().split("\r\n")[:3] == [
        "@echo off",
        "chcp 65001 >nul",
        r'"C:\Users\Jörg 100%%\python.exe" "open" "%~dp0."',
    ]
