"""Writes files so that a crash, a full disk or an edit made meanwhile loses nothing."""

import os
import shutil
import stat
from contextlib import suppress
from pathlib import Path

from site_builder.editing.renaming import rename
from site_builder.language import _
from site_builder.loading.text import read_bytes
from site_builder.model.problems import ContentError, Location


def write_durably(path: Path, data: bytes) -> None:
    """Write the file, creating its folders, and wait until the data has reached the disk."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def replace_file(path: Path, name: str, old: bytes | None, new: bytes) -> None:
    """Replace the file's content atomically, or create the file if `old` is None.

    Raises ContentError if it no longer holds `old`. `name` is what messages call the file.
    """
    target = path.resolve()  # so that a symbolic link stays one
    temporary = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        write_durably(temporary, new)
        if (read_bytes(target, name) if target.exists() else None) != old:
            raise ContentError.at(
                Location(name),
                _(
                    "The file was changed while this edit was being prepared, so nothing was "
                    "written."
                ),
                _("Try again."),
            )
        if old is not None:
            shutil.copymode(target, temporary)
        rename(temporary, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, name) from None
    finally:
        with suppress(OSError):
            if os.name == "nt":  # which deletes no read-only file
                temporary.chmod(stat.S_IWRITE)
            temporary.unlink()
