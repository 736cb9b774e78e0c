from datetime import date

import pytest

from tests.support.projects import SITE, write_project
from tests.support.releases import FILES
from tests.support.workbench import client_for


@pytest.fixture
def folder(tmp_path):
    """The tariff "nord", with a sheet of April and a draft of October."""
    return write_project(
        tmp_path / "Wärme Süd", {**FILES, "site.yaml": f"{SITE}pdf_engine: typst\n"}
    )


@pytest.fixture
def client(folder):
    return client_for(folder, date(2024, 9, 20))
