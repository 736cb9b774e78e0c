"""Finds the content files of a project."""

from pathlib import Path
from unicodedata import category, normalize

from site_builder.language import _
from site_builder.model.addresses import RESERVED, slug
from site_builder.model.file_names import is_ignored
from site_builder.model.invisible import visible
from site_builder.model.problems import ContentError, Location, Problem, quoted

YAML = (".yaml", ".yml")
MARKDOWN = (".md", ".markdown")


def site_file(folder: Path) -> str:
    found = [
        f"content/site{suffix}" for suffix in YAML if (folder / f"content/site{suffix}").exists()
    ]
    if not found:
        raise ContentError.at(
            Location(str(folder / "content" / "site.yaml")),
            _("The file does not exist, so this is no project folder."),
            _("Use the folder of a project, or start a new one."),
            needs="project",
        )
    if len(found) > 1:
        raise ContentError.at(
            Location(found[1], 1), _("{found} exists too.", found=found[0]), _("Keep one of them.")
        )
    return found[0]


def content_files(
    folder: Path, kind: str, suffixes: tuple[str, ...], problems: list[Problem]
) -> dict[str, str]:
    """Map each id to its file in content/<kind>, and report names that give no unique address."""
    directory = folder / "content" / kind
    files: dict[str, str] = {}
    addresses: dict[str, str] = {}
    for path in sorted(directory.iterdir(), key=str) if directory.is_dir() else ():
        if is_ignored(path.name):
            continue
        # Read as UTF-8 even where the locale is ASCII, so that addresses are the same everywhere.
        stem = path.stem.encode(errors="surrogateescape").decode(errors="surrogateescape")
        file, address = f"content/{kind}/{path.name}", slug(stem)
        where = Location(file, 1)
        if path.suffix.lower() not in suffixes:
            if path.name.lower().removesuffix(".txt").endswith(suffixes):
                message = _("The editor has added .txt to the name, so the file is not read.")
                problems.append(Problem(where, message, _("Rename it to {stem}.", stem=path.stem)))
        elif address in addresses:
            message = _(
                "This file and {addresses} would share the address {address}.",
                addresses=addresses[address],
                address=address,
            )
            problems.append(Problem(where, message, _("Rename or remove one of them.")))
        elif not address or (kind == "tariffs" and address in RESERVED):
            message = _("The name {stem} cannot be the address of a page.", stem=quoted(path.stem))
            problems.append(
                Problem(where, message, _("Rename the file, using letters and digits."))
            )
        else:
            files[_id_of(stem)] = addresses[address] = file
    return files


def _id_of(stem: str) -> str:
    """Return a file's id, which may be shown as its name.

    An invisible or undecodable character becomes a space, as both give the same address.
    """
    letters = (" " if category(c) in ("Cc", "Cs") or not visible(c) else c for c in stem)
    return normalize("NFC", "".join(letters)).strip()
