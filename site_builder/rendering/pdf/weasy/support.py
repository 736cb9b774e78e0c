"""Checks that this machine has the system libraries that WeasyPrint needs."""

import io
import os
import sys
import warnings
from contextlib import redirect_stdout, suppress
from functools import cache
from importlib import import_module

from site_builder.language import N_, _
from site_builder.model.problems import NOWHERE, ContentError

# The libraries that WeasyPrint loads, with the versions in their file names.
_LIBRARIES = {"gobject-2.0": 0, "pango-1.0": 0, "harfbuzz": 0, "fontconfig": 1, "pangoft2-1.0": 0}
WINDOWS_FOLDERS = (
    r"C:\msys64\ucrt64\bin;C:\msys64\mingw64\bin;C:\Program Files\GTK3-Runtime Win64\bin"
)
_LOAD_LIBRARY_SEARCH_DEFAULT_DIRS = 0x1000
_INSTALL = {
    "darwin": N_("Install it with: brew install pango"),
    "win32": N_(
        "Install MSYS2, and in its UCRT64 shell run: pacman -S mingw-w64-ucrt-x86_64-pango"
    ),
}
_INSTALL_ON_LINUX = N_(
    "Install it with:\n  Debian, Ubuntu: sudo apt install libpango-1.0-0 libpangoft2-1.0-0 "
    "libharfbuzz-subset0\n  Fedora:         sudo dnf install pango harfbuzz"
)


@cache
def has_pango() -> bool:
    """Return whether the libraries load. This looks where WeasyPrint does, without importing it."""
    import cffi

    ffi, flags = cffi.FFI(), 0
    if sys.platform == "win32":
        flags = _LOAD_LIBRARY_SEARCH_DEFAULT_DIRS
        for folder in os.environ.get("WEASYPRINT_DLL_DIRECTORIES", WINDOWS_FOLDERS).split(";"):
            with suppress(OSError):
                os.add_dll_directory(folder)

    def loads(name: str) -> bool:
        with suppress(OSError):
            _loaded.append(ffi.dlopen(name, flags))
            return True
        return False

    return all(any(map(loads, _file_names(*library))) for library in _LIBRARIES.items())


# cffi unloads a library that nothing refers to, and GObject does not survive that.
_loaded: list[object] = []


def _file_names(name: str, version: int) -> tuple[str, ...]:
    usual = {
        "win32": (f"lib{name}-{version}.dll", f"{name}-{version}.dll"),
        "darwin": (f"lib{name}.{version}.dylib",),
    }
    return (*usual.get(sys.platform, (f"lib{name}.so.{version}",)), name)


def require_weasyprint() -> None:
    """Import WeasyPrint, or say what to install."""
    # If it fails all the same, WeasyPrint prints advice of its own.
    with suppress(OSError), redirect_stdout(io.StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if has_pango():
            import_module("weasyprint")
            return
    raise ContentError.at(
        NOWHERE,
        _(
            "The PDF engine WeasyPrint needs the Pango library, which was not found on this "
            "computer."
        ),
        _(
            "{install}\nOr choose Typst, which needs no library, with 'pdf_engine: typst' in "
            "site.yaml.\nThe web pages alone need neither.",
            install=_(_INSTALL[sys.platform]) if sys.platform in _INSTALL else _(_INSTALL_ON_LINUX),
        ),
        needs="no_pdf",
    )
