"""Folders that lie inside the package when it is installed, and beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent


def _shipped(in_package: str, in_checkout: str) -> Path:
    installed = _PACKAGE / in_package
    return installed if installed.is_dir() else _PACKAGE.parent / in_checkout


EXAMPLE = _shipped("example", "content")
HANDBOOK = _shipped("handbuch", "docs/handbuch")
