import pytest


@pytest.fixture
def german(monkeypatch):
    monkeypatch.setenv("SITE_BUILDER_LANG", "de")
