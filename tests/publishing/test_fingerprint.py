"""A fingerprint changes with whatever shapes the output, and with nothing else."""

import os
import shutil
from importlib.metadata import version

import pytest

from site_builder.publishing import fingerprint
from site_builder.publishing.fingerprint import digest, folder_fingerprint
from tests.support import posix_only

uncached_fingerprint = fingerprint.program_fingerprint.__wrapped__


@pytest.fixture
def theme(tmp_path):
    (tmp_path / "theme/fonts").mkdir(parents=True)
    (tmp_path / "theme/fonts/a.ttf").write_text("one")
    return tmp_path / "theme"


def test_the_borders_between_parts_count():
    assert len({digest("ab", "c"), digest("a", "bc"), digest("abc"), digest("abc", "")}) == 4
    assert digest("ä") == digest(b"\xc3\xa4") != digest("\udce4")


def test_place_and_time_do_not_count(theme, tmp_path):
    copy = shutil.copytree(theme, tmp_path / "copy")
    os.utime(copy / "fonts/a.ttf", (1, 1))
    assert folder_fingerprint([copy]) == folder_fingerprint([theme])


def test_content_names_and_the_order_of_folders_count(theme, tmp_path):
    missing = tmp_path / "missing"
    seen = {folder_fingerprint([theme, missing]), folder_fingerprint([missing, theme])}
    for change in (
        lambda: (theme / "fonts/a.ttf").write_text("two"),
        lambda: (theme / "fonts/a.ttf").rename(theme / "fonts/b.ttf"),
        lambda: (theme / "fonts").rename(theme / "type"),
        lambda: (theme / "type/b.ttf").unlink(),
    ):
        change()
        seen.add(folder_fingerprint([theme, missing]))
    assert len(seen) == 6


@posix_only
def test_links_are_followed_but_not_in_a_circle(theme, tmp_path):
    own = tmp_path / "own"
    own.mkdir()
    for name, target in {"linked": theme, "circle": own, "dangling": "nowhere"}.items():
        (own / name).symlink_to(target)
    before = folder_fingerprint([own])
    (theme / "fonts/a.ttf").write_text("two")
    assert folder_fingerprint([own]) != before


def test_our_source_counts_but_not_its_byte_code(tmp_path, monkeypatch):
    monkeypatch.setattr(fingerprint, "PACKAGE", tmp_path)
    before = uncached_fingerprint()
    (tmp_path / "__pycache__").mkdir()
    (tmp_path / "__pycache__/a.pyc").touch()
    assert uncached_fingerprint() == before
    (tmp_path / "a.py").touch()
    assert uncached_fingerprint() != before


def test_library_versions_count(tmp_path, monkeypatch):
    installed = {f"{name}-{version(name)}.dist-info" for name in fingerprint.LIBRARIES}
    assert installed <= set(fingerprint._library_versions())
    before = uncached_fingerprint()
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "pytest-1.0.dist-info").mkdir()
    assert uncached_fingerprint() == before
    (tmp_path / "WeasyPrint-1.0.dist-info").mkdir()
    assert uncached_fingerprint() != before
