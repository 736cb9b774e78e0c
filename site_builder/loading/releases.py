"""Finds the folders of released sheets: content/releases/<tariff>/<date>/v<N>."""

import os
import re
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from site_builder.model.addresses import slug
from site_builder.model.file_names import is_ignored

RELEASES = "content/releases"


def archive_name(tariff_id: str) -> str:
    """Return a tariff's archive folder. It uses the address, which suits every file system."""
    return f"{RELEASES}/{slug(tariff_id)}"


def version_name(stand: date, number: int) -> str:
    return f"{stand}/v{number}"


def withdrawal_name(stand: date, number: int) -> str:
    return f"{stand}/withdrawn-v{number}"


def read_record_name(name: str) -> tuple[date, int] | None:
    """Return the date and the version number in the name of a version or of a withdrawal."""
    match = re.fullmatch(r"(\d{4}-\d\d-\d\d)/(?:withdrawn-)?v([1-9]\d{0,2})", name, re.ASCII)
    try:
        return (date.fromisoformat(match[1]), int(match[2])) if match else None
    except ValueError:
        return None


def subfolders(folder: Path) -> list[str]:
    """List subfolders, except those of git, a file server or an editor."""
    paths = folder.iterdir() if folder.is_dir() else ()
    return sorted(path.name for path in paths if path.is_dir() and not is_ignored(path.name))


def version_folders(project: Path, tariff_id: str) -> list[str]:
    """List the folders two levels into a tariff's archive, normally named `<date>/v<N>`."""
    archive = project / archive_name(tariff_id)
    return [f"{day}/{name}" for day in subfolders(archive) for name in subfolders(archive / day)]


def archived_tariffs(project: Path) -> list[str]:
    """Return the address (slug) of each tariff that has a folder in the archive."""
    return subfolders(project / RELEASES)


def archive_state(project: Path, tariff_id: str = "") -> bytes:
    """Return bytes that change with any file in the tariff's archive, or in all archives."""
    folders = (project / RELEASES / name for name in dict.fromkeys((slug(tariff_id), tariff_id)))
    lines = (line for folder in folders if folder.is_dir() for line in _file_states(str(folder)))
    return "\n".join(lines).encode(errors="replace")


def _file_states(folder: str) -> Iterator[str]:
    with os.scandir(folder) as listing:
        entries = sorted(listing, key=lambda entry: entry.name)
    for entry in entries:
        if entry.is_file():
            # Unlike the time of modification, ctime cannot be set back.
            status = entry.stat()
            yield f"{entry.name} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
        elif entry.is_dir() and entry.path.count(os.sep) < 64:  # a link may lead in a circle
            yield f"{entry.name}/"
            yield from _file_states(entry.path)
            yield ".."
