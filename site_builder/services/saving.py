"""Saves files of content/: all or none, never over an unseen change, and with an undo."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from site_builder.editing.files import replace_file
from site_builder.language import _
from site_builder.loading.files import MARKDOWN, YAML, content_files
from site_builder.loading.releases import RELEASES
from site_builder.loading.text import read_bytes
from site_builder.model import limits
from site_builder.model.addresses import RESERVED, slug
from site_builder.model.file_names import is_ignored, works_on_windows
from site_builder.model.problems import NOWHERE, ContentError, Location, Problem, quoted
from site_builder.publishing.ownership import is_plain_path
from site_builder.services.errors import RequestError, bad_request
from site_builder.services.save_history import Save, SaveHistory, Versions

ABSENT = "absent"  # the hash of a file that does not exist
_LOCK_SECONDS = 20
_MAX_NAME_BYTES = 200  # leaves room for the name of the temporary file


def hash_of(data: bytes | None) -> str:
    return ABSENT if data is None else hashlib.sha256(data).hexdigest()


@dataclass(frozen=True)
class StoredFile:
    name: str  # such as content/tariffs/nord.yaml
    data: bytes | None  # None if there is no such file

    @property
    def hash(self) -> str:
        return hash_of(self.data)


@dataclass(frozen=True)
class Change:
    name: str
    seen: str  # the hash of the file as the user saw it; ABSENT for a new file
    data: bytes | None  # None removes the file


@dataclass(frozen=True)
class Conflict:
    name: str
    stored: bytes | None
    wanted: bytes | None


class ConflictError(ContentError):
    """Files have changed since the user saw them, so nothing was written."""

    def __init__(self, conflicts: Sequence[Conflict]) -> None:
        message = _("The file has been changed in the meantime, so nothing was written.")
        super().__init__(Problem(Location(conflict.name), message) for conflict in conflicts)
        self.conflicts = tuple(conflicts)


class ForbiddenFileError(RequestError):
    """A name leads out of content/ or into the archive, or would not work on every system."""


class ContentFiles:
    """The files of content/ without the archive. Names are relative to the project's folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.history = SaveHistory(folder / ".site-builder" / "saves")

    def read(self, name: str) -> StoredFile:
        path = self._path(name)
        return StoredFile(name, read_bytes(path, name) if path.exists() else None)

    def names(self) -> list[str]:
        """List the files that may be read and written."""
        found: list[str] = []
        for parent, folders, files in os.walk(self._folder / "content"):
            prefix = Path(parent).relative_to(self._folder).as_posix()
            folders[:] = [name for name in folders if self._allows(f"{prefix}/{name}")]
            found += filter(self._allows, (f"{prefix}/{name}" for name in files))
        return sorted(found)

    def by_id(self, kind: str) -> dict[str, str]:
        """Map the ids of "tariffs", "indices" or "pages" to their files, faulty or not."""
        return content_files(self._folder, kind, MARKDOWN if kind == "pages" else YAML, [])

    def unused_id(self, kind: str, title: str) -> str:
        """Make an id from any text, so that the new file has an address of its own."""
        taken = {*map(slug, self.by_id(kind)), *RESERVED}
        stem = slug(title)[:60].strip("-") or "neu"
        choices = (stem if number == 1 else f"{stem}-{number}" for number in range(1, 10_000))
        return next(name for name in choices if name not in taken and works_on_windows(name))

    def save(self, label: str, changes: Sequence[Change]) -> Save | None:
        """Write all changes or none. Return None if the files are as wanted already.

        `label` describes the save in the history. Raises ConflictError if a file is not as seen.
        """
        return self._save(label, changes, undoes=None)

    def undo(self, number: int) -> Save | None:
        """Put back what a save replaced. Raises ConflictError if that would undo a later change."""
        if (save := self.history.get(number)) is None:
            raise bad_request(_("There is no such save."))
        versions = self.history.versions(number)
        changes = [Change(file.name, hash_of(file.after), file.before) for file in versions]
        return self._save(save.label, changes, undoes=number)

    def recover(self) -> None:
        """Take back a save that a crash has cut short. Every save does this first, too."""
        if self.history.unfinished():
            with self._locked():
                self._roll_back()

    def _save(self, label: str, changes: Sequence[Change], undoes: int | None) -> Save | None:
        if len({self._path(change.name) for change in changes}) < len(changes):
            raise ValueError("a save names one file twice")
        for change in changes:
            if len(change.data or b"") > limits.FILE_BYTES:
                message = _(
                    "The file would be larger than {megabytes} MB, so nothing was written.",
                    megabytes=limits.FILE_BYTES // 1_000_000,
                )
                raise ContentError.at(Location(change.name), message)
        with self._locked():
            self._roll_back()
            stored = {change.name: self.read(change.name) for change in changes}
            # A form that is sent twice finds its own result, which is no conflict.
            needed = [change for change in changes if change.data != stored[change.name].data]
            if stale := [change for change in needed if change.seen != stored[change.name].hash]:
                raise ConflictError([Conflict(c.name, stored[c.name].data, c.data) for c in stale])
            if not needed:
                return None
            versions = [Versions(c.name, stored[c.name].data, c.data) for c in needed]
            save = self.history.begin(label, versions, undoes)
            try:
                for file in versions:
                    self._write(file.name, file.before, file.after)
                self.history.finish(save)
            except BaseException:
                self._roll_back()
                raise
            return save

    def _write(self, name: str, old: bytes | None, new: bytes | None) -> None:
        path = self._path(name)
        if new is None:
            (self._folder / name).unlink()  # a link goes, and its target stays
        else:
            replace_file(path, name, old, new)

    def _roll_back(self) -> None:
        for file in self.history.unfinished():
            if self._allows(file.name) and self.read(file.name).data == file.after:
                self._write(file.name, file.after, file.before)
        self.history.discard_unfinished()

    @contextmanager
    def _locked(self) -> Iterator[None]:
        self.history.folder.mkdir(parents=True, exist_ok=True)
        try:
            with FileLock(self.history.folder / "lock", timeout=_LOCK_SECONDS):
                yield
        except Timeout:
            message = _("Another save is still running, so nothing was written.")
            raise ContentError.at(NOWHERE, message, _("Try again.")) from None

    def _path(self, name: str) -> Path:
        if not self._allows(name) or (self._folder / name).is_dir():
            message = _("{name} is not among the files that can be edited.", name=quoted(name))
            raise ForbiddenFileError([Problem(NOWHERE, message)])
        return Path(os.path.realpath(self._folder / name))

    def _allows(self, name: str) -> bool:
        if not (name.startswith("content/") and name.isprintable() and is_plain_path(name)):
            return False
        too_long = any(len(part.encode()) > _MAX_NAME_BYTES for part in name.split("/"))
        if too_long or is_ignored(name) or not works_on_windows(name):
            return False
        # Links and the short names of Windows are resolved. Many file systems ignore case.
        target, content, archive = (
            Path(os.path.realpath(self._folder / path)) for path in (name, "content", RELEASES)
        )
        in_archive = Path(str(target).casefold()).is_relative_to(str(archive).casefold())
        return target.is_relative_to(content) and not in_archive and not target.is_symlink()
