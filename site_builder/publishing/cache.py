"""Stores rendered files under a key. Any error counts as a miss, and only costs time."""

import json
import os
import re
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from site_builder.publishing.fingerprint import digest

DAY = 24 * 60 * 60
# Unused entries are kept for a while, as a later build may need its PDFs or drafts again.
MAX_UNUSED_SECONDS = 90 * DAY
MAX_UNUSED_BYTES = 500_000_000
_ENTRY_NAME = re.compile(r"[0-9a-f]{64}(\.[0-9a-f]+\.tmp)?")


class Cache:
    """One file for each entry: a checksum line, a line of names and sizes, then the contents."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def get(self, key: str) -> Mapping[str, bytes] | None:
        try:
            checksum, _, body = (self.folder / digest(key)).read_bytes().partition(b"\n")
            if checksum != digest(key, body).encode():
                return None
            start = body.index(b"\n") + 1
            files = {}
            for name, size in json.loads(body[:start]).items():
                files[name] = body[start : start + size]
                start += size
        except (OSError, ValueError, TypeError, AttributeError):
            return None
        return files

    def put(self, key: str, files: Mapping[str, bytes]) -> None:
        sizes = json.dumps({name: len(data) for name, data in files.items()})
        body = b"".join([sizes.encode(), b"\n", *files.values()])
        entry = self.folder / digest(key)
        temporary = entry.with_suffix(f".{os.urandom(8).hex()}.tmp")
        try:
            self._make_folder()
            temporary.write_bytes(digest(key, body).encode() + b"\n" + body)
            temporary.replace(entry)
        except OSError:
            with suppress(OSError):
                temporary.unlink()

    def prune(self, keep: Iterable[str]) -> None:
        """Mark `keep` as used. Other entries stay until they are too old or too many."""
        wanted = {digest(key) for key in keep}
        now = time.time()
        unused = []
        with suppress(OSError):
            for path in self.folder.iterdir():
                with suppress(OSError):
                    status = path.lstat()
                    if path.name in wanted:
                        os.utime(path)
                    elif _ENTRY_NAME.fullmatch(path.name):
                        unused.append((now - status.st_mtime, status.st_size, path))
        total = 0
        for age, size, path in sorted(unused):
            total += size
            if total > MAX_UNUSED_BYTES or age > (DAY if path.suffix else MAX_UNUSED_SECONDS):
                with suppress(OSError):
                    path.unlink()

    def _make_folder(self) -> None:
        ignore = self.folder / ".gitignore"
        if not ignore.exists() or not ignore.stat().st_size:
            self.folder.mkdir(parents=True, exist_ok=True)
            ignore.write_bytes(b"*\n")
