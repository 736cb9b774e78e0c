"""Reads all releases of one tariff, and checks that none is altered or missing."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from site_builder.language import _
from site_builder.loading import releases
from site_builder.loading.releases import archive_name, read_version_name, version_name
from site_builder.model.addresses import slug
from site_builder.model.problems import ContentError, Location, Problem
from site_builder.releasing.manifest import MANIFEST
from site_builder.releasing.version import RESTORE, Version, open_version

# Lists all versions of a tariff. Without it, nobody would notice that the newest was deleted.
REGISTER = "register.txt"

# The versions of each released sheet, oldest first.
Releases = dict[date, list[Version]]


@dataclass(frozen=True)
class Archive:
    intact: Releases
    problems: list[tuple[date | None, Problem]]  # each with the date of its sheet, if known


def archived_tariffs(project: Path) -> list[str]:
    """Return the address (slug) of each tariff that has a folder in the archive."""
    return releases.subfolders(project / releases.RELEASES)


def sound_releases(project: Path, tariff_id: str) -> Releases:
    """Return the tariff's releases. Raises ContentError if any is altered or missing."""
    archive = read_archive(project, tariff_id)
    if archive.problems:
        raise ContentError(problem for _, problem in archive.problems)
    return archive.intact


def read_archive(project: Path, tariff_id: str) -> Archive:
    """Return the intact releases of a tariff, and the problems of the others."""
    folder, archive = archive_name(tariff_id), Archive({}, [])
    if tariff_id != slug(tariff_id) and tariff_id in archived_tariffs(project):
        archive.problems.append((None, _unknown_folder(f"{releases.RELEASES}/{tariff_id}")))
    registered = read_register(project, tariff_id)
    newest: dict[date, int] = {}
    for name in dict.fromkeys([*releases.version_folders(project, tariff_id), *registered]):
        if parsed := read_version_name(name):
            stand, number = parsed
            newest[stand] = max(number, newest.get(stand, 0))
        else:
            archive.problems.append((None, _unknown_folder(f"{folder}/{name}")))
    for stand, count in sorted(newest.items()):
        try:
            archive.intact[stand] = _open_versions(project, tariff_id, stand, count, registered)
        except ContentError as error:
            archive.problems.extend((stand, problem) for problem in error.problems)
    return archive


def read_register(project: Path, tariff_id: str) -> dict[str, str]:
    """Return the manifest checksum of each registered version.

    A version that is not listed is still valid, as the register is written after its folder.
    """
    path = project / archive_name(tariff_id) / REGISTER
    text = path.read_text("utf-8-sig", errors="replace") if path.is_file() else ""
    lines = (line.strip().partition(" ") for line in text.splitlines())
    return {name: checksum.strip() for name, _, checksum in lines if read_version_name(name)}


def _open_versions(
    project: Path, tariff_id: str, stand: date, count: int, registered: dict[str, str]
) -> list[Version]:
    """Open versions 1 to `count` of a sheet, and check that each corrects the one before."""
    versions: list[Version] = []
    problems: list[Problem] = []
    for number in range(1, count + 1):
        key = version_name(stand, number)
        name = f"{archive_name(tariff_id)}/{key}"
        if not (project / name).is_dir():
            message = _(
                "Version {number} of the released sheet of {stand} is missing.",
                number=number,
                stand=stand,
            )
            problems.append(Problem(Location(name), message, _(RESTORE)))
            continue
        try:
            version = open_version(project, name)
        except ContentError as error:
            problems += error.problems
            continue
        manifest, fault = version.manifest, ""
        expected = (
            f"{archive_name(manifest.tariff)}/{version_name(manifest.stand, manifest.version)}"
        )
        if expected != name:
            fault = _(
                "This release has been moved or copied: it belongs in {expected}.",
                expected=expected,
            )
        elif registered.get(key, version.checksum) != version.checksum:
            fault = _(
                "This is not the release that {register} lists: one of them has been altered.",
                register=REGISTER,
            )
        elif not problems and manifest.replaces != (versions[-1].checksum if versions else None):
            fault = _("This release corrects another version than the one that now lies before it.")
        if fault:
            problems.append(Problem(Location(f"{name}/{MANIFEST}"), fault, _(RESTORE)))
        versions.append(version)
    if problems:
        raise ContentError(problems)
    return versions


def _unknown_folder(name: str) -> Problem:
    return Problem(
        Location(name),
        _("This folder was not made by a release, or has been renamed."),
        _("Give it its old name, or move it out of {releases}.", releases=releases.RELEASES),
    )
