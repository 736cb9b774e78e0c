"""Loads files for a PDF, from the static folders and a few given by name, and nowhere else."""

import re
from collections.abc import Mapping, Sequence
from itertools import product
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit

from weasyprint.urls import URLFetcher, URLFetcherResponse

from site_builder.language import N_, _
from site_builder.model.problems import NOWHERE, ContentError, Location, Problem, quoted
from site_builder.rendering.pdf.images import checked_image

# A made-up address for the static folders, never contacted. Relative URLs need a known scheme.
ORIGIN = "https://theme.invalid/"
BASE_URL = f"{ORIGIN}static/"

_MEDIA_TYPES = {".css": "text/css", ".svg": "image/svg+xml"}
_FONT_SIGNATURES = (b"\0\1\0\0", b"OTTO", b"true", b"wOFF", b"wOF2")
_USE_A_COPY = N_("Put a copy of the file into static/ and refer to it by its name there.")


class ThemeFiles(URLFetcher):  # type: ignore[misc]
    """A URL fetcher that records failures in `problems`, as WeasyPrint would ignore them."""

    def __init__(self, folders: Sequence[Path], extra_files: Mapping[str, bytes]) -> None:
        super().__init__(allowed_protocols=["data"])
        self._folders = [folder.resolve() for folder in folders]
        self._extra_files = dict(extra_files)
        self._contents: dict[str, bytes] = {}
        self.fonts: dict[str, bytes] = {}
        self.problems: list[Problem] = []

    def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
        if url.startswith("data:"):
            response = super().fetch(url)
            return self._response(url, checked_image(response.read()), response.content_type)
        try:
            name = _file_name(url)
            if name not in self._contents:
                self._contents[name] = checked_image(self._read(name))
        except ContentError as error:
            self.problems += error.problems
            raise
        media_type = _MEDIA_TYPES.get(PurePosixPath(name).suffix.lower())
        return self._response(url, self._contents[name], media_type or "application/octet-stream")

    def _response(self, url: str, content: bytes, media_type: str) -> URLFetcherResponse:
        if content.startswith(_FONT_SIGNATURES):
            self.fonts[url] = content
        return URLFetcherResponse(url, content, {"Content-Type": media_type})

    def _read(self, name: str) -> bytes:
        # Prefer the TTF beside a WOFF2: it loads faster, and two files for a face mix up glyphs.
        names = (re.sub(r"\.woff2$", ".ttf", name), name)
        if name in self._extra_files:
            return self._extra_files[name]
        where = Location(f"static/{quoted(name)[1:-1]}")
        try:
            for folder, candidate in product(self._folders, names):
                path: Path = (folder / candidate).resolve()
                if not path.is_relative_to(folder):
                    message = _(
                        "This leads out of the static folder, and a PDF loads nothing there."
                    )
                    raise ContentError.at(where, message, _(_USE_A_COPY))
                if path.is_file():
                    return path.read_bytes()
        except (OSError, RuntimeError, ValueError):
            message = _("The PDF needs this file, but it cannot be read.")
            raise ContentError.at(where, message, _("Check its name and permissions.")) from None
        message = _("The PDF needs this file, but it does not exist.")
        raise ContentError.at(where, message, _("Add it, or correct the name where it is used."))


def _file_name(url: str) -> str:
    if not url.startswith(BASE_URL):
        shown = quoted(url.replace(ORIGIN, "../"))
        message = _(
            "The PDF refers to {shown}, but loads nothing from outside the project.", shown=shown
        )
        raise ContentError.at(NOWHERE, message, _(_USE_A_COPY))
    return unquote(urlsplit(url.replace(BASE_URL, ORIGIN, 1)).path[1:])
