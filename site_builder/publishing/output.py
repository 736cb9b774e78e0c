"""The output folder, which is replaced as a whole and only when the build has succeeded."""

import errno
import io
import os
import shutil
import stat
import unicodedata
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout

from site_builder.language import N_, _
from site_builder.model.file_names import is_clutter, works_on_windows
from site_builder.model.problems import NOWHERE, ContentError, Location, quoted
from site_builder.model.reasons import reason_of
from site_builder.publishing import swap
from site_builder.publishing.ownership import (
    MARKER,
    check_output_folder,
    is_plain_path,
    marker_bytes,
    read_marker,
)

WAIT_SECONDS = 10.0
_RENAME_SOURCE = N_("Rename the page, tariff, index or static file that it comes from.")


class OutputFolder:
    """A context manager that collects a site in a work folder, and swaps it in at the end.

    Afterwards `paths` holds all files of the site, `changed` those that were written anew, and
    `removed` those of the last site that are gone.
    """

    def __init__(self, out: Path, project: Path) -> None:
        self.folder = Path(os.path.realpath(out))
        check_output_folder(self.folder, project.resolve())
        self.paths: set[str] = set()
        self.changed: set[str] = set()
        self.removed: frozenset[str] = frozenset()
        self.warnings: list[str] = []
        self._work = self.folder.with_name(f".{self.folder.name}.site-builder-work")
        self._new_site = self._work / swap.NEW_SITE
        self._spellings = {MARKER: MARKER}

    def __enter__(self) -> Self:
        with self._explain_errors(self.folder.parent), ExitStack() as stack:
            lock_file = self._work.with_suffix(".site-builder-lock")
            stack.enter_context(FileLock(lock_file, timeout=WAIT_SECONDS))
            stack.callback(_remove_lock_file, lock_file)
            swap.recover(self.folder, self._work)
            swap.clean_up(self._work)
            stack.callback(swap.clean_up, self._work)
            self._last_paths = read_marker(self.folder)
            self._new_site.mkdir(parents=True)
            self._unlock = stack.pop_all()
        return self

    def write(self, path: str, data: bytes) -> None:
        """Add a file to the site. `path` is relative and has forward slashes."""
        self._check_name(path)
        self._reserve(path)
        self.paths.add(path)
        if not (self._is_ours(path) and self._is_unchanged(path, data)):
            self._write_new(path, data)
            self.changed.add(path)

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        with self._unlock, self._explain_errors():
            if error_type is not None:
                return
            self.removed = (self._last_paths or frozenset()) - self.paths
            marker = marker_bytes(self.paths)
            if self.changed or not self._is_unchanged(MARKER, marker):
                self._write_new(MARKER, marker)
                if self.folder.exists():
                    self._carry_over("")
                swap.swap_in(self.folder, self._work)

    def _check_name(self, path: str) -> None:
        if not is_plain_path(path):
            message = _("{path} cannot be a file of the site.", path=quoted(path))
            raise ContentError.at(NOWHERE, message, _(_RENAME_SOURCE))
        if not works_on_windows(path):
            self.warnings.append(
                _(
                    "{path} cannot be copied to a Windows PC or server. {cure}",
                    path=quoted(path),
                    cure=_(_RENAME_SOURCE),
                )
            )

    def _reserve(self, path: str) -> None:
        """Refuse a path that clashes with an earlier one, also where case is ignored."""
        name = path
        while name:
            spelling = name if name == path else f"{name}/"
            key = unicodedata.normalize("NFC", name).casefold()
            other = self._spellings.get(key)
            if other is None:
                self._spellings[key] = spelling
            elif other == spelling != path:
                return
            else:
                raise ContentError.at(
                    Location(path),
                    _(
                        "Two parts of the site have the same address: {spelling} and {other} "
                        "(upper and lower case count as the same).",
                        spelling=quoted(spelling),
                        other=quoted(other),
                    ),
                    _("Rename one of the pages, tariffs or static files that they come from."),
                )
            name = name.rpartition("/")[0]

    def _is_ours(self, path: str) -> bool:
        """Whether the last build wrote the path. With a damaged marker, assume that it did."""
        return self._last_paths is None or path in self._last_paths

    def _is_unchanged(self, path: str, data: bytes) -> bool:
        name = f"{self.folder}/{path}"  # Making a Path costs as much as reading the file.
        try:
            status = os.lstat(name)
            if not stat.S_ISREG(status.st_mode) or status.st_size != len(data):
                return False
            with io.FileIO(name) as file:
                return file.readall() == data
        except OSError:
            return False

    def _write_new(self, path: str, data: bytes) -> None:
        file = self._new_site / path
        with self._explain_errors(self.folder / path):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(data)

    def _carry_over(self, folder: str) -> None:
        """Link a folder's unchanged files, and those of the user, into the new site."""
        old, new = self.folder / folder, self._new_site / folder
        if old.stat().st_dev != self._work.stat().st_dev:  # Its files would be deleted afterwards.
            raise OSError(errno.EXDEV, _("Another drive is mounted here"), str(old))
        with os.scandir(old) as listing:
            # Clutter comes last, as it is kept only if its folder is.
            entries = sorted(listing, key=lambda entry: is_clutter(entry.name))
        if not entries:
            self._create_folder(folder)
        for entry in entries:
            path = f"{folder}/{entry.name}" if folder else entry.name
            target = new / entry.name
            if is_clutter(entry.name) and not new.is_dir():
                continue
            if entry.is_dir(follow_symlinks=False):
                self._carry_over(path)
            elif path in self.changed:
                if not (self._is_ours(path) or self._is_unchanged(path, target.read_bytes())):
                    raise self._name_taken(path)
            elif path not in self.removed and path != MARKER:
                self._create_folder(folder)
                if os.path.lexists(target):
                    raise self._name_taken(path)
                swap.link_or_copy(old / entry.name, target)
        if new.is_dir():
            shutil.copymode(old, new)

    def _create_folder(self, folder: str) -> None:
        try:
            (self._new_site / folder).mkdir(parents=True, exist_ok=True)
        except (FileExistsError, NotADirectoryError):
            raise self._name_taken(folder) from None

    def _name_taken(self, path: str) -> ContentError:
        return ContentError.at(
            Location(str(self.folder / path)),
            _("site-builder did not write this, and the site now needs its name."),
            _("Move it away and build again. Files of your own are best kept in static/."),
        )

    @contextmanager
    def _explain_errors(self, place: Path | None = None) -> Iterator[None]:
        try:
            yield
        except Timeout:
            raise ContentError.at(
                Location(str(self.folder)),
                _("Another build is writing to this folder."),
                _("Let it finish, then build again."),
            ) from None
        except OSError as error:
            disk_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
            raise ContentError.at(
                Location(str(place or error.filename or self.folder)),
                _(
                    "The site cannot be written ({error}), and was not changed.",
                    error=reason_of(error),
                ),
                _("Make room on the disk, and build again.")
                if disk_full
                else _(
                    "Check that no other program has this open, and that you may write to the "
                    "output folder and to the folder that holds it."
                ),
            ) from error


def _remove_lock_file(path: Path) -> None:
    """Delete the lock file while it is still held. A waiting build then locks a new one."""
    with suppress(OSError):  # Windows refuses, and there filelock deletes it on release.
        path.unlink()
