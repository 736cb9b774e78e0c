"""Notices when a file in content/, templates/ or static/ is saved, renamed or removed."""

import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import watchfiles

from site_builder.model.file_names import is_ignored
from site_builder.publishing.ownership import SOURCE_FOLDERS

# An editor saves in several steps, and steps this close together count as one change.
_QUIET_MS = 25
_TICK_MS = 200


def changes(project: Path) -> Iterator[set[str]]:
    """Yield the source folders that have changed, and an empty set now and then if none has.

    The first set names them all, and comes once watching has begun, so that no save is missed.
    The project folder itself is not watched: it may hold a virtual environment and a large site.
    """
    polling = None
    while True:
        try:
            yield from _watch_until_a_folder_is_replaced(project, polling)
        except FileNotFoundError:
            time.sleep(_TICK_MS / 1000)
        except (OSError, RuntimeError):
            if polling:
                raise
            polling = True  # the system allows no more watches


def _source_folders(project: Path) -> dict[Path, tuple[str, int]]:
    found = {}
    for name in SOURCE_FOLDERS:
        with suppress(OSError):
            found[(project / name).resolve()] = (name, (project / name).stat().st_ino)
    return found


def _watch_until_a_folder_is_replaced(project: Path, polling: bool | None) -> Iterator[set[str]]:
    folders, changed = _source_folders(project), set(SOURCE_FOLDERS)
    for events in watchfiles.watch(
        *folders,
        watch_filter=None,
        debounce=500,
        step=_QUIET_MS,
        rust_timeout=_TICK_MS,
        yield_on_timeout=True,
        force_polling=polling,
        ignore_permission_denied=True,
    ):
        paths = {Path(path) for _, path in events}
        removed = {Path(path) for change, path in events if change is watchfiles.Change.deleted}
        if _source_folders(project) != folders or not removed.isdisjoint(folders):
            return
        for folder, (name, _) in folders.items():
            inside = (path.relative_to(folder) for path in paths if path.is_relative_to(folder))
            if not all(is_ignored("/".join(path.parts)) for path in inside):
                changed.add(name)
        yield changed
        changed = set()
