"""Writes the files of a new project."""

import json
import os
from datetime import date
from pathlib import Path
from string import Template

from site_builder.language import _
from site_builder.loading.schema import schema_files
from site_builder.model.file_names import is_ignored
from site_builder.model.problems import ContentError, Location

_STARTER = Path(__file__).parent.parent / "starter"
_EDITOR_SETTINGS = {
    "yaml.schemas": {
        "./schema/site.schema.json": "content/site.yaml",
        "./schema/tariff.schema.json": "content/tariffs/*",
        "./schema/index.schema.json": "content/indices/*",
    }
}


def write_starter(folder: Path, today: date) -> list[str]:
    """Write a sample project whose sheet is of this year, and return the names written."""
    years = {"last_year": today.year - 1, "year": today.year, "next_year": today.year + 1}
    content = {
        path.relative_to(_STARTER).as_posix(): Template(path.read_text("utf-8")).substitute(years)
        for path in sorted((_STARTER / "content").rglob("*.*"))
        if not is_ignored(path.name)
    }
    for name in (*content, "content/site.yml"):
        if os.path.lexists(folder / name):
            raise ContentError.at(
                Location(str(folder / name)),
                _("The file exists already, so nothing was written."),
                _("Give the name of a new folder."),
            )
    optional = {
        **{f"schema/{name}": text for name, text in schema_files().items()},
        ".vscode/settings.json": json.dumps(_EDITOR_SETTINGS, indent=2) + "\n",
        ".gitignore": (_STARTER / "gitignore").read_text("utf-8"),
    }
    files = content | {
        name: text for name, text in optional.items() if not os.path.lexists(folder / name)
    }
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with (folder / name).open("x", encoding="utf-8") as file:
            file.write(text)
    return list(files)
