"""Keeps each save with its files before and after, as one ZIP file.

A save is recorded under the name `unfinished` before any content is written, and gets its number
afterwards. So after a crash that file says what has to be taken back.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from site_builder.editing.files import write_durably
from site_builder.editing.renaming import rename

_DAMAGE = (OSError, BadZipFile, LookupError, ValueError, TypeError)


@dataclass(frozen=True)
class Save:
    number: int
    time: datetime
    label: str
    files: tuple[str, ...]
    undoes: int | None = None  # the number of the save that this one took back


@dataclass(frozen=True)
class Versions:
    """A file before and after a save. None means that it does not exist."""

    name: str
    before: bytes | None
    after: bytes | None


class SaveHistory:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._unfinished = folder / "unfinished.zip"

    def newest_first(self, before: int | None = None) -> Iterator[Save]:
        numbers = (number for number in self._numbers() if before is None or number < before)
        return filter(None, map(self.get, sorted(numbers, reverse=True)))

    def get(self, number: int) -> Save | None:
        """Return the save, or None if its record is missing or damaged."""
        try:
            with ZipFile(self._path(number)) as record:
                facts = json.loads(record.read("save.json"))
            time = datetime.fromisoformat(facts["time"])
            return Save(number, time, facts["label"], tuple(facts["files"]), facts["undoes"])
        except _DAMAGE:
            return None

    def is_reversal(self, save: Save) -> bool:
        """Whether the save took back what its label says, and did not restore it."""
        undone = self.get(save.undoes) if save.undoes and save.undoes < save.number else None
        return save.undoes is not None and not (undone and self.is_reversal(undone))

    def versions(self, number: int) -> list[Versions]:
        return _read_versions(self._path(number))

    def begin(self, label: str, files: Sequence[Versions], undoes: int | None) -> Save:
        time, names = datetime.now().astimezone(), tuple(file.name for file in files)
        facts = {"time": time.isoformat(), "label": label, "files": names, "undoes": undoes}
        with ZipFile(data := BytesIO(), "w", ZIP_DEFLATED) as record:
            record.writestr("save.json", json.dumps(facts))
            for file in files:
                for side, content in (("before", file.before), ("after", file.after)):
                    if content is not None:
                        record.writestr(f"{side}/{file.name}", content)
        write_durably(self._unfinished, data.getvalue())
        return Save(max(self._numbers(), default=0) + 1, time, label, names, undoes)

    def finish(self, save: Save) -> None:
        rename(self._unfinished, self._path(save.number))

    def unfinished(self) -> list[Versions]:
        """Return the files of a save that was cut short. If its record was, it wrote none."""
        try:
            return _read_versions(self._unfinished)
        except (FileNotFoundError, NotADirectoryError, BadZipFile):
            return []

    def discard_unfinished(self) -> None:
        self._unfinished.unlink(missing_ok=True)

    def _path(self, number: int) -> Path:
        return self.folder / f"{number:06}.zip"

    def _numbers(self) -> list[int]:
        return [int(path.stem) for path in self.folder.glob("*.zip") if path.stem.isdecimal()]


def _read_versions(path: Path) -> list[Versions]:
    with ZipFile(path) as record:
        stored = {name: record.read(name) for name in record.namelist()}
    return [
        Versions(name, stored.get(f"before/{name}"), stored.get(f"after/{name}"))
        for name in json.loads(stored["save.json"])["files"]
    ]
