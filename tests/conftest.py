"""Settings and fixtures that tests of several packages share."""

import multiprocessing
import signal

import pytest

from tests.support import ROOT
from tests.support.browser import chromium

# Folders and files that `make quick` leaves out: they start programs, or render or sign PDFs.
SLOW = (
    *("example", "preview", "publishing", "releasing", "rendering", "site"),
    *("docs/test_tutorial.py", "test_packaging.py", "test_story.py"),
)


def pytest_configure():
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
