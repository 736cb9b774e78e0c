"""Which folders may take a site, and which files in one are ours."""

import json
import os
from collections.abc import Iterable
from pathlib import Path

from site_builder.model.problems import ContentError, Location
from site_builder.publishing.fingerprint import digest

MARKER = ".site-builder-output"
SOURCE_FOLDERS = ("content", "templates", "static")


def is_plain_path(path: str) -> bool:
    """Whether the path can only lead to somewhere inside the folder."""
    forbidden = "\\\0:" if os.name == "nt" else "\\\0"
    return not any(c in path for c in forbidden) and {"", ".", ".."}.isdisjoint(path.split("/"))


def marker_bytes(paths: Iterable[str]) -> bytes:
    files = sorted(paths)
    return json.dumps({"checksum": digest(*files), "files": files}, indent=0).encode() + b"\n"


def files_we_wrote(out: Path) -> frozenset[str] | None:
    """What the marker lists; None if it is damaged. Refuses a folder that is not ours."""
    if not (out / MARKER).is_file():
        if out.exists() and any(out.iterdir()):
            raise _refusal(out, f"holds files that site-builder did not write (no {MARKER} in it)")
        return frozenset()
    try:
        marker = json.loads((out / MARKER).read_bytes())
        files = marker["files"]
        if all(map(is_plain_path, files)) and marker["checksum"] == digest(*files):
            return frozenset(files)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        pass
    return None


def check_place(out: Path, project: Path) -> None:
    """Refuse an output folder that would mix with the sources. Both paths are resolved."""
    if _lies_in(project, out):
        raise _refusal(out, "is the project folder, or holds it")
    for name in SOURCE_FOLDERS:
        source = Path(os.path.realpath(project / name))
        if _lies_in(out, source) or _lies_in(source, out):
            raise _refusal(out, f"overlaps the project's {name}/ folder")
    if os.path.lexists(out) and not out.is_dir():
        raise _refusal(out, "would replace a file")
    if os.path.ismount(out):
        raise ContentError.at(
            Location(str(out)),
            "The output folder is a whole drive or mount, which cannot be changed over at once.",
            "Build into a folder inside it.",
            needs="output_folder",
            dir=str(out / "public"),
        )


def check_place_for_drafts(out: Path, project: Path) -> None:
    """Refuse to build drafts into public/, the folder that is uploaded."""
    # Case is ignored, as many file systems ignore it.
    target, public = (Path(os.path.realpath(p).casefold()) for p in (out, project / "public"))
    if target.is_relative_to(public):
        raise ContentError.at(
            Location(str(out)),
            "This is the place of the public site, where drafts must not go.",
            "Nothing was changed. Build drafts into another folder.",
            needs="draft_folder",
        )


def _lies_in(path: Path, folder: Path) -> bool:
    # `samefile` sees through another spelling where the file system ignores case.
    return path.is_relative_to(folder) or (
        folder.exists() and any(p.exists() and p.samefile(folder) for p in (path, *path.parents))
    )


def _refusal(out: Path, reason: str) -> ContentError:
    return ContentError.at(
        Location(str(out)),
        f"The output folder {reason}.",
        "Nothing was changed. Build into a new or empty folder, such as public.",
        needs="output_folder",
    )
