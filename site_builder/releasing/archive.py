"""Reads all releases of one tariff, and checks that none is altered or missing."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from site_builder.language import _
from site_builder.loading import releases
from site_builder.loading.releases import (
    archive_name,
    read_record_name,
    version_name,
    withdrawal_name,
)
from site_builder.model.addresses import slug
from site_builder.model.problems import ContentError, Location, Problem
from site_builder.pricing.figures import Figures
from site_builder.pricing.released import ReleasedSheets
from site_builder.releasing.manifest import MANIFEST, Withdrawal
from site_builder.releasing.register import REGISTER, Register, branch_conflict, read_register
from site_builder.releasing.version import RESTORE, Version, open_manifest, open_version

# The versions of each released sheet, oldest first. Withdrawn ones are among them.
Releases = dict[date, list[Version]]


@dataclass(frozen=True)
class Archive:
    intact: Releases
    problems: list[tuple[date | None, Problem]]  # each with the date of its sheet, if known


class _FiguresByDate(Mapping[date, Figures]):
    """Released figures, read on demand as thousands would fill the memory."""

    def __init__(self, latest: Mapping[date, Version]) -> None:
        self._latest = latest

    def __getitem__(self, stand: date) -> Figures:
        return self._latest[stand].figures()

    def __contains__(self, stand: object) -> bool:
        return stand in self._latest

    def __iter__(self) -> Iterator[date]:
        return iter(self._latest)

    def __len__(self) -> int:
        return len(self._latest)


def standing(found: Releases) -> dict[date, Version]:
    """Return the latest version of each sheet that is not withdrawn."""
    return {stand: versions[-1] for stand, versions in found.items() if not versions[-1].withdrawal}


def released_sheets(found: Releases, required: bool) -> ReleasedSheets:
    """Return the releases in the form that pricing and the checks take."""
    latest = standing(found)
    return ReleasedSheets(_FiguresByDate(latest), found.keys() - latest.keys(), required)


def sound_releases(project: Path, *names: str) -> Releases:
    """Return the releases under all of a tariff's names. Raises ContentError for any damage."""
    archive = read_archive(project, *names)
    if archive.problems:
        raise ContentError(problem for _, problem in archive.problems)
    return archive.intact


def read_archive(project: Path, *names: str) -> Archive:
    """Return the intact releases under all of a tariff's names, and the problems of the others."""
    intact: Releases = {}
    problems: list[tuple[date | None, Problem]] = []
    for name in names:
        archive = _read_folder(project, name)
        problems += archive.problems
        for stand, versions in archive.intact.items():
            if stand not in intact or intact[stand][-1].withdrawal:
                intact[stand] = versions
            elif not versions[-1].withdrawal:
                problems.append((stand, _released_under_two_names(intact[stand][-1], versions[-1])))
    return Archive(dict(sorted(intact.items())), problems)


def _read_folder(project: Path, tariff_id: str) -> Archive:
    folder, archive = archive_name(tariff_id), Archive({}, [])
    if tariff_id != slug(tariff_id) and tariff_id in releases.archived_tariffs(project):
        archive.problems.append((None, _unknown_folder(f"{releases.RELEASES}/{tariff_id}")))
    register = read_register(project, tariff_id)
    newest: dict[date, int] = {}
    for name in dict.fromkeys([*releases.version_folders(project, tariff_id), *register]):
        if parsed := read_record_name(name):
            stand, number = parsed
            newest[stand] = max(number, newest.get(stand, 0))
        else:
            archive.problems.append((None, _unknown_folder(f"{folder}/{name}")))
    for stand, count in sorted(newest.items()):
        try:
            archive.intact[stand] = _open_versions(project, tariff_id, stand, count, register)
        except ContentError as error:
            conflict = branch_conflict(project, tariff_id, stand, register)
            archive.problems.extend(
                (stand, p) for p in ([conflict] if conflict else error.problems)
            )
    return archive


def _open_versions(
    project: Path, tariff_id: str, stand: date, count: int, register: Register
) -> list[Version]:
    """Open versions 1 to `count` of a sheet, and check that each follows the one before."""
    versions: list[Version] = []
    problems: list[Problem] = []
    for number in range(1, count + 1):
        key = version_name(stand, number)
        name = f"{archive_name(tariff_id)}/{key}"
        try:
            if not (project / name).is_dir():
                message = _(
                    "Version {number} of the released sheet of {stand} is missing.",
                    number=number,
                    stand=stand,
                )
                raise ContentError.at(Location(name), message, _(RESTORE))
            version = open_version(project, name)
            manifest = version.manifest
            own = (
                f"{archive_name(manifest.tariff)}/{version_name(manifest.stand, manifest.version)}"
            )
            if own != name:
                raise _damage(
                    name,
                    _("This release has been moved or copied: it belongs in {folder}.", folder=own),
                )
            _require_registered(name, version.checksum, register.get(key, {}))
            if not problems:
                _require_succession(versions[-1] if versions else None, version)
            versions.append(_with_withdrawal(version, register))
        except ContentError as error:
            problems += error.problems
    if problems:
        raise ContentError(problems)
    return versions


def _require_registered(name: str, checksum: str, listed: Mapping[str, int]) -> None:
    if listed.keys() - {checksum}:
        raise _damage(
            name,
            _(
                "This is not the release that {register} lists: one of them has been altered.",
                register=REGISTER,
            ),
        )


def _require_succession(before: Version | None, version: Version) -> None:
    manifest = version.manifest
    if manifest.replaces != (before and before.checksum):
        message = _("This release corrects another version than the one that now lies before it.")
        raise _damage(version.name, message)
    if before and before.withdrawal and not manifest.after_withdrawal:
        key = withdrawal_name(manifest.stand, before.manifest.version)
        raise ContentError.at(
            Location(f"{version.name}/{MANIFEST}"),
            _(
                "The sheet of {stand} was both corrected and withdrawn, probably on two git "
                "branches.",
                stand=manifest.stand,
            ),
            _(
                "If the correction is to stand, delete the folder {folder} and its line in "
                "{register}. If not, do the same, and then withdraw the corrected version.",
                folder=key,
                register=REGISTER,
            ),
        )
    if manifest.after_withdrawal != (before and before.withdrawal_checksum):
        raise _damage(
            version.name, _("This release follows a withdrawal that is missing or altered.")
        )


def _with_withdrawal(version: Version, register: Register) -> Version:
    stand, number = version.manifest.stand, version.manifest.version
    key = withdrawal_name(stand, number)
    name = f"{archive_name(version.manifest.tariff)}/{key}"
    if not (version.project / name).is_dir():
        if key in register:
            message = _(
                "The withdrawal of version {number} of the sheet of {stand} is missing.",
                number=number,
                stand=stand,
            )
            raise ContentError.at(Location(name), message, _(RESTORE))
        return version
    withdrawal, checksum = open_manifest(Withdrawal, version.project, name)
    if withdrawal.withdraws != version.checksum:
        raise _damage(
            name, _("This withdrawal has been moved or copied: it is for another release.")
        )
    _require_registered(name, checksum, register.get(key, {}))
    return replace(version, withdrawal=withdrawal, withdrawal_checksum=checksum)


def _damage(name: str, message: str) -> ContentError:
    return ContentError.at(Location(f"{name}/{MANIFEST}"), message, _(RESTORE))


def _released_under_two_names(one: Version, other: Version) -> Problem:
    return Problem(
        Location(one.name),
        _(
            "The sheet of {stand} was also released as {folder}, and 'formerly' makes the "
            "two one tariff.",
            stand=one.manifest.stand,
            folder=other.name,
        ),
        _("Take 'formerly' out, withdraw the release that is not to stand, and put it back."),
    )


def _unknown_folder(name: str) -> Problem:
    return Problem(
        Location(name),
        _("This folder was not made by a release, or has been renamed."),
        _("Give it its old name, or move it out of {folder}.", folder=releases.RELEASES),
    )
