"""Writes a file that starts the workbench when it is double-clicked."""

import re
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from site_builder.editing.files import replace_file

_NAME = "Werkbank starten"


def write_launcher(folder: Path, command: Sequence[str], platform: str = sys.platform) -> Path:
    """Write the launcher into the project's folder, and return its path.

    It runs `command` with its own folder as the last argument, so the project may be moved.
    """
    if platform == "win32":
        return _write(folder / f"{_NAME}.cmd", _batch_file(command))
    script = f'#!/bin/sh\nexec {shlex.join(command)} "$(cd "$(dirname "$0")" && pwd)"\n'
    if platform == "darwin":
        return _write(folder / f"{_NAME}.command", script)
    # Some file managers of Linux run only scripts, and others only desktop entries.
    path = _write(folder / f"{_NAME}.sh", script)
    _write(folder / f"{_NAME}.desktop", _desktop_entry(path))
    return path


def _batch_file(command: Sequence[str]) -> str:
    words = " ".join('"{}"'.format(word.replace("%", "%%")) for word in command)
    # Code page 65001 lets the lines after it hold umlauts. The dot keeps the folder's final
    # backslash from escaping the quote.
    lines = ("@echo off", "chcp 65001 >nul", f'{words} "%~dp0."', "if errorlevel 1 pause", "")
    return "\r\n".join(lines)


def _desktop_entry(script: Path) -> str:
    quoted = re.sub(r'(["`$\\])', r"\\\1", str(script))
    value = quoted.replace("\\", "\\\\").replace("%", "%%").replace("\n", "\\n")
    return f'[Desktop Entry]\nType=Application\nName={_NAME}\nExec=sh "{value}"\nTerminal=true\n'


def _write(path: Path, text: str) -> Path:
    old = path.read_bytes() if path.exists() else None
    replace_file(path, path.name, old, text.encode(errors="surrogateescape"))
    path.chmod(0o755)
    return path
