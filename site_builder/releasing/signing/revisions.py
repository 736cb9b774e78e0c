"""Finds the part of a file that its first signature covers."""

import re

_BYTE_RANGE = re.compile(rb"/ByteRange\s*\[\s*0\s+\d{1,12}\s+(\d{1,12})\s+(\d{1,12})\s*\]")


def signed_length(pdf: bytes) -> int | None:
    """Return the file's length when it was first signed, or None if it has no signature.

    Callers read only that many bytes, so that appended data cannot hide the signature.
    """
    match = _BYTE_RANGE.search(pdf)
    return int(match[1]) + int(match[2]) if match else None
