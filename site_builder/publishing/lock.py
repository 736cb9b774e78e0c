"""A lock that ends with its process and, unlike filelock's, leaves no file or folder behind."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

LOCK_FILE = "lock"


class BusyError(Exception):
    """Someone else holds the lock."""


@contextmanager
def locked_folder(folder: Path, wait_seconds: float) -> Iterator[None]:
    """Make the folder and have it alone. It is removed afterwards if it is empty."""
    path = folder / LOCK_FILE
    deadline = time.monotonic() + wait_seconds
    try:
        while (file := _try_lock(path)) is None:
            if time.monotonic() >= deadline:
                raise BusyError
            time.sleep(0.05)
        try:
            yield
        finally:
            if sys.platform == "win32":
                file.close()  # Windows deletes no open file, ours or a rival's.
            with file, suppress(OSError):
                path.unlink()
    finally:
        with suppress(OSError):
            folder.rmdir()


def _try_lock(path: Path) -> BinaryIO | None:
    with suppress(FileExistsError):
        path.parent.mkdir(parents=True)
    try:
        file = path.open("ab")
    except FileNotFoundError:  # The last holder has just removed the folder.
        return None
    with suppress(BlockingIOError, PermissionError, FileNotFoundError):
        if sys.platform == "win32":
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        # A lock on a file that its last holder has deleted keeps nobody out.
        if os.path.samestat(os.fstat(file.fileno()), path.stat()):
            return file
    file.close()
    return None
