"""The font files that Typst uses: a project's own, if it has all three faces, and the built-in."""

from collections.abc import Sequence
from pathlib import Path

from site_builder.model.file_names import is_ignored

_FACES = ("sans-regular", "sans-semibold", "sans-italic")
_SUFFIXES = (".ttf", ".otf", ".woff", ".woff2")


def font_files(static_folders: Sequence[Path]) -> list[Path]:
    """Return the files of each folder that has all three faces, the preferred ones first."""
    sets = ([folder / "fonts" / f"{face}.ttf" for face in _FACES] for folder in static_folders)
    return [file for files in sets if all(map(Path.is_file, files)) for file in files]


def unused_fonts(static_folder: Path) -> list[Path]:
    """Return the folder's fonts that Typst does not use, not counting web copies of used ones."""
    used = {file.stem for file in font_files([static_folder])}
    fonts = (file for file in static_folder.rglob("*") if file.suffix.lower() in _SUFFIXES)
    return sorted(file for file in fonts if file.stem not in used and not is_ignored(file.name))
