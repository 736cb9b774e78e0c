"""Replaces the output folder with a new one, so that a kill never leaves half a site."""

import ctypes
import os
import shutil
import stat
import sys
from contextlib import suppress
from pathlib import Path

from site_builder.editing.renaming import rename
from site_builder.language import _
from site_builder.model.problems import ContentError, Location

# Folders in the work folder. LAST_SITE exists only between the two renames of a swap.
NEW_SITE, LAST_SITE = "new", "last-site"
_AT_FDCWD, _RENAME_EXCHANGE = -100, 2


def swap_in(folder: Path, work: Path) -> None:
    """Put the work folder's new site in the place of `folder`, entirely or not at all."""
    if not folder.exists():
        rename(work / NEW_SITE, folder)
    elif not exchange(folder, work / NEW_SITE):
        try:
            rename(folder, work / LAST_SITE)
        except PermissionError as error:
            raise ContentError.at(
                Location(str(_find_open_file(folder))),
                _(
                    "This is open in another program, or may not be moved, so the site was not "
                    "changed."
                ),
                _("Close the PDF viewer, window or terminal that shows it, and build again."),
            ) from error
        try:
            rename(work / NEW_SITE, folder)
        finally:
            with suppress(OSError):  # The next build tries again.
                recover(folder, work)


def recover(folder: Path, work: Path) -> None:
    """Finish or undo a swap that stopped after its first rename."""
    last_site = work / LAST_SITE
    if not last_site.exists():
        return
    if folder.exists() and not (work / NEW_SITE).exists():
        # Renamed before it is deleted, so that a half-deleted site is never restored.
        rename(last_site, work / NEW_SITE)
        return
    with suppress(OSError):
        folder.rmdir()
    if folder.exists():
        raise ContentError.at(
            Location(str(last_site)),
            _(
                "An interrupted build left the last site here, and {folder} has been filled since.",
                folder=folder,
            ),
            _("Delete the one that you do not need, and build again."),
        )
    rename(last_site, folder)


def clean_up(work: Path) -> None:
    """Delete the work folder, unless it holds the only copy of the last site."""
    if (work / LAST_SITE).exists():
        return
    shutil.rmtree(work, ignore_errors=True)
    for parent, folders, files in os.walk(work):  # Whatever is left is read-only.
        # Only Windows needs a file to be writable, and the mode is shared with its hard links.
        for name in [".", *folders, *(files if os.name == "nt" else [])]:
            with suppress(OSError):
                if not (path := Path(parent, name)).is_symlink():
                    path.chmod(stat.S_IRWXU)
    shutil.rmtree(work, ignore_errors=True)


def exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step. Return False where the system or file system cannot."""
    a, b = os.fsencode(first), os.fsencode(second)
    with suppress(AttributeError):
        if sys.platform == "linux":
            return not ctypes.CDLL(None).renameat2(_AT_FDCWD, a, _AT_FDCWD, b, _RENAME_EXCHANGE)
        if sys.platform == "darwin":
            return not ctypes.CDLL(None).renamex_np(a, b, _RENAME_EXCHANGE)
    return False


def link_or_copy(source: Path, target: Path) -> None:
    if source.is_symlink():
        target.symlink_to(source.readlink(), source.is_dir())
        return
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def _find_open_file(folder: Path) -> Path:
    """Find the file that blocks a rename on Windows: it cannot be renamed to itself either."""
    for path in folder.rglob("*"):
        try:
            if path.is_file():
                path.replace(path)
        except PermissionError:
            return path
    return folder
