"""Where an export may be written, and how."""

import os
from collections.abc import Sequence
from pathlib import Path

from site_builder.editing.files import replace_file
from site_builder.language import _
from site_builder.model.problems import ContentError, Location, quoted
from site_builder.model.reasons import reason_of
from site_builder.publishing.ownership import MARKER, SOURCE_FOLDERS, is_inside
from site_builder.services.errors import bad_request


def checked_suffix(out: Path, suffixes: Sequence[str]) -> str:
    """Return the file's suffix in lower case, which chooses one of two formats."""
    if (suffix := out.suffix.lower()) not in suffixes:
        raise bad_request(
            _("This export cannot be written as {name}.", name=quoted(out.name)),
            _(
                "End the file's name with {first} or {second}.",
                first=suffixes[0],
                second=suffixes[1],
            ),
        )
    return suffix


def check_place(out: Path, project: Path) -> None:
    """Refuse a file among the project's sources and releases, or in a site that is uploaded."""
    target, where = Path(os.path.realpath(out)), Location(str(out))
    cure = _("Nothing was written. Name a file in another folder.")
    for name in (*SOURCE_FOLDERS, "content/releases", "public"):
        if is_inside(target, Path(os.path.realpath(project / name))):
            message = _("An export must not go into the project's {name}/ folder.", name=name)
            raise ContentError.at(where, message, cure)
    if any((folder / MARKER).exists() for folder in target.parents):
        raise ContentError.at(where, _("An export must not go into a built site."), cure)
    if target.exists() and not target.is_file():
        raise ContentError.at(where, _("This is a folder or a device, not a file."), cure)


def write_export(out: Path, data: bytes) -> None:
    """Write the file whole or not at all. An earlier file of that name is replaced."""
    try:
        replace_file(out, str(out), out.read_bytes() if out.exists() else None, data)
    except OSError as error:
        raise ContentError.at(
            Location(str(out)),
            _("The file cannot be written ({reason}).", reason=reason_of(error)),
            _("If it is open in Word, Excel or a PDF viewer, close it. Or name another file."),
        ) from None
