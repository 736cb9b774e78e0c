"""The output folder under ordinary use, bad targets, failures and kills."""

import errno
import itertools
import os
import signal
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from site_builder.model.problems import ContentError
from site_builder.publishing import output, swap
from site_builder.publishing.output import OutputFolder
from site_builder.publishing.ownership import MARKER, marker_bytes
from tests.support import posix_only

OLD = {"index.html": b"old", "a/b/same.pdf": b"same", "gone/deep/x.html": b"x", "turn": b"file"}
NEW = {"index.html": b"new", "a/b/same.pdf": b"same", "added/y.html": b"y", "turn/z": b"folder"}
USERS = {".htaccess": b"deny", ".git/HEAD": b"ref", "a/notes.txt": b"mine"}


def build(out, files):
    with OutputFolder(out, out.parent) as folder:
        for path, data in files.items():
            folder.write(path, data)
    return folder


def put(folder, files):
    for path, data in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(data)


def read(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MARKER)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def assert_only(out, files):
    assert read(out) == files
    assert list(out.parent.iterdir()) == [out]


def no_hard_links(*_):
    raise OSError(errno.EPERM, "Operation not permitted")


@pytest.fixture(params=["exchange", "renames and copies"])
def out(request, tmp_path, monkeypatch):
    """A built site with files of the user's in it, on a good and on a simple file system."""
    if request.param != "exchange":
        monkeypatch.setattr(swap, "exchange", lambda *_: False)
        monkeypatch.setattr(os, "link", no_hard_links)
    build(tmp_path / "public", OLD)
    put(tmp_path / "public", USERS)
    return tmp_path / "public"


def test_a_rebuild_equals_a_fresh_build_and_keeps_the_users_files(out, tmp_path_factory):
    os.utime(out / "a/b/same.pdf", (1000, 1000))
    result = build(out, NEW)
    assert_only(out, NEW | USERS)
    assert result.removed == {"gone/deep/x.html", "turn"}
    assert not (out / "gone").exists()
    assert (out / "a/b/same.pdf").stat().st_mtime == 1000
    fresh = build(tmp_path_factory.mktemp("fresh") / "site", dict(reversed(NEW.items()))).folder
    assert (fresh / MARKER).read_bytes() == (out / MARKER).read_bytes()


def test_an_unchanged_site_is_not_touched(out, monkeypatch):
    monkeypatch.delattr(swap, "swap_in")
    assert build(out, OLD).changed == set()
    assert_only(out, OLD | USERS)


def test_edited_and_deleted_files_are_restored(out):
    before = (out / "index.html").stat()
    put(out, {"index.html": b"OLD"})
    os.utime(out / "index.html", ns=(before.st_atime_ns, before.st_mtime_ns))
    (out / "turn").unlink()
    build(out, OLD)
    assert_only(out, OLD | USERS)


def test_a_folder_becomes_a_file_again_and_empty_folders_of_the_user_stay(out):
    (out / ".git/refs").mkdir()
    build(out, NEW)
    build(out, OLD)
    assert_only(out, OLD | USERS)
    assert (out / ".git/refs").is_dir()


def test_clutter_neither_makes_a_folder_foreign_nor_keeps_one_alive(tmp_path):
    out, clutter = tmp_path / "public", {"DESKTOP.INI": b"1", ".DS_Store": b"2", "~$a.docx": b"3"}
    put(out, clutter)
    build(out, NEW)
    put(out, {"added/Thumbs.db": b"", "turn/._z": b"", "a/b/Thumbs.db": b"4"})
    build(out, OLD)
    assert_only(out, OLD | clutter | {"a/b/Thumbs.db": b"4"})
    assert not (out / "added").exists()


@posix_only
def test_a_name_that_windows_cannot_store_is_pointed_out(tmp_path):
    (warning,) = build(tmp_path / "public", {"aux/index.html": b"", "auxerre/a": b""}).warnings
    assert "'aux/index.html' cannot be copied to a Windows" in warning


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_an_exception_changes_nothing(out, error):
    with pytest.raises(error), OutputFolder(out, out.parent) as folder:
        folder.write("index.html", b"new")
        raise error
    assert_only(out, OLD | USERS)


@pytest.mark.parametrize("target", [".", "..", "content", "static/x", "templates/a/b", "f", "docs"])
def test_a_folder_that_is_not_ours_is_refused(tmp_path, target):
    project = tmp_path / "project"
    put(project, {"content/site.yaml": b"1", "f": b"2", "docs/letter.txt": b"3"})
    for folder in (tmp_path, project, project / "content"):
        put(folder, {MARKER: marker_bytes([])})
    before = sorted(tmp_path.rglob("*"))
    with (
        pytest.raises(ContentError, match="Nothing was changed"),
        OutputFolder(project / target, project),
    ):
        pass
    assert sorted(tmp_path.rglob("*")) == before


@pytest.mark.parametrize(
    "paths",
    [["a.html", "A.html"], ["x/a", "X/b"], ["a", "a"], ["a", "a/b"], ["a/b", "a"], [MARKER]],
)
def test_clashing_paths_are_an_error(tmp_path, paths):
    with (
        pytest.raises(ContentError, match="same address"),
        OutputFolder(tmp_path / "public", tmp_path) as folder,
    ):
        for path in paths:
            folder.write(path, b"")
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("path", ["../x", "{}/x", "a//b", "a\\b", ""])
def test_paths_that_could_lead_outside_are_an_error(tmp_path, path):
    with pytest.raises(ContentError, match="cannot be a file"):
        build(tmp_path / "public", {path.format(tmp_path): b""})


@pytest.mark.parametrize("path", [".htaccess", ".git", ".htaccess/x"])
def test_a_users_file_is_never_overwritten(out, path):
    with pytest.raises(ContentError, match="did not write this"):
        build(out, NEW | {path: b"ours"})
    assert_only(out, OLD | USERS)


@pytest.mark.parametrize(
    "marker",
    [
        b"",
        b"\xff\x00[",
        b'{"files": [1]}',
        marker_bytes(["../victim"]),
        marker_bytes(["turn"]).replace(b"turn", b".htaccess"),
    ],
)
def test_a_damaged_marker_harms_nothing(out, marker):
    put(out, {MARKER: marker, "../victim": b"safe"})
    build(out, {"index.html": b"new"})
    assert read(out) == OLD | USERS | {"index.html": b"new"}
    assert (out.parent / "victim").read_bytes() == b"safe"


@posix_only
def test_links_in_the_output_are_kept_and_not_followed(out):
    elsewhere = (out / "gone").rename(out.parent / "elsewhere")
    (out / "gone").symlink_to(elsewhere)
    build(out, NEW)
    with pytest.raises(ContentError, match="did not write this"):
        build(out, {"gone/new": b""})
    assert (out / "gone").is_symlink()
    assert read(elsewhere) == {"deep/x.html": b"x"}


@posix_only
def test_a_linked_output_folder_stays_a_link_with_ordinary_modes(tmp_path):
    link = tmp_path / "public"
    link.symlink_to("www/site")
    put(tmp_path, {"plain/file": b""})
    for files in (OLD, NEW):
        build(link, files)
        assert link.is_symlink()
        assert read(tmp_path / "www/site") == files
        modes = {path.stat().st_mode for path in [link, *link.rglob("*")]}
        assert modes == {(tmp_path / name).stat().st_mode for name in ("plain", "plain/file")}


def test_a_second_build_is_refused_without_harm_to_the_first(out, monkeypatch):
    monkeypatch.setattr(output, "WAIT_SECONDS", 0.1)
    with OutputFolder(out, out.parent) as first:
        first.write("index.html", b"first")
        with pytest.raises(ContentError, match="Another build"):
            build(out, NEW)
    assert_only(out, USERS | {"index.html": b"first"})


def test_builds_at_once_take_turns(out):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda files: build(out, files), [OLD, NEW] * 10))
    assert read(out) in (OLD | USERS, NEW | USERS)
    assert list(out.parent.iterdir()) == [out]


def test_a_file_held_open_is_named(out, monkeypatch):
    rename = Path.replace

    def as_on_windows(path, target):
        if (out / "a/b/same.pdf").is_relative_to(path):
            raise PermissionError(errno.EACCES, "Access is denied", str(path))
        return rename(path, target)

    monkeypatch.setattr(swap, "exchange", lambda *_: False)
    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(ContentError, match=r"same\.pdf: This is open in another program"):
        build(out, NEW)
    assert_only(out, OLD | USERS)


def test_contents_are_not_kept_in_memory(tmp_path):
    tracemalloc.start()
    with OutputFolder(tmp_path / "public", tmp_path) as folder:
        for number in range(50):
            folder.write(f"{number}.pdf", bytes(200_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5_000_000


def build_with_fault(out, step, events, fault):
    """In a child process, strike before the nth file operation. Returns the exit status."""
    if pid := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    steps, status = itertools.count(), 9
    try:
        sys.addaudithook(lambda name, _: name in events and next(steps) == step and fault())
        build(out, NEW)
        status = 0 if next(steps) > step else 7
    except ContentError as error:
        status = 1 if "Make room on the disk" in str(error) else 9
    finally:
        os._exit(status)


def kill():
    os.kill(os.getpid(), signal.SIGKILL)


def fill_disk():
    raise OSError(errno.ENOSPC, "No space left on device")


@posix_only
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("fault", [kill, fill_disk])
def test_a_fault_at_any_step_leaves_a_whole_site(out, fault, request):
    events = {"os.mkdir", "os.link", "os.rename", "shutil.copyfile", "ctypes.dlsym"}
    if fault is kill:
        events |= {"open", "os.remove", "os.rmdir"}
    seen = []
    for step in itertools.count():
        status = build_with_fault(out, step, events, fault)
        if status == 7:  # The build has fewer steps.
            break
        assert status in ([-signal.SIGKILL] if fault is kill else [0, 1])
        if fault is kill and "renames" in request.node.name and not out.exists():
            with pytest.raises(ValueError), OutputFolder(out, out.parent):
                raise ValueError("Even a build that fails brings the last site back.")
        seen.append(read(out))
        allowed = {0: [NEW], 1: [OLD]}.get(status, [OLD, NEW])
        assert seen[-1] in [files | USERS for files in allowed], step
        build(out, OLD)
        assert_only(out, OLD | USERS)
    assert OLD | USERS in seen
    assert NEW | USERS in seen


@posix_only
def test_a_write_that_the_system_cuts_short_is_explained(out):
    script = """
import resource, sys, pathlib
from site_builder.publishing.output import OutputFolder
out = pathlib.Path(sys.argv[1])
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
with OutputFolder(out, out.parent) as folder:
    folder.write("index.html", bytes(5000))
"""
    run = subprocess.run([sys.executable, "-Bc", script, out], capture_output=True, text=True)
    assert f"{out / 'index.html'}: The site cannot be written" in run.stderr
    assert_only(out, OLD | USERS)
