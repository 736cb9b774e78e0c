"""The list of a tariff's versions and withdrawals, and what a git merge can do to it.

Without the list, nobody would notice that the newest of them was deleted.
"""

import re
from collections.abc import Mapping
from datetime import date
from pathlib import Path

from site_builder.language import _
from site_builder.loading.releases import archive_name, read_record_name, subfolders
from site_builder.model.problems import Location, Problem
from site_builder.releasing.manifest import MANIFEST, MANIFEST_CHECKSUM, checksum

REGISTER = "register.txt"
_CONFLICT_MARKER = re.compile(rb"^<{7} ", re.MULTILINE)

# For each folder, the checksums listed for its manifest, with their lines. A merge can leave two.
Register = dict[str, dict[str, int]]


def read_register(project: Path, tariff_id: str) -> Register:
    """Read the list. A folder that it lacks is still valid, as the list is written after it."""
    text = _read(project / archive_name(tariff_id) / REGISTER).decode("utf-8-sig", "replace")
    register: Register = {}
    for number, line in enumerate(text.splitlines(), 1):
        name, _, listed = line.strip().partition(" ")
        if read_record_name(name):
            register.setdefault(name, {})[listed.strip()] = number
    return register


def register_text(checksums: Mapping[str, str]) -> bytes:
    return "".join(f"{name} {digest}\n" for name, digest in sorted(checksums.items())).encode()


def branch_conflict(
    project: Path, tariff_id: str, stand: date, register: Register
) -> Problem | None:
    """Say how to settle a sheet that was released, or withdrawn, on two git branches."""
    archive = archive_name(tariff_id)
    for folder in subfolders(project / archive / str(stand)):
        key = f"{stand}/{folder}"
        name, listed = f"{archive}/{key}", register.get(key, {})
        manifest, recorded = (_read(project / name / f) for f in (MANIFEST, MANIFEST_CHECKSUM))
        if len(listed) < 2 and not _CONFLICT_MARKER.search(b"\n".join((manifest, recorded))):
            continue
        message = (
            _("The sheet of {stand} was withdrawn twice, on two git branches.", stand=stand)
            if folder.startswith("withdrawn")
            else _("The sheet of {stand} was released twice, on two git branches.", stand=stand)
        )
        surplus = [line for digest, line in listed.items() if digest != checksum(manifest)]
        if 0 < len(surplus) < len(listed):
            cure = _(
                "The folder {folder} holds one of the two. If that is the one that customers "
                "have seen, delete this line, which lists the other.",
                folder=key,
            )
            return Problem(Location(f"{archive}/{REGISTER}", surplus[0]), message, cure)
        cure = _(
            "Keep the one that customers have seen: take this folder whole from its branch, "
            "with 'git restore --source=BRANCH --staged --worktree {archive}/{stand}'. Then "
            "delete the other's line in {register}. If the other had the right prices, "
            "release a correction.",
            archive=archive,
            stand=stand,
            register=REGISTER,
        )
        return Problem(Location(name), message, cure)
    return None


def _read(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""
