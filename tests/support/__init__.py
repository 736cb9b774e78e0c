"""Helpers that several test files share."""

import os
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, links or modes")


def require(available, what):
    """Skip a test that lacks a tool. CI on Linux installs every tool, so there the test fails."""
    if not available:
        strict = os.environ.get("CI", "").lower() == "true" and sys.platform == "linux"
        (pytest.fail if strict else pytest.skip)(f"needs {what}")
