"""Reads an attached file from a PDF that may be damaged or hostile."""

import zlib
from typing import Any

from site_builder.releasing.signing.revisions import read_signed_revision

MAX_ATTACHMENT_BYTES = 20_000_000


def read_attachment(pdf: bytes, name: str, limit: int = MAX_ATTACHMENT_BYTES) -> bytes | None:
    """Return the attachment in its signed state, or None if it is missing, damaged or too big."""
    try:
        root = read_signed_revision(pdf).root
        entries = root["/Names"]["/EmbeddedFiles"]["/Names"]
        for number in range(1, len(entries), 2):
            if entries[number].get("/UF", entries[number - 1]) == name:
                return _decompress(entries[number]["/EF"]["/F"], limit)
    except Exception:  # a damaged PDF can make the parser raise almost anything
        return None
    return None


def _decompress(stream: Any, limit: int) -> bytes | None:
    content: bytes = stream.encoded_data
    if "/Filter" in stream:
        # Decompress with a limit, because a few kilobytes can expand to gigabytes.
        decompressor = zlib.decompressobj()
        content = decompressor.decompress(content, limit + 1)
        if not decompressor.eof:
            return None
    return content if len(content) <= limit else None
