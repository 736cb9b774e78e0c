"""The PDF renderer of one theme."""

import gc
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from site_builder.rendering.pdf.weasy.support import require_weasyprint

# Pango's fonts, WeasyPrint's log and the garbage collector are shared by all threads.
_RENDER_LOCK = threading.Lock()


class PdfRenderer:
    """Renders many pages with stylesheets and fonts that are loaded once.

    Every URL names one of `extra_files`, or a file in the first of `static_folders` that has it.
    Nothing else is loaded, not even the system's fonts, so equal input gives equal bytes.
    """

    def __init__(
        self,
        static_folders: Sequence[Path],
        stylesheets: Sequence[str],
        extra_files: Mapping[str, bytes] = {},
    ) -> None:
        require_weasyprint()
        from site_builder.rendering.pdf.weasy.engine import Engine
        from site_builder.rendering.pdf.weasy.resources import ThemeFiles

        with _locked_without_gc():
            self._engine = Engine(ThemeFiles(static_folders, extra_files), stylesheets)

    def render(
        self,
        html: str,
        *,
        stand: date,
        attachment: bytes,
        attachment_name: str,
        tight_first: bool = False,
    ) -> bytes:
        """Return the PDF of `html`, dated `stand`. Minor faults are logged as warnings."""
        with _locked_without_gc():
            return self._engine.render(html, stand, attachment, attachment_name, tight_first)


@contextmanager
def _locked_without_gc() -> Iterator[None]:
    """Hold the lock and pause garbage collection, which finds nothing to free during layout."""
    with _RENDER_LOCK:
        collecting = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            if collecting:
                gc.enable()
