"""Finds and reads one index file, without loading the rest of the project."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from site_builder.editing.files import replace_file
from site_builder.language import _
from site_builder.loading.files import YAML, content_files
from site_builder.loading.indices import read_index
from site_builder.loading.text import decode, read_bytes
from site_builder.model.addresses import slug
from site_builder.model.file_names import works_on_windows
from site_builder.model.index import Index
from site_builder.model.problems import ContentError, Location, Problem, quoted, suggestion

_FOLDER = "content/indices"
_HAS_VALUES = re.compile(r"""^[^#\n]*\b(?:values|valid_from|products|bases)['" ]*:""", re.M)
_NEW_ID = re.compile(r"[^\W_][\w .-]{0,99}(?<![ .])")


@dataclass(frozen=True)
class IndexFile:
    id: str
    path: Path
    data: bytes | None  # None until the file is created

    @property
    def name(self) -> str:
        return f"{_FOLDER}/{self.path.name}"

    @cached_property
    def text(self) -> str:
        """The text to load. An empty `values` is added if the file only names its source."""
        text = decode(self.data or b"", self.name)
        if not text.strip():
            return ""
        text += "" if text.endswith("\n") else "\n"
        return text if _HAS_VALUES.search(text) else text + "values: {}\n"

    @cached_property
    def index(self) -> Index | None:
        return read_index(self.text, self.name, self.id) if self.text else None

    @property
    def states_valid_from(self) -> bool:
        """Whether it holds wages or levies, which its index does not show before the first."""
        return re.search(r"^valid_from *:", self.text, re.M) is not None

    def replace(self, data: bytes) -> None:
        replace_file(self.path, self.name, self.data, data)


def index_paths(folder: Path, wanted: str = "") -> dict[str, Path]:
    """Return the path of each index by its id. A misnamed file is an error only if `wanted`."""
    if not (folder / "content").is_dir():
        raise ContentError.at(
            Location(str(folder / "content")),
            _("There is no such folder."),
            _("Use the folder of a project, or start a new one."),
            needs="project",
        )
    problems: list[Problem] = []
    files = content_files(folder, "indices", YAML, problems)
    for problem in problems:
        if slug(Path(problem.location.file).name.split(".")[0]) == slug(wanted):
            raise ContentError([problem])
    return {index_id: folder / file for index_id, file in files.items()}


def existing_file(folder: Path, index_id: str) -> IndexFile:
    paths = index_paths(folder, index_id)
    if index_id not in paths:
        message = _("There is no index {index_id}.", index_id=quoted(index_id))
        raise ContentError.at(Location(_FOLDER), message, suggestion(index_id, paths))
    path = paths[index_id]
    return IndexFile(index_id, path, read_bytes(path, f"{_FOLDER}/{path.name}"))


def file_to_import_into(folder: Path, index_id: str) -> IndexFile:
    """Return the index's file, or one to be created if the id is valid and not taken."""
    index_id = re.sub(r"\.ya?ml$", "", unicodedata.normalize("NFC", index_id))
    paths = index_paths(folder, index_id)
    if index_id in paths:
        return existing_file(folder, index_id)
    usable = slug(index_id) and all(map(works_on_windows, (index_id, slug(index_id))))
    if not (usable and _NEW_ID.fullmatch(index_id)):
        raise ContentError.at(
            Location(_FOLDER),
            _("{index_id} cannot be the id of an index.", index_id=quoted(index_id)),
            _(
                "Use letters, digits and hyphens, such as heat-price, and no name that Windows "
                "reserves, such as aux."
            ),
        )
    if similar := next((other for other in paths if slug(other) == slug(index_id)), None):
        raise ContentError.at(
            Location(_FOLDER),
            _(
                "{index_id} is too like the index {similar}.",
                index_id=quoted(index_id),
                similar=quoted(similar),
            ),
            _("Use that id, or a clearly different one."),
        )
    return IndexFile(index_id, folder / _FOLDER / f"{index_id}.yaml", None)
