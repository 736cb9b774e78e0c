"""The output folder, which changes over as a whole and only when the build has succeeded."""

import errno
import io
import os
import stat
import unicodedata
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import Self

from site_builder.model.problems import NOWHERE, ContentError, Location, quoted
from site_builder.publishing import swap
from site_builder.publishing.lock import BusyError, locked_folder
from site_builder.publishing.ownership import (
    MARKER,
    check_place,
    files_we_wrote,
    is_plain_path,
    marker_bytes,
)

WAIT_SECONDS = 10.0


class OutputFolder:
    """A context manager. Files that differ from the last site wait in a folder beside it.

    Afterwards `paths` holds all files of the site, `changed` those that were written anew, and
    `removed` those of the last site that are gone.
    """

    def __init__(self, out: Path, project: Path) -> None:
        self.folder = Path(os.path.realpath(out))
        check_place(self.folder, project.resolve())
        self.paths: set[str] = set()
        self.changed: list[str] = []
        self.removed: list[str] = []
        self._work = self.folder.with_name(f".{self.folder.name}.site-builder-work")
        self._staged = self._work / "new"
        self._spellings = {MARKER: MARKER}

    def __enter__(self) -> Self:
        with self._explained(self.folder.parent), ExitStack() as stack:
            stack.enter_context(locked_folder(self._work, WAIT_SECONDS))
            swap.recover(self.folder, self._work)
            self._tidy()
            stack.callback(self._tidy)
            self._previous = files_we_wrote(self.folder)
            self._staged.mkdir()
            self._release = stack.pop_all()
        return self

    def write(self, path: str, data: bytes) -> None:
        """`path` is relative to the site, with forward slashes."""
        self._claim(path)
        self.paths.add(path)
        if (self._previous is None or path in self._previous) and self._holds(path, data):
            return
        self._stage(path, data)
        self.changed.append(path)

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        with self._release, self._explained():
            if kind is None:
                self._commit()

    def _claim(self, path: str) -> None:
        """Many servers and PCs ignore case, so two spellings of a name would become one file."""
        if not is_plain_path(path):
            raise ContentError.at(
                NOWHERE, f"{quoted(path)} cannot be a file of the site.", "Rename its source."
            )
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
                    f"Two parts of the site have the same address: {quoted(spelling)} and "
                    f"{quoted(other)} (upper and lower case count as the same).",
                    "Rename one of the pages, tariffs or static files that they come from.",
                )
            name = name.rpartition("/")[0]

    def _holds(self, path: str, data: bytes) -> bool:
        name = f"{self.folder}/{path}"  # Making a Path costs as much as reading the file.
        try:
            status = os.lstat(name)
            if not stat.S_ISREG(status.st_mode) or status.st_size != len(data):
                return False
            with io.FileIO(name) as file:
                return file.readall() == data
        except OSError:
            return False

    def _stage(self, path: str, data: bytes) -> None:
        file = self._staged / path
        with self._explained(self.folder / path):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(data)

    def _commit(self) -> None:
        for path in self.paths.difference(self.changed):
            if not os.path.lexists(f"{self.folder}/{path}"):
                raise self._problem(path, "This file was deleted during the build.", "Build again.")
        self.removed = sorted((self._previous or frozenset()) - self.paths)
        marker = marker_bytes(self.paths)
        if not self.changed and self._holds(MARKER, marker):
            return
        self._stage(MARKER, marker)
        if self.folder.exists():
            swap.change_over(self.folder, self._work, self._apply)
        else:
            self._staged.rename(self.folder)

    def _apply(self, root: Path) -> None:
        for path in self.removed:
            parents = [root / parent for parent in PurePosixPath(path).parents[:-1]]
            # Behind a link lie someone else's files.
            if not any(map(Path.is_symlink, parents)) and not (root / path).is_dir():
                with suppress(FileNotFoundError, NotADirectoryError):
                    (root / path).unlink()
                with suppress(OSError):
                    for parent in parents:
                        parent.rmdir()
        for path in [*self.changed, MARKER]:
            self._make_room(root, path)
            swap.link_or_copy(self._staged / path, root / path)

    def _make_room(self, root: Path, path: str) -> None:
        for parent in reversed(PurePosixPath(path).parents[:-1]):
            folder = root / parent
            if not os.path.lexists(folder):
                folder.mkdir()
            elif not stat.S_ISDIR(folder.lstat().st_mode):
                raise self._in_the_way(str(parent))
        file = root / path
        if not os.path.lexists(file):
            return
        ours = self._previous is None or path in self._previous or path == MARKER
        if stat.S_ISDIR(file.lstat().st_mode) or not (
            ours or self._holds(path, (self._staged / path).read_bytes())
        ):
            raise self._in_the_way(path)
        file.unlink()

    def _tidy(self) -> None:
        swap.remove_tree(self._staged)
        if not (self._work / swap.ASIDE).exists():
            swap.remove_tree(self._work / swap.TWIN)

    def _in_the_way(self, path: str) -> ContentError:
        return self._problem(
            path,
            "site-builder did not write this, and the site now needs its name.",
            "Move it away and build again. Files of your own are best kept in static/.",
        )

    def _problem(self, path: str, message: str, cure: str) -> ContentError:
        return ContentError.at(Location(str(self.folder / path)), message, cure)

    @contextmanager
    def _explained(self, place: Path | None = None) -> Iterator[None]:
        try:
            yield
        except BusyError:
            raise self._problem(
                "", "Another build is writing to this folder.", "Let it finish, then build again."
            ) from None
        except OSError as error:
            full = error.errno in (errno.ENOSPC, errno.EDQUOT)
            raise ContentError.at(
                Location(str(place or error.filename or self.folder)),
                f"The site cannot be written ({error.strerror or error}), and was not changed.",
                "Make room on the disk, and build again."
                if full
                else "Check that no other program has this open, and that you may write to the "
                "output folder and to the folder that holds it.",
            ) from error
