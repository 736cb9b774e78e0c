"""The revisions of a signed PDF: the signed one, and the one that adds validation data."""

import io
import re
from typing import Any

from asn1crypto import crl, ocsp
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation.dss import DocumentSecurityStore

from site_builder.releasing.signing.revocation import ValidationData

_BYTE_RANGE = re.compile(rb"/ByteRange\s*\[\s*0\s+\d{1,12}\s+(\d{1,12})\s+(\d{1,12})\s*\]")
_OBJECT_START = re.compile(rb"\d\s{1,9}\d{1,5}\s{1,9}obj")
_REVISION_END = re.compile(rb"\s+\d+\s+%%EOF\r?\n?")
_MAX_OBJECTS = 100
# The entries of a trailer that differ in every revision.
_TABLE_KEYS = ("/ID", "/Size", "/Prev", "/Index", "/W", "/Length", "/Filter", "/DecodeParms")


def signed_length(pdf: bytes) -> int | None:
    """Return the file's length when it was first signed, or None if it has no signature."""
    match = _BYTE_RANGE.search(pdf)
    return int(match[1]) + int(match[2]) if match else None


def read_signed_revision(pdf: bytes) -> PdfFileReader:
    """Open the file as it was signed, so that nothing appended can hide or replace a part of it."""
    return PdfFileReader(io.BytesIO(pdf[: signed_length(pdf)]), strict=False)


class _WriterKeepingMetadata(IncrementalPdfFileWriter):
    def _update_meta(self) -> None:
        """Leave the date of modification alone, so that no signed object changes."""


def add_validation_data(signed: bytes, data: ValidationData) -> bytes:
    """Append a revision that holds `data` as the document security store (DSS)."""
    writer: Any = _WriterKeepingMetadata(io.BytesIO(signed))
    DocumentSecurityStore.supply_dss_in_writer(
        writer, None, certs=data.certificates, ocsps=data.ocsps, crls=data.crls
    )
    writer.write(output := io.BytesIO())
    return output.getvalue()


def read_validation_data(pdf: bytes) -> ValidationData | None:
    """Return the data that follows the signature. None if there is none, or anything besides."""
    appended = pdf[signed_length(pdf) or len(pdf) :]
    if not _REVISION_END.fullmatch(appended.partition(b"startxref")[2]):
        return None
    try:
        reader = PdfFileReader(io.BytesIO(pdf))
        if not _adds_only_a_store(read_signed_revision(pdf), reader, appended):
            return None
        store = DocumentSecurityStore.read_dss(reader)
        return ValidationData(
            [certificate for certificate in store.load_certs() if certificate.subject.native],
            [ocsp.OCSPResponse.load(stream.get_object().data) for stream in store.ocsps],
            [crl.CertificateList.load(stream.get_object().data) for stream in store.crls],
        )
    except Exception:  # a damaged PDF can make the parser raise almost anything
        return None


def _adds_only_a_store(before: PdfFileReader, after: PdfFileReader, appended: bytes) -> bool:
    """Stricter than pyHanko's own analysis, which lets metadata change and objects be added."""
    revision = before.xrefs.total_revisions
    if after.xrefs.total_revisions != revision + 1 or after.encrypted:
        return False
    written = {reference.idnum for reference in after.xrefs.explicit_refs_in_revision(revision)}
    store: Any = after.root["/DSS"]
    streams = [ref for key in ("/Certs", "/OCSPs", "/CRLs") for ref in store.get(key, ())]
    added = {reference.idnum for reference in (after.root.raw_get("/DSS"), *streams)}
    table = after.xrefs.get_xref_container_info(revision).stream_ref
    added |= {table.idnum} if table else set()
    return (
        len(added) <= _MAX_OBJECTS
        and min(added) >= before.trailer["/Size"]
        and written | added == added | {before.root_ref.idnum}
        and not after.xrefs.refs_freed_in_revision(revision)
        # A viewer that repairs a file would also use objects that the table does not list.
        and len(_OBJECT_START.findall(appended)) == len(added) + 1
        and _serialised(after.root, "/DSS") == _serialised(before.root)
        and _serialised(after.trailer_view, *_TABLE_KEYS)
        == _serialised(before.trailer_view, *_TABLE_KEYS)
    )


def _serialised(dictionary: Any, *ignored: str) -> dict[str, bytes]:
    entries = {}
    for key in dictionary.keys() - set(ignored):
        dictionary.raw_get(key).write_to_stream(output := io.BytesIO())
        entries[key] = output.getvalue()
    return entries
