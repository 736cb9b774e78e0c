"""Adds a version to the archive, wholly or not at all: it is written aside, then renamed."""

import os
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path, PurePosixPath

from filelock import FileLock, Timeout

from site_builder.loading.releases import RELEASES, archive_name, version_name
from site_builder.model.problems import ContentError, Location
from site_builder.releasing.archive import REGISTER, read_register, sound_releases
from site_builder.releasing.manifest import GUARD, MANIFEST, Manifest, checksum, guard_of
from site_builder.releasing.stored import to_json

_ATTRIBUTES_FILE = f"{RELEASES}/.gitattributes"
_ATTRIBUTES = (
    b"# Releases have checksums, so git must not convert their line ends.\n"
    b"* -text\n"
    b"*.pdf binary\n"
    b"register.txt merge=union\n"
)
_LOCK_SECONDS = 60


def store(project: Path, manifest: Manifest, files: Mapping[str, bytes]) -> str:
    """Returns the new folder's name. Raises ContentError if another release got there first."""
    work = _work_folder(project)
    try:
        with FileLock(work / "lock", timeout=_LOCK_SECONDS):
            staging = work / "unfinished"
            shutil.rmtree(staging, ignore_errors=True)  # what a killed run has left
            try:
                return _store(project, staging, manifest, files)
            finally:
                shutil.rmtree(staging, ignore_errors=True)
    except Timeout:
        message = "Another release is still being stored, so this one was not."
        raise ContentError.at(Location(RELEASES), message, "Try again when it is done.") from None


def _store(project: Path, staging: Path, manifest: Manifest, files: Mapping[str, bytes]) -> str:
    archive, own = archive_name(manifest.tariff), version_name(manifest.stand, manifest.version)
    name, register = f"{archive}/{own}", f"{archive}/{REGISTER}"
    known = sound_releases(project, manifest.tariff)
    versions = known.get(manifest.stand)
    if (versions[-1].seal if versions else None) != manifest.replaces:
        raise ContentError.at(
            Location(name),
            "This sheet has been released by another run meanwhile, so nothing was stored.",
            "Look at that release, and use --correct REASON if it needs changing.",
        )
    stated = to_json(manifest)
    seals = read_register(project, manifest.tariff) | {own: checksum(stated)}
    seals |= {v.name.removeprefix(f"{archive}/"): v.seal for each in known.values() for v in each}
    for file, data in {**files, MANIFEST: stated, GUARD: guard_of(stated)}.items():
        _write(staging / name / file, data)
    _write(
        staging / register, "".join(f"{n} {seal}\n" for n, seal in sorted(seals.items())).encode()
    )
    _write(staging / _ATTRIBUTES_FILE, _ATTRIBUTES)

    # The outermost folder that is new, so that an interrupted run leaves no empty one either.
    path = PurePosixPath(name)
    new = next(each for each in (*reversed(path.parents), path) if not (project / each).exists())
    (staging / new).rename(project / new)
    with suppress(OSError):  # The release stands; the next one makes up for these.
        if not (project / _ATTRIBUTES_FILE).exists():
            (staging / _ATTRIBUTES_FILE).rename(project / _ATTRIBUTES_FILE)
        if (staging / register).exists():
            (staging / register).replace(project / register)
    return name


def _work_folder(project: Path) -> Path:
    """On the archive's drive, as a folder cannot be renamed onto another."""
    places = [each for each in (project, project / "content", project / RELEASES) if each.exists()]
    drive = places[-1].stat().st_dev
    work = (
        next(each for each in places if each.stat().st_dev == drive) / ".site-builder" / "release"
    )
    work.mkdir(parents=True, exist_ok=True)
    (work / ".gitignore").write_bytes(b"*\n")
    return work


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
