"""All releases of one tariff, and whether any is altered or missing."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from site_builder.loading import releases
from site_builder.loading.releases import archive_name, read_version_name, version_name
from site_builder.model.addresses import slug
from site_builder.model.problems import ContentError, Location, Problem
from site_builder.releasing.manifest import MANIFEST
from site_builder.releasing.version import RESTORE, Version, open_version

# Lists each version from outside its folder, so that deleting the newest is noticed too.
REGISTER = "register.txt"

# The versions of each released sheet, oldest first.
Releases = dict[date, list[Version]]


@dataclass(frozen=True)
class Archive:
    sound: Releases
    problems: list[tuple[date | None, Problem]]


def archived_tariffs(project: Path) -> list[str]:
    """By their addresses."""
    return releases.subfolders(project / releases.RELEASES)


def sound_releases(project: Path, tariff_id: str) -> Releases:
    """Raises ContentError if any of the tariff's is altered, incomplete or missing."""
    archive = examine(project, tariff_id)
    if archive.problems:
        raise ContentError(problem for _, problem in archive.problems)
    return archive.sound


def examine(project: Path, tariff_id: str) -> Archive:
    folder, archive = archive_name(tariff_id), Archive({}, [])
    if tariff_id != slug(tariff_id) and tariff_id in archived_tariffs(project):
        archive.problems.append((None, _stray(f"{releases.RELEASES}/{tariff_id}")))
    registered = read_register(project, tariff_id)
    newest: dict[date, int] = {}
    for name in dict.fromkeys([*releases.version_folders(project, tariff_id), *registered]):
        if found := read_version_name(name):
            newest[found[0]] = max(found[1], newest.get(found[0], 0))
        else:
            archive.problems.append((None, _stray(f"{folder}/{name}")))
    for stand, count in sorted(newest.items()):
        try:
            archive.sound[stand] = _chain(project, tariff_id, stand, count, registered)
        except ContentError as error:
            archive.problems.extend((stand, problem) for problem in error.problems)
    return archive


def read_register(project: Path, tariff_id: str) -> dict[str, str]:
    """The seal of each version. One that is not listed yet is valid: it is entered second."""
    path = project / archive_name(tariff_id) / REGISTER
    text = path.read_text("utf-8-sig", errors="replace") if path.is_file() else ""
    lines = (line.strip().partition(" ") for line in text.splitlines())
    return {name: seal.strip() for name, _, seal in lines if read_version_name(name)}


def _chain(
    project: Path, tariff_id: str, stand: date, count: int, registered: dict[str, str]
) -> list[Version]:
    versions: list[Version] = []
    problems: list[Problem] = []
    for number in range(1, count + 1):
        short = version_name(stand, number)
        name = f"{archive_name(tariff_id)}/{short}"
        if not (project / name).is_dir():
            message = f"Version {number} of the released sheet of {stand} is missing."
            problems.append(Problem(Location(name), message, RESTORE))
            continue
        try:
            version = open_version(project, name)
        except ContentError as error:
            problems += error.problems
            continue
        stated, fault = version.manifest, ""
        own = f"{archive_name(stated.tariff)}/{version_name(stated.stand, stated.version)}"
        if own != name:
            fault = f"This release has been moved or copied: it belongs in {own}."
        elif registered.get(short, version.seal) != version.seal:
            fault = f"This is not the release that {REGISTER} lists: one of them has been altered."
        elif not problems and stated.replaces != (versions[-1].seal if versions else None):
            fault = "This release corrects another version than the one that now lies before it."
        if fault:
            problems.append(Problem(Location(f"{name}/{MANIFEST}"), fault, RESTORE))
        versions.append(version)
    if problems:
        raise ContentError(problems)
    return versions


def _stray(name: str) -> Problem:
    return Problem(
        Location(name),
        "This folder was not made by 'site-builder release', or has been renamed.",
        f"Give it its old name, or move it out of {releases.RELEASES}.",
    )
