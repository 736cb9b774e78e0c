"""Saving: which files, conflicts, crashes and undo."""

import errno
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from site_builder.model.problems import ContentError
from site_builder.services import saving
from site_builder.services.saving import (
    ABSENT,
    Change,
    ConflictError,
    ContentFiles,
    ForbiddenFileError,
)
from tests.support import ROOT, posix_only
from tests.support.projects import write_project

A, B, NEW = "content/pages/a.md", "content/pages/b.md", "content/pages/neu.md"
RELEASED = "content/releases/nord/register.txt"


@pytest.fixture
def files(tmp_path):
    stored = {"pages/a.md": "a", "pages/b.md": "b", "releases/nord/register.txt": "v1"}
    return ContentFiles(write_project(tmp_path, stored))


def change(files, name, data):
    return Change(name, files.read(name).hash, data)


def contents(files):
    return [files.read(name).data for name in (A, B, NEW)]


def test_one_save_changes_removes_and_creates_and_is_undone_after_a_restart(files, tmp_path):
    changes = [change(files, A, b"A"), change(files, B, None), Change(NEW, ABSENT, b"")]
    save = files.save("drei", changes)
    assert contents(files) == [b"A", None, b""]
    undo = ContentFiles(tmp_path).undo(save.number)
    assert contents(files) == [b"a", b"b", None]
    redo = ContentFiles(tmp_path).undo(undo.number)
    assert contents(files) == [b"A", None, b""]
    assert list(map(files.history.is_reversal, (save, undo, redo))) == [False, True, False]


def test_a_conflict_in_one_file_writes_none(files, tmp_path):
    changes = [change(files, A, b"A"), change(files, B, b"B")]
    (tmp_path / B).write_bytes(b"fremd")
    with pytest.raises(ConflictError) as caught:
        files.save("beide", changes)
    assert [(c.name, c.stored, c.wanted) for c in caught.value.conflicts] == [(B, b"fremd", b"B")]
    assert contents(files) == [b"a", b"fremd", None]
    assert list(files.history.newest_first()) == []


def test_a_touched_file_and_a_save_sent_twice_are_no_conflict(files, tmp_path):
    changes = [change(files, A, b"A")]
    (tmp_path / A).write_bytes(b"a")
    assert files.save("einmal", changes).number == 1
    assert files.save("zweimal", changes) is None


def test_of_simultaneous_saves_one_wins(files):
    def save(wanted):
        try:
            return files.save("gleichzeitig", [wanted]) and wanted.data
        except ConflictError:
            return None

    changes = [change(files, A, str(number).encode()) for number in range(4)]
    with ThreadPoolExecutor(4) as pool:
        assert list(filter(None, pool.map(save, changes))) == [files.read(A).data]


def test_undo_respects_later_changes(files):
    first = files.save("erste", [change(files, A, b"1"), change(files, B, b"1")])
    second = files.save("zweite", [change(files, B, b"2")])
    with pytest.raises(ConflictError):
        files.undo(first.number)
    assert contents(files) == [b"1", b"2", None]
    files.undo(second.number)
    files.undo(first.number)
    assert contents(files) == [b"a", b"b", None]


def test_a_full_disk_takes_back_the_files_already_written(files, monkeypatch):
    def replace(path, name, old, new, original=saving.replace_file):
        if name == B:
            raise OSError(errno.ENOSPC, "No space left", name)
        original(path, name, old, new)

    monkeypatch.setattr(saving, "replace_file", replace)
    with pytest.raises(OSError, match="No space"):
        files.save("beide", [change(files, A, b"A"), change(files, B, b"B")])
    assert contents(files) == [b"a", b"b", None]


# Ends the process without any cleaning up, just before its nth fsync or rename.
DYING_SAVE = f"""
import itertools, os, pathlib, sys
from site_builder.services.saving import Change, ContentFiles
steps = itertools.count(1)
def dying(function):
    return lambda *a: os._exit(9) if next(steps) == int(sys.argv[2]) else function(*a)
os.fsync, pathlib.Path.replace = dying(os.fsync), dying(pathlib.Path.replace)
files = ContentFiles(pathlib.Path(sys.argv[1]))
files.save("drei", [Change(n, files.read(n).hash, b"X") for n in {(A, B, NEW)}])
"""


@pytest.mark.slow
def test_a_kill_at_any_step_leaves_whole_files_and_the_next_start_all_or_none(files, tmp_path):
    half_done = 0
    for step in range(1, 20):
        run = subprocess.run([sys.executable, "-c", DYING_SAVE, tmp_path, str(step)], cwd=ROOT)
        if run.returncode == 0:
            break
        assert run.returncode == 9
        assert set(contents(files)) <= {b"a", b"b", None, b"X"}
        half_done += 0 < contents(files).count(b"X") < 3
        ContentFiles(tmp_path).recover()
        assert contents(files) == [b"a", b"b", None]
        assert files.names() == [A, B, "content/site.yaml"]
    assert half_done and contents(files) == [b"X"] * 3


@pytest.mark.parametrize(
    "name",
    [
        *("notiz.md", "content", "content/pages", "templates/base.html", "content/../notiz.md"),
        *("content/pages/../../notiz.md", "/content/a.md", "content//a.md", "content\\a.md"),
        *(RELEASED, "content/Releases/neu.txt", "content/releases", "content/releases./neu.txt"),
        *("content/pages/CON.md", "content/nul", "content/a.md:strom", "content/a.md ", "C:/a.md"),
        *("content/.git/config", "content/a\0.md", "content/a\ud800.md", f"content/{'ä' * 150}"),
    ],
    ids=ascii,
)
def test_only_files_of_content_outside_the_archive_are_reached(files, name):
    with pytest.raises(ForbiddenFileError):
        files.read(name)
    with pytest.raises(ForbiddenFileError):
        files.save("verboten", [change(files, A, b"A"), Change(name, ABSENT, b"x")])
    assert files.read(A).data == b"a"


@posix_only
@pytest.mark.parametrize(
    ("target", "below"),
    [("notiz.md", ""), ("fehlt.md", ""), (".", "/notiz.md"), (RELEASED, ""), ("content/link", "")],
)
def test_a_link_leads_neither_out_nor_into_the_archive(files, tmp_path, target, below):
    (tmp_path / "notiz.md").write_text("privat")
    (tmp_path / "content/link").symlink_to(tmp_path / target)
    with pytest.raises(ForbiddenFileError):
        files.save("verboten", [Change(f"content/link{below}", ABSENT, b"x")])
    assert files.names() == [A, B, "content/site.yaml"]


def test_a_file_too_large_to_load_is_not_written(files):
    with pytest.raises(ContentError, match="larger than 4 MB"):
        files.save("groß", [change(files, A, b"x" * 4_000_001)])


def test_a_damaged_record_hides_no_other(files):
    for data in (b"1", b"2"):
        files.save(data.decode(), [change(files, A, data)])
    (files.history.folder / "000002.zip").write_bytes(b"PK")
    assert [save.label for save in files.history.newest_first()] == ["1"]


@pytest.mark.parametrize(
    ("title", "expected"),
    [("A", "a-2"), ("../Süd/Ost", "sued-ost"), ("CON", "con-2"), ("???", "neu")],
)
def test_any_title_gives_a_free_id(files, title, expected):
    assert files.unused_id("pages", title) == expected
