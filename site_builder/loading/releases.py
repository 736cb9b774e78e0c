"""Where released sheets lie: content/releases/<tariff>/<date>/v<N>. `releasing` opens them."""

import re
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
