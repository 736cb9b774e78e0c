"""Adds a version or a withdrawal to the archive: it is written aside, then renamed into place."""

import shutil
from collections.abc import Mapping
from contextlib import suppress
from itertools import chain
from pathlib import Path, PurePosixPath

from filelock import FileLock, Timeout

from site_builder.editing.files import write_durably
from site_builder.editing.renaming import rename
from site_builder.language import _
from site_builder.loading.releases import RELEASES, archive_name, version_name, withdrawal_name
from site_builder.model.problems import ContentError, Location
from site_builder.releasing.archive import sound_releases
from site_builder.releasing.manifest import (
    MANIFEST,
    MANIFEST_CHECKSUM,
    Manifest,
    Withdrawal,
    checksum,
    checksum_line,
)
from site_builder.releasing.register import REGISTER, register_text
from site_builder.releasing.stored import to_json

_ATTRIBUTES_FILE = f"{RELEASES}/.gitattributes"
_ATTRIBUTES = (
    b"# Releases have checksums, so git must not convert their line ends.\n"
    b"* -text\n"
    b"*.pdf binary\n"
    b"register.txt merge=union\n"
)
_LOCK_SECONDS = 60


def store(project: Path, manifest: Manifest | Withdrawal, files: Mapping[str, bytes]) -> str:
    """Store the files and return their folder. Raises ContentError if another run was faster."""
    work = _work_folder(project)
    try:
        with FileLock(work / "lock", timeout=_LOCK_SECONDS):
            staging = work / "unfinished"
            shutil.rmtree(staging, ignore_errors=True)  # left over if a run was killed
            try:
                return _store(project, staging, manifest, files)
            finally:
                shutil.rmtree(staging, ignore_errors=True)
    except Timeout:
        message = _("Another release is still being stored, so this one was not.")
        raise ContentError.at(
            Location(RELEASES), message, _("Try again when it is done.")
        ) from None


def _store(
    project: Path, staging: Path, manifest: Manifest | Withdrawal, files: Mapping[str, bytes]
) -> str:
    if isinstance(manifest, Withdrawal):
        own = withdrawal_name(manifest.stand, manifest.version)
        expected: tuple[str | None, str | None] = (manifest.withdraws, None)
    else:
        own = version_name(manifest.stand, manifest.version)
        expected = (manifest.replaces, manifest.after_withdrawal)
    archive = archive_name(manifest.tariff)
    name, register = f"{archive}/{own}", f"{archive}/{REGISTER}"
    known = sound_releases(project, manifest.tariff)
    latest = known[manifest.stand][-1] if manifest.stand in known else None
    if expected != (latest and latest.checksum, latest and latest.withdrawal_checksum):
        if latest and latest.withdrawal:
            message = _(
                "This sheet has been withdrawn by another run meanwhile, so nothing was stored."
            )
            raise ContentError.at(
                Location(name), message, _("Read its reason before you try again.")
            )
        raise ContentError.at(
            Location(name),
            _("This sheet has been released by another run meanwhile, so nothing was stored."),
            _("Look at that release, and see whether it needs a correction."),
            needs="correction",
            tariff=manifest.tariff,
            date=str(manifest.stand),
        )
    manifest_json = to_json(manifest)
    checksums = {own: checksum(manifest_json)}
    for version in chain(*known.values()):
        key = (version.manifest.stand, version.manifest.version)
        checksums[version_name(*key)] = version.checksum
        if version.withdrawal_checksum:
            checksums[withdrawal_name(*key)] = version.withdrawal_checksum
    for file, data in {
        **files,
        MANIFEST: manifest_json,
        MANIFEST_CHECKSUM: checksum_line(manifest_json),
    }.items():
        write_durably(staging / name / file, data)
    write_durably(staging / register, register_text(checksums))
    write_durably(staging / _ATTRIBUTES_FILE, _ATTRIBUTES)

    # Rename the outermost new folder, so that an interrupted run leaves no empty folder behind.
    path = PurePosixPath(name)
    new = next(part for part in (*reversed(path.parents), path) if not (project / part).exists())
    rename(staging / new, project / new)
    with suppress(OSError):  # The release is valid without these two; the next one writes them.
        if not (project / _ATTRIBUTES_FILE).exists():
            rename(staging / _ATTRIBUTES_FILE, project / _ATTRIBUTES_FILE)
        if (staging / register).exists():
            rename(staging / register, project / register)
    return name


def _work_folder(project: Path) -> Path:
    """Create a work folder on the archive's drive, as renaming does not work across drives."""
    places = [path for path in (project, project / "content", project / RELEASES) if path.exists()]
    drive = places[-1].stat().st_dev
    work = next(path for path in places if path.stat().st_dev == drive) / ".site-builder/release"
    work.mkdir(parents=True, exist_ok=True)
    (work / ".gitignore").write_bytes(b"*\n")
    return work
