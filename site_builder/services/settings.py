"""Reads and changes site.yaml. A setting is named by its path, as in `publisher.name`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from PIL import Image

from site_builder.editing.editor import YamlEditor
from site_builder.language import _
from site_builder.loading.files import site_file
from site_builder.loading.pictures import require_whole_picture
from site_builder.loading.shapes import Either, Record, Value
from site_builder.loading.site import SITE, read_site
from site_builder.loading.values import TRUTH
from site_builder.model.notation import NotationError
from site_builder.model.problems import NOWHERE, ContentError
from site_builder.model.site import Publisher, Site
from site_builder.services.saving import ContentFiles, StoredFile

NEW_FILE = "content/site.yaml"
# The settings that name an uploaded file, with the types that each takes.
_PICTURES = (".svg", ".png", ".jpg")
UPLOADS = {
    "logo": _PICTURES,
    "letterhead.file": (".pdf", *_PICTURES),
    "letterhead.following.file": (".pdf", *_PICTURES),
}
PLAIN_PAPER = "none"  # in place of a file for the following pages
_REQUIRED = ("publisher.name",)
_DEFAULTS = Site(Publisher(""))


def _shapes(record: Record, prefix: str = "") -> Iterator[tuple[str, Value]]:
    for key, (shape, _description) in record.keys.items():
        if isinstance(inner := shape.map if isinstance(shape, Either) else shape, Record):
            yield from _shapes(inner, f"{prefix}{key}.")
        elif isinstance(shape, Value):
            yield f"{prefix}{key}", shape


SETTINGS = dict(_shapes(SITE))


@dataclass(frozen=True)
class Upload:
    name: str  # the file in content/ that it becomes; never the name that it came with
    data: bytes


def settings_file(folder: Path, files: ContentFiles) -> StoredFile:
    return files.read(site_file(folder))


def upload_files(files: ContentFiles) -> list[StoredFile]:
    """Return the files that an upload could replace."""
    names = (_upload_name(key, suffix) for key, suffixes in UPLOADS.items() for suffix in suffixes)
    return [files.read(name) for name in names]


def stated_settings(file: StoredFile) -> dict[str, object]:
    """Return each setting's value, or its default. A faulty value is returned as it is written."""
    editor = YamlEditor(file.data or b"", file.name)
    return {name: _stated(editor, name) for name in SETTINGS}


def invalid_settings(typed: Mapping[str, str]) -> dict[str, NotationError]:
    invalid = {}
    for name, text in typed.items():
        try:
            if text or name in _REQUIRED:
                SETTINGS[name].convert(text)
        except NotationError as error:
            invalid[name] = error
    return invalid


def edited_settings(file: StoredFile, typed: Mapping[str, str]) -> bytes:
    """Return the file with these settings. Only those whose meaning differs are written anew.

    An empty text removes a setting. The texts must have passed `invalid_settings`.
    """
    order = [part for name in ("format", *SETTINGS) for part in name.split(".")]
    editor = YamlEditor(file.data or b"", file.name, list(dict.fromkeys(order)))
    before = editor.get()
    # Files come first, as margins can be stated only beside one.
    for name in dict.fromkeys([*(name for name in UPLOADS if name in typed), *typed]):
        shape, path, text = SETTINGS[name], name.split("."), typed[name]
        if not text and shape is not TRUTH:
            if _get(editor, path):
                editor.remove(path[:-1] if path[-1] == "file" else path)
        elif (wanted := shape.convert(text) if text else False) != _stated(editor, name):
            _set(editor, path, wanted)
    return (file.data or b"") if editor.get() == before else editor.to_bytes()


def _get(editor: YamlEditor, path: list[str]) -> Any:
    """Read a value. `letterhead: a.pdf` is short for `letterhead: {file: a.pdf}`."""
    outer = editor.get(path[:-1])
    return outer if path[-1] == "file" and isinstance(outer, str) else editor.get(path)


def _set(editor: YamlEditor, path: list[str], value: Any) -> None:
    """Write a value, and keep the short form while it will do. A margin needs its file."""
    if path[-1] == "file" and not isinstance(editor.get(path[:-1]), dict):
        path = path[:-1]
    if path[0] == "letterhead" and path[1:]:
        if not (outer := editor.get(path[:-1])):
            return
        if isinstance(outer, str):
            editor.set(path[:-1], {"file": outer})
    editor.set(path, value)


def checked_upload(setting: str, data: bytes) -> Upload:
    """Name the upload by its content. Raises ContentError if the setting cannot use it."""
    suffix = _file_type(data)
    if suffix is None or suffix not in UPLOADS[setting]:
        types = ", ".join(suffix[1:].upper() for suffix in UPLOADS[setting])
        message = _("The file is damaged, or is of none of these types: {types}.", types=types)
        raise ContentError.at(NOWHERE, message)
    upload = Upload(_upload_name(setting, suffix), data)
    key, file = setting.partition(".")[0], upload.name.removeprefix("content/")
    read_site(f"publisher: {{name: x}}\n{key}: {file}\n", "", lambda name, where: data)
    return upload


def _upload_name(setting: str, suffix: str) -> str:
    return f"content/{setting.removesuffix('.file').replace('.', '-')}{suffix}"


def _file_type(data: bytes) -> str | None:
    if data.startswith(b"%PDF"):
        return ".pdf"
    try:
        if b"<svg" in data[:4000]:
            return ".svg" if ElementTree.fromstring(data).tag.endswith("svg") else None
        with Image.open(BytesIO(data), formats=("PNG", "JPEG")) as image:
            require_whole_picture(data)
            image.load()
            return ".png" if image.format == "PNG" else ".jpg"
    except (OSError, SyntaxError, ValueError, LookupError, Image.DecompressionBombError):
        return None


def _stated(editor: YamlEditor, name: str) -> object:
    text = _get(editor, name.split("."))
    if text in (None, ""):
        return _default(name)
    try:
        return SETTINGS[name].convert(text) if isinstance(text, str) else str(text)
    except NotationError:
        return text


def _default(name: str) -> object:
    return getattr(_DEFAULTS, name, None) if name not in UPLOADS else None
