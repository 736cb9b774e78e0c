"""Checks that this machine has the system libraries that WeasyPrint needs."""

import io
import sys
import warnings
from contextlib import redirect_stdout
from importlib import import_module

from site_builder.model.problems import NOWHERE, ContentError

_INSTALL = {
    "darwin": "Install it with: brew install pango",
    "win32": "Install MSYS2, and in its UCRT64 shell run: pacman -S mingw-w64-ucrt-x86_64-pango",
}
_INSTALL_ON_LINUX = (
    "Install it with:\n"
    "  Debian, Ubuntu: sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
    "  Fedora:         sudo dnf install pango harfbuzz"
)


def require_pdf_support() -> None:
    """Import WeasyPrint, or say what to install."""
    try:
        # WeasyPrint prints advice of its own before it fails.
        with redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            import_module("weasyprint")
    except OSError:
        raise ContentError.at(
            NOWHERE,
            "Making PDFs needs the Pango library, which was not found on this computer.",
            f"{_INSTALL.get(sys.platform, _INSTALL_ON_LINUX)}\n"
            "Until then, the web pages can be built without PDFs.",
            needs="no_pdf",
        ) from None
