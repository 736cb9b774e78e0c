"""Where released sheets lie: content/releases/<tariff>/<date>/v<N>. `releasing` opens them."""

import os
import re
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from site_builder.model.addresses import slug

RELEASES = "content/releases"


def archive_name(tariff_id: str) -> str:
    """By the tariff's address, which is safe on every file system and which customers know."""
    return f"{RELEASES}/{slug(tariff_id)}"


def version_name(stand: date, number: int) -> str:
    return f"{stand}/v{number}"


def read_version_name(name: str) -> tuple[date, int] | None:
    match = re.fullmatch(r"(\d{4}-\d\d-\d\d)/v([1-9]\d{0,2})", name, re.ASCII)
    try:
        return (date.fromisoformat(match[1]), int(match[2])) if match else None
    except ValueError:
        return None


def subfolders(folder: Path) -> list[str]:
    """Without hidden ones, which belong to git, a file server or an editor."""
    paths = folder.iterdir() if folder.is_dir() else ()
    return sorted(p.name for p in paths if p.is_dir() and not p.name.startswith((".", "@")))


def version_folders(project: Path, tariff_id: str) -> list[str]:
    """As `<date>/v<N>`, unless someone has put other folders there."""
    archive = project / archive_name(tariff_id)
    return [f"{day}/{name}" for day in subfolders(archive) for name in subfolders(archive / day)]


def released_dates(project: Path, tariff_id: str) -> set[date]:
    return {each[0] for each in map(read_version_name, version_folders(project, tariff_id)) if each}


def archive_state(project: Path, tariff_id: str = "") -> bytes:
    """Differs once a file of the tariff's archive, or of any, is written, added or removed."""
    folders = (project / RELEASES / name for name in dict.fromkeys((slug(tariff_id), tariff_id)))
    lines = (line for folder in folders if folder.is_dir() for line in _states(str(folder)))
    return "\n".join(lines).encode(errors="replace")


def _states(folder: str) -> Iterator[str]:
    with os.scandir(folder) as listing:
        entries = sorted(listing, key=lambda entry: entry.name)
    for entry in entries:
        if entry.is_file():
            # Unlike the time of modification, ctime cannot be set back.
            status = entry.stat()
            yield f"{entry.name} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
        elif entry.is_dir() and entry.path.count(os.sep) < 64:  # a link may lead in a circle
            yield f"{entry.name}/"
            yield from _states(entry.path)
            yield ".."
