"""Changing a folder as a whole: alter a twin made of hard links, then let the two trade places."""

import ctypes
import errno
import os
import shutil
import stat
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from site_builder.model.problems import ContentError, Location

# Names in the work folder. ASIDE exists only between two renames, and is then the only good site.
TWIN, ASIDE = "twin", "last-site"
_AT_FDCWD, _RENAME_EXCHANGE = -100, 2


def change_over(folder: Path, work: Path, alter: Callable[[Path], None]) -> None:
    """Let `alter` take effect on the folder entirely or not at all. It must not edit in place."""
    twin = work / TWIN
    _mirror(folder, twin)
    alter(twin)
    if exchange(folder, twin):
        # The new site is up. Bring the original folder up to date too and put it back, for the
        # sake of its owner, and of a shell or server that stands in it.
        with suppress(OSError, ContentError):
            alter(twin)
            exchange(folder, twin)
        return
    try:
        folder.rename(work / ASIDE)
    except PermissionError as error:
        raise ContentError.at(
            Location(str(_held_open(folder))),
            "This is open in another program, or may not be moved, so the site was not changed.",
            "Close the PDF viewer, window or terminal that shows it, and build again.",
        ) from error
    try:
        twin.rename(folder)
    finally:
        with suppress(OSError):  # The next run tries again.
            recover(folder, work)


def recover(folder: Path, work: Path) -> None:
    """Finish or undo a change-over that stopped between its renames."""
    aside, twin = work / ASIDE, work / TWIN
    if not aside.exists():
        return
    if folder.exists() and not twin.exists():
        aside.rename(twin)
        return
    with suppress(OSError):
        folder.rmdir()
    if folder.exists():
        raise ContentError.at(
            Location(str(aside)),
            f"An interrupted build left the last site here, and {folder} has been filled since.",
            "Delete the one that you do not need, and build again.",
        )
    aside.rename(folder)


def exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step; False where the system or the file system cannot."""
    a, b = os.fsencode(first), os.fsencode(second)
    with suppress(AttributeError):
        if sys.platform == "linux":
            return not ctypes.CDLL(None).renameat2(_AT_FDCWD, a, _AT_FDCWD, b, _RENAME_EXCHANGE)
        if sys.platform == "darwin":
            return not ctypes.CDLL(None).renamex_np(a, b, _RENAME_EXCHANGE)
    return False


def link_or_copy(source: str | Path, target: str | Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def remove_tree(folder: Path) -> None:
    """Remove what can be removed, read-only parts too."""
    shutil.rmtree(folder, ignore_errors=True)
    if folder.exists():
        for parent, folders, files in os.walk(folder):
            # A file shares its mode with its hard links, so leave it where it is no obstacle.
            for name in [".", *folders, *(files if os.name == "nt" else [])]:
                with suppress(OSError):
                    if not (path := Path(parent, name)).is_symlink():
                        path.chmod(stat.S_IRWXU)
        shutil.rmtree(folder, ignore_errors=True)


def _mirror(source: Path, target: Path) -> None:
    target.mkdir()
    if source.stat().st_dev != target.stat().st_dev:
        raise OSError(errno.EXDEV, "Another drive is mounted here", str(source))
    with os.scandir(source) as entries:
        for entry in entries:
            if entry.is_symlink():
                (target / entry.name).symlink_to(Path(entry).readlink(), entry.is_dir())
            elif entry.is_dir():
                _mirror(source / entry.name, target / entry.name)
            else:
                link_or_copy(entry.path, f"{target}{os.sep}{entry.name}")
    shutil.copystat(source, target)


def _held_open(folder: Path) -> Path:
    """Windows names only the folder. The culprit is the file that cannot be renamed to itself."""
    for path in folder.rglob("*"):
        try:
            if path.is_file():
                path.rename(path)
        except PermissionError:
            return path
    return folder
