"""Any warning of WeasyPrint or the renderer fails a test, unless the test has taken it."""

import logging

import pytest


@pytest.fixture(autouse=True)
def no_unexpected_log_line(caplog):
    yield
    records = caplog.get_records("call")
    assert [record.getMessage() for record in records if record.levelno >= logging.WARNING] == []
