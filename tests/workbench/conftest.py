import shutil

import pytest

from tests.support import ROOT
from tests.support.workbench import browser_page, client_for


@pytest.fixture
def folder(tmp_path):
    """A copy of the example. A test module may define a `folder` of its own."""
    shutil.copytree(ROOT / "content", tmp_path / "Wärme Süd" / "content")
    return tmp_path / "Wärme Süd"


@pytest.fixture
def client(folder):
    return client_for(folder)


@pytest.fixture
def page(browser, folder):
    with browser_page(browser, folder) as opened:
        yield opened
