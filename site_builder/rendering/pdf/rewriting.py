"""Opens a PDF that an engine has set, and writes it again with the same bytes each time."""

import io
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from tempfile import TemporaryFile
from typing import BinaryIO

from pikepdf import AccessMode, ObjectStreamMode, Pdf, StreamDecodeLevel


@contextmanager
def opened(pdf: bytes) -> Iterator[Pdf]:
    """Open the PDF from a temporary file, which pikepdf reads twice as fast as a stream."""
    with ExitStack() as stack:
        file: BinaryIO = io.BytesIO(pdf)
        with suppress(OSError):  # The stream will do if there is no room for the file.
            temporary = stack.enter_context(TemporaryFile(buffering=0))
            if temporary.write(pdf) == len(pdf):
                file = temporary
        file.seek(0)
        with Pdf.open(file, inherit_page_attributes=False, access_mode=AccessMode.mmap) as document:
            yield document


def written(document: Pdf) -> bytes:
    document.save(
        result := io.BytesIO(),
        object_stream_mode=ObjectStreamMode.generate,
        stream_decode_level=StreamDecodeLevel.none,
        fix_metadata_version=False,
        deterministic_id=True,
    )
    return result.getvalue()
