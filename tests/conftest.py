"""Settings and fixtures that tests of several packages share."""

import multiprocessing
import os
import signal
import socket

import pytest

from tests.support import ROOT
from tests.support.browser import chromium

# Folders and files that `make quick` leaves out: they start programs, render or sign PDFs, or
# go through many pages.
SLOW = (
    *("example", "preview", "publishing", "releasing", "rendering", "site", "workbench"),
    *("docs/test_tutorial.py", "test_packaging.py", "test_story.py"),
    *("pricing/test_one_billing_core.py", "sheets/test_worked_lines.py"),
)


def pytest_configure():
    # Whatever the language of this computer, and for the programs that the tests start too.
    os.environ["SITE_BUILDER_LANG"] = "en"
    # As on Windows and macOS, so that whatever a worker needs must survive pickling.
    multiprocessing.set_start_method("spawn", force=True)
    # A background job starts with Ctrl-C ignored, and the programs under test would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        in_slow_place = any(item.path.is_relative_to(ROOT / "tests" / name) for name in SLOW)
        if in_slow_place or "browser" in item.fixturenames:
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def offline(monkeypatch):
    """No proxy or login from the environment, and no connection to another computer."""
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name.startswith("SITE_BUILDER_TIMESTAMP_"):
            monkeypatch.delenv(name)
    # Any such variable keeps Python from reading the proxy settings of Windows and macOS.
    monkeypatch.setenv("no_proxy", "none.invalid")
    resolve = socket.getaddrinfo

    def loopback_only(host, *arguments, **options):
        if host != "127.0.0.1":
            pytest.fail(f"A test tried to reach {host}.")
        return resolve(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", loopback_only)
