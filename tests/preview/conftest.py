import pytest

from tests.support.preview import FILES, previewing
from tests.support.projects import write_project


@pytest.fixture
def project(tmp_path):
    return write_project(tmp_path / "project", FILES)


@pytest.fixture
def preview(project):
    with previewing(project) as running:
        yield running
    assert "Traceback" not in running.terminal
