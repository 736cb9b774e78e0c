"""Helpers that several test files share."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def require(available, what):
    """Skip a test that lacks a tool, except in CI, where nothing may go unchecked."""
    if not available:
        stop = pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip
        stop(f"needs {what}")
