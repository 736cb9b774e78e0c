"""Lets a second start find the workbench that already runs on a project."""

import hashlib
import os
import time
from contextlib import suppress
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout

_WAIT_SECONDS = 10


class Instance:
    """A context manager that claims the project, unless another process has.

    The address holds the token. So it is kept in `private_folder`, which belongs to the user, and
    not in the project, which may lie on a shared drive. If that folder cannot be written, each
    start runs a workbench of its own.
    """

    def __init__(self, project: Path, private_folder: Path) -> None:
        name = hashlib.sha256(os.fsencode(os.path.normcase(project.resolve()))).hexdigest()[:24]
        self._file = private_folder / f"{name}.address"
        self._lock = FileLock(private_folder / f"{name}.lock")
        self.other_address: str | None = None

    def __enter__(self) -> Self:
        deadline = time.monotonic() + _WAIT_SECONDS
        with suppress(OSError):
            self._file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            while not (self._claim() or self._read_address()) and time.monotonic() < deadline:
                time.sleep(0.05)  # the other one is just starting
        return self

    def __exit__(self, *_: object) -> None:
        if self._lock.is_locked:
            self._file.unlink(missing_ok=True)
            self._lock.release()

    def publish(self, address: str) -> None:
        if self._lock.is_locked:
            with suppress(OSError):
                self._file.touch(mode=0o600)
                self._file.write_text(f"{address}\n", "ascii")

    def _claim(self) -> bool:
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            return False
        self._file.unlink(missing_ok=True)  # left by a process that was killed
        return True

    def _read_address(self) -> bool:
        with suppress(FileNotFoundError):
            if (text := self._file.read_text("ascii", "replace")).endswith("\n"):
                self.other_address = text.strip()
        return self.other_address is not None
