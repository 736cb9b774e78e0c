"""Finds the part of a file that its first signature covers."""

import re

_BYTE_RANGE = re.compile(rb"/ByteRange\s*\[\s*0\s+\d{1,12}\s+(\d{1,12})\s+(\d{1,12})\s*\]")


def signed_length(pdf: bytes) -> int | None:
    """How long the file was when first signed, by its own account; None without a signature.

    Reading only that much keeps whatever was appended from hiding or disguising the signature.
    """
    match = _BYTE_RANGE.search(pdf)
    return int(match[1]) + int(match[2]) if match else None
