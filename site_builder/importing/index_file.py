"""One index file: found and read without the rest of the project, and replaced atomically."""

import codecs
import os
import re
import shutil
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from site_builder.loading.files import YAML, content_files
from site_builder.loading.indices import read_index
from site_builder.loading.text import decode, read_bytes
from site_builder.model.addresses import slug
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
        """A file that only names its source so far is ready for its first values."""
        text = decode(self.data or b"", self.name)
        if not text.strip():
            return ""
        text += "" if text.endswith("\n") else "\n"
        return text if _HAS_VALUES.search(text) else text + "values: {}\n"

    @cached_property
    def index(self) -> Index | None:
        return read_index(self.text, self.name, self.id) if self.text else None

    def replace(self, text: str) -> None:
        """Writes UTF-8, with the line ends that the file had."""
        old = self.data or b""
        windows = b"\r\n" in old.replace(b"\0", b"")
        data = (text.replace("\n", "\r\n") if windows else text).encode()
        mark = codecs.BOM_UTF8 if old.startswith(codecs.BOM_UTF8) else b""
        path = self.path.resolve()
        path.parent.mkdir(exist_ok=True)
        draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
        try:
            with draft.open("wb") as stream:
                stream.write(mark + data)
                stream.flush()
                os.fsync(stream.fileno())
            self._refuse_if_edited()
            if self.data is not None:
                shutil.copymode(path, draft)
            draft.replace(path)
        except OSError as error:
            raise OSError(error.errno, error.strerror, self.name) from None
        finally:
            draft.unlink(missing_ok=True)

    def _refuse_if_edited(self) -> None:
        if (read_bytes(self.path, self.name) if self.path.exists() else None) != self.data:
            raise ContentError.at(
                Location(self.name),
                "The file was changed while the import ran, so nothing was written.",
                "Run the command again.",
            )


def index_paths(folder: Path, wanted: str = "") -> dict[str, Path]:
    """A misnamed file matters only if it is the wanted one."""
    if not (folder / "content").is_dir():
        raise ContentError.at(
            Location(str(folder / "content")),
            "There is no such folder.",
            "Run the command in the project folder, or name that with --project.",
        )
    problems: list[Problem] = []
    files = content_files(folder, "indices", YAML, problems)
    if own := [
        p for p in problems if slug(Path(p.location.file).name.split(".")[0]) == slug(wanted)
    ]:
        raise ContentError(own)
    return {index_id: folder / file for index_id, file in files.items()}


def existing_file(folder: Path, index_id: str) -> IndexFile:
    paths = index_paths(folder, index_id)
    if index_id not in paths:
        message = f"There is no index {quoted(index_id)}."
        raise ContentError.at(Location(_FOLDER), message, suggestion(index_id, paths))
    path = paths[index_id]
    return IndexFile(index_id, path, read_bytes(path, f"{_FOLDER}/{path.name}"))


def existing_index(folder: Path, index_id: str) -> Index:
    file = existing_file(folder, index_id)
    return read_index(file.text, file.name, file.id)


def file_to_import_into(folder: Path, index_id: str) -> IndexFile:
    index_id = re.sub(r"\.ya?ml$", "", unicodedata.normalize("NFC", index_id))
    paths = index_paths(folder, index_id)
    if index_id in paths:
        return existing_file(folder, index_id)
    if not _NEW_ID.fullmatch(index_id) or not slug(index_id):
        raise ContentError.at(
            Location(_FOLDER),
            f"{quoted(index_id)} cannot be the id of an index.",
            "Use letters, digits and hyphens, such as heat-price.",
        )
    if twin := next((other for other in paths if slug(other) == slug(index_id)), None):
        raise ContentError.at(
            Location(_FOLDER),
            f"{quoted(index_id)} is too like the index {quoted(twin)}.",
            "Use that id, or a clearly different one.",
        )
    return IndexFile(index_id, folder / _FOLDER / f"{index_id}.yaml", None)
