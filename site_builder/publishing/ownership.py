"""Decides which folders may take a site, and records which files a build wrote there."""

import json
import os
from collections.abc import Iterable
from pathlib import Path

from site_builder.language import _
from site_builder.model.file_names import is_clutter, works_on_windows
from site_builder.model.problems import ContentError, Location
from site_builder.publishing.fingerprint import digest

MARKER = ".site-builder-output"
SOURCE_FOLDERS = ("content", "templates", "static")


def is_plain_path(path: str) -> bool:
    """Whether the path stays inside its folder, and this system can store it."""
    if "\\" in path or "\0" in path or (os.name == "nt" and not works_on_windows(path)):
        return False
    return {"", ".", ".."}.isdisjoint(path.split("/"))


def marker_bytes(paths: Iterable[str]) -> bytes:
    files = sorted(paths)
    return json.dumps({"checksum": digest(*files), "files": files}, indent=0).encode() + b"\n"


def read_marker(out: Path) -> frozenset[str] | None:
    """Return the paths that the last build wrote, or None if the marker is damaged.

    A folder that has other files and no marker is refused.
    """
    if not (out / MARKER).is_file():
        if out.exists() and not all(is_clutter(path.name) for path in out.iterdir()):
            raise _refusal(
                out,
                _(
                    "The output folder holds files that site-builder did not write (no {marker} in "
                    "it).",
                    marker=MARKER,
                ),
            )
        return frozenset()
    try:
        marker = json.loads((out / MARKER).read_bytes())
        files = marker["files"]
        if all(map(is_plain_path, files)) and marker["checksum"] == digest(*files):
            return frozenset(files)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        pass
    return None


def check_output_folder(out: Path, project: Path) -> None:
    """Refuse an output folder that would mix with the sources. Both paths are resolved."""
    if is_inside(project, out):
        raise _refusal(out, _("The output folder is the project folder, or holds it."))
    for name in SOURCE_FOLDERS:
        source = Path(os.path.realpath(project / name))
        if is_inside(out, source) or is_inside(source, out):
            raise _refusal(
                out, _("The output folder overlaps the project's {name}/ folder.", name=name)
            )
    if os.path.lexists(out) and not out.is_dir():
        raise _refusal(out, _("The output folder would replace a file."))
    if os.path.ismount(out):
        raise ContentError.at(
            Location(str(out)),
            _("The output folder is a whole drive or mount, which cannot be replaced in one step."),
            _("Build into a folder inside it."),
            needs="output_folder",
            dir=str(out / "public"),
        )


def check_draft_folder(out: Path, project: Path) -> None:
    """Refuse to build drafts into public/, the folder that is uploaded."""
    # Case is ignored, as many file systems ignore it.
    target, public = (Path(os.path.realpath(p).casefold()) for p in (out, project / "public"))
    if target.is_relative_to(public):
        raise ContentError.at(
            Location(str(out)),
            _("This is the place of the public site, where drafts must not go."),
            _("Nothing was changed. Build drafts into another folder."),
            needs="draft_folder",
        )


def is_inside(path: Path, folder: Path) -> bool:
    # `samefile` also matches another spelling on a file system that ignores case.
    return path.is_relative_to(folder) or (
        folder.exists() and any(p.exists() and p.samefile(folder) for p in (path, *path.parents))
    )


def _refusal(out: Path, message: str) -> ContentError:
    return ContentError.at(
        Location(str(out)),
        message,
        _("Nothing was changed. Build into a new or empty folder, such as public."),
        needs="output_folder",
    )
