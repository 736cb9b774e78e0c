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

from site_builder.model.file_names import is_clutter
from site_builder.rendering.pdf.weasy.support import WINDOWS_FOLDERS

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
        "pikepdf",
        "pillow",
        "pydantic",
        "pydyf",
        "pyphen",
        "pyyaml",
        "tinycss2",
        "tinyhtml5",
        "typst",
        "weasyprint",
        "xlsxwriter",
    }
)
# The system libraries that set a PDF's text: each one's version function, and its file names.
TYPESETTERS = {
    "pango_version_string": ("libpango-1.0.so.0", "libpango-1.0.dylib", "libpango-1.0-0.dll"),
    "hb_version_string": ("libharfbuzz.so.0", "libharfbuzz.0.dylib", "libharfbuzz-0.dll"),
}


def digest(*parts: bytes | str) -> str:
    """Return the parts' SHA-256 in hex. ("ab", "c") and ("a", "bc") give different digests."""
    result = hashlib.sha256()
    for part in parts:
        data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
        result.update(len(data).to_bytes(8))
        result.update(data)
    return result.hexdigest()


def folder_fingerprint(folders: Iterable[Path], skip: Collection[str] = ()) -> str:
    """Digest the relative names and contents of all files. A missing folder counts as empty."""
    return digest(*(digest(*_file_digests(folder, skip)) for folder in folders))


@cache
def program_fingerprint() -> str:
    """Digest our source without the theme, and the versions of Python and the libraries."""
    return digest(
        folder_fingerprint([PACKAGE], skip=("__pycache__", "theme")),
        sys.version,
        zlib.ZLIB_RUNTIME_VERSION,
        *_library_versions(),
        *_typesetter_versions(),
    )


def _file_digests(
    folder: Path, skip: Collection[str], parents: tuple[Path, ...] = ()
) -> Iterator[str]:
    if not folder.is_dir() or (real := folder.resolve()) in parents:
        return  # A link may lead in a circle.
    for path in sorted(folder.iterdir(), key=lambda path: path.name):
        if path.name in skip or is_clutter(path.name):
            continue
        if path.is_file():
            # A file that is open in Excel may be unreadable. If it is needed, its reader says so.
            with suppress(PermissionError), path.open("rb") as file:
                yield digest(path.name, hashlib.file_digest(file, "sha256").digest())
        else:
            yield from (digest(path.name, d) for d in _file_digests(path, skip, (*parents, real)))


def _library_versions() -> Iterator[str]:
    # Folder names carry the version, and listing them is far quicker than importlib.metadata.
    for folder in sys.path:
        with suppress(OSError), os.scandir(folder) as entries:
            for name in sorted(entry.name.lower() for entry in entries):
                if name.endswith("-info") and name.partition("-")[0] in LIBRARIES:
                    yield name


def _typesetter_versions() -> Iterator[bytes]:
    for function, (linux, macos, windows) in TYPESETTERS.items():
        files = [macos if sys.platform == "darwin" else linux]
        if sys.platform == "win32":
            folders = os.environ.get("WEASYPRINT_DLL_DIRECTORIES", WINDOWS_FOLDERS).split(";")
            files = [str(Path(folder, windows)) for folder in folders]
        for file in files:
            with suppress(OSError):
                version = ctypes.CDLL(file)[function]
                version.restype = ctypes.c_char_p
                yield version()
                break
