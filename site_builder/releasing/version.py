"""Opens one released version, checks its files against their checksums, and reads them."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TypeVar
from unicodedata import normalize

from site_builder.language import N_, _
from site_builder.model.file_names import is_ignored
from site_builder.model.invisible import visible
from site_builder.model.problems import ContentError, Location, Problem
from site_builder.pricing.figures import Figures
from site_builder.releasing import manifest as stored
from site_builder.releasing.manifest import Manifest, TariffFacts, Withdrawal, checksum
from site_builder.releasing.stored import from_json
from site_builder.sheets.document import Sheet

T = TypeVar("T")

RESTORE = N_("Restore it from git or a backup. To change a released sheet, release a correction.")
_ALTERED = N_("This file has been altered since it was released.")
_MISSING = N_("This file of a release is missing.")


class NewerFormat(Problem):
    """A release that is not damaged, but was written by a later version of this program."""


@dataclass(frozen=True)
class SheetNumbers:
    """The part of a stored sheet that is read without its text."""

    figures: Figures
    previous: date | None = None
    prices_before: Figures | None = None


@dataclass(frozen=True)
class Version:
    project: Path
    name: str  # its folder, relative to the project
    manifest: Manifest
    checksum: str  # of its manifest
    withdrawal: Withdrawal | None = None
    withdrawal_checksum: str | None = None

    def pdf(self) -> bytes:
        return self._read(stored.PDF)

    def sheet(self) -> Sheet:
        return self._parse(Sheet, stored.SHEET)

    def figures(self) -> Figures:
        return self.numbers().figures

    def numbers(self) -> SheetNumbers:
        return self._parse(SheetNumbers, stored.SHEET)

    def tariff(self) -> TariffFacts:
        return self._parse(TariffFacts, stored.TARIFF)

    def problems(self) -> Iterator[Problem]:
        """Yield a problem for each file that is missing, altered or added."""
        present = {normalize("NFC", file): file for file in _files_in(self.project / self.name)}
        for file in dict.fromkeys([stored.PDF, stored.SHEET, stored.TARIFF, *self.manifest.files]):
            where = Location(f"{self.name}/{file}")
            if file not in present:
                yield Problem(where, _(_MISSING), _(RESTORE))
                continue
            data = (self.project / self.name / present[file]).read_bytes()
            if checksum(data) != self.manifest.files.get(file):
                yield _alteration(where, data, self.manifest.files.get(file, ""))
        for file in sorted(
            present.keys() - {*self.manifest.files, stored.MANIFEST, stored.MANIFEST_CHECKSUM}
        ):
            if not is_ignored(file):
                message = _("This file has been added to a release.")
                yield Problem(Location(f"{self.name}/{file}"), message, _("Move it elsewhere."))

    def _read(self, file: str) -> bytes:
        """Read a file and check it again, as a preview may have opened the version long ago."""
        data = _read_file(self.project, f"{self.name}/{file}")
        if checksum(data) != self.manifest.files[file]:
            raise ContentError.at(Location(f"{self.name}/{file}"), _(_ALTERED), _(RESTORE))
        return data

    def _parse(self, kind: type[T], file: str) -> T:
        return _parse(kind, self._read(file), f"{self.name}/{file}")


def open_version(project: Path, name: str) -> Version:
    """Open the version in the folder `name`. Raises ContentError if any file has changed."""
    version = Version(project, name, *open_manifest(Manifest, project, name))
    if problems := list(version.problems()):
        raise ContentError(problems)
    return version


def open_manifest(kind: type[T], project: Path, name: str) -> tuple[T, str]:
    """Return the manifest in the folder `name`, and its checksum, which must be as recorded."""
    file = f"{name}/{stored.MANIFEST}"
    data = _read_file(project, file)
    _require_known_format(data, file)
    recorded = _read_file(project, f"{name}/{stored.MANIFEST_CHECKSUM}")
    if recorded != stored.checksum_line(data):
        message = _(
            "This file or {manifest_checksum} has been altered since its release.",
            manifest_checksum=stored.MANIFEST_CHECKSUM,
        )
        expected = recorded[:64].decode(errors="replace")
        raise ContentError([_alteration(Location(file), data, expected, message)])
    return _parse(kind, data, file), checksum(data)


def _files_in(folder: Path) -> Iterator[str]:
    for parent, _folders, names in os.walk(folder):
        inner = Path(parent).relative_to(folder)
        yield from ((inner / name).as_posix() for name in names if Path(parent, name).is_file())


def _require_known_format(manifest: bytes, file: str) -> None:
    with suppress(ValueError):  # the checksum test reports a damaged manifest
        if (number := from_json(stored.Versioned, manifest).format) > stored.FORMAT:
            message = _(
                "This release has format {number}; this program reads {format}.",
                number=number,
                format=stored.FORMAT,
            )
            cure = _("Update site-builder to the version that made the release, or a later one.")
            raise ContentError([NewerFormat(Location(file), message, cure)])


def _alteration(where: Location, data: bytes, expected: str, message: str = "") -> Problem:
    """Describe a checksum mismatch, with its own cure if git has only converted line ends."""
    unix = data.replace(b"\r\n", b"\n")
    windows = unix.replace(b"\n", b"\r\n")
    if expected != checksum(data) and expected in (checksum(unix), checksum(windows)):
        return Problem(
            where,
            _("The line ends of this file have been altered since it was released."),
            _("Commit content/releases/.gitattributes, and check the folder out again."),
        )
    return Problem(where, message or _(_ALTERED), _(RESTORE))


def _read_file(project: Path, file: str) -> bytes:
    if not (project / file).is_file():
        raise ContentError.at(Location(file), _(_MISSING), _(RESTORE))
    return (project / file).read_bytes()


def _parse(kind: type[T], data: bytes, file: str) -> T:
    try:
        # Early releases may hold invisible characters, which must not reach a page.
        # The manifest keeps them, as it names files.
        return from_json(kind, data if kind is Manifest else visible(data.decode()).encode())
    except ValueError:
        message = _("This file of a release cannot be read: it is not as site-builder writes it.")
        raise ContentError.at(Location(file), message, _(RESTORE)) from None
