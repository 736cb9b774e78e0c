"""Renames files and folders in a way that also works on Windows."""

import sys
import time
from pathlib import Path

_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8) if sys.platform == "win32" else ()


def rename(source: Path, target: Path) -> None:
    """Rename `source`, replacing `target` if that is a file.

    Windows renames nothing that is open, and its virus scanner opens every new file for a moment.
    So a refusal is tried again for up to two seconds there.
    """
    for pause in _PAUSES:
        try:
            source.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    source.replace(target)
