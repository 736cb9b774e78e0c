"""Digests of everything that shapes the output, as keys for the cache."""

import ctypes
import hashlib
import os
import sys
import zlib
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent.parent
# Spelled as in the names of their .dist-info folders.
LIBRARIES = frozenset(
    {
        "brotli",
        "cssselect2",
        "fonttools",
        "jinja2",
        "markdown",
        "markupsafe",
        "nh3",
        "pillow",
        "pydantic",
        "pydyf",
        "pyphen",
        "pyyaml",
        "tinycss2",
        "tinyhtml5",
        "weasyprint",
    }
)
# The system libraries that set a PDF's text: version function, and file name on Linux and macOS.
TYPESETTERS = {
    "pango_version_string": ("libpango-1.0.so.0", "libpango-1.0.dylib"),
    "hb_version_string": ("libharfbuzz.so.0", "libharfbuzz.0.dylib"),
}


def digest(*parts: bytes | str) -> str:
    """SHA-256 in hex. The borders between the parts count: ("ab", "c") is not ("a", "bc")."""
    result = hashlib.sha256()
    for part in parts:
        data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
        result.update(len(data).to_bytes(8))
        result.update(data)
    return result.hexdigest()


def folder_fingerprint(folders: Iterable[Path], skip: Collection[str] = ()) -> str:
    """Names and contents of all files, wherever the folders lie. A missing folder is empty."""
    return digest(*(digest(*_file_digests(folder, skip)) for folder in folders))


@cache
def program_fingerprint() -> str:
    """Our own source, Python and the libraries. The theme is left to `folder_fingerprint`."""
    return digest(
        folder_fingerprint([PACKAGE], skip=("__pycache__", "theme")),
        sys.version,
        zlib.ZLIB_RUNTIME_VERSION,
        *_library_versions(),
        *_typesetter_versions(),
    )


def _file_digests(
    folder: Path, skip: Collection[str], above: tuple[Path, ...] = ()
) -> Iterator[str]:
    if not folder.is_dir() or (real := folder.resolve()) in above:  # A link may lead in a circle.
        return
    for path in sorted(folder.iterdir(), key=lambda path: path.name):
        if path.name in skip:
            continue
        if path.is_file():
            with path.open("rb") as file:
                yield digest(path.name, hashlib.file_digest(file, "sha256").digest())
        else:
            yield from (digest(path.name, d) for d in _file_digests(path, skip, (*above, real)))


def _library_versions() -> Iterator[str]:
    # Folder names carry the version, and listing them is far quicker than importlib.metadata.
    for folder in sys.path:
        with suppress(OSError), os.scandir(folder) as entries:
            for name in sorted(entry.name.lower() for entry in entries):
                if name.endswith("-info") and name.partition("-")[0] in LIBRARIES:
                    yield name


def _typesetter_versions() -> Iterator[bytes]:
    for function, (linux, macos) in TYPESETTERS.items():
        with suppress(OSError):
            version = ctypes.CDLL(macos if sys.platform == "darwin" else linux)[function]
            version.restype = ctypes.c_char_p
            yield version()
