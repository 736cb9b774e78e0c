"""Reads an attached file out of a PDF from anywhere."""

import io
import zlib
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader

from site_builder.releasing.signing.revisions import signed_length

MAX_ATTACHMENT_BYTES = 20_000_000


def read_attachment(pdf: bytes, name: str, limit: int = MAX_ATTACHMENT_BYTES) -> bytes | None:
    """The attachment, as it was signed if the PDF is; None if absent, damaged or over `limit`."""
    try:
        root = PdfFileReader(io.BytesIO(pdf[: signed_length(pdf)]), strict=False).root
        entries = root["/Names"]["/EmbeddedFiles"]["/Names"]
        for number in range(1, len(entries), 2):
            if entries[number].get("/UF", entries[number - 1]) == name:
                return _content(entries[number]["/EF"]["/F"], limit)
    except Exception:  # the parsers fail on foreign bytes in many ways
        return None
    return None


def _content(stream: Any, limit: int) -> bytes | None:
    content: bytes = stream.encoded_data
    if "/Filter" in stream:
        # Unpacked here, since a few kilobytes can swell to gigabytes.
        unpacker = zlib.decompressobj()
        content = unpacker.decompress(content, limit + 1)
        if not unpacker.eof:
            return None
    return content if len(content) <= limit else None
