"""Signs a rendered PDF."""

import io
from typing import Any

from pkcs11 import PKCS11Error
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.misc import PdfError
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.signers import PdfSignatureMetadata, PdfSigner

from site_builder.model.problems import NOWHERE, ContentError
from site_builder.releasing.signing.block import BlockStyle
from site_builder.releasing.signing.certificates import TEST_MARK
from site_builder.releasing.signing.inspection import inspect_signature
from site_builder.releasing.signing.keys import Signer
from site_builder.releasing.signing.placement import FIELD_NAME, add_signature_field
from site_builder.releasing.signing.timestamps import MAX_TIMESTAMP_BYTES, TimestampServer
from site_builder.releasing.signing.tokens import token_error


def sign(
    pdf: bytes, signer: Signer, timestamp_url: str | None = None, *, timeout: float = 20
) -> bytes:
    """Append a visible PAdES signature to a rendered sheet, check it, and return the result.

    `timeout` is how many seconds the timestamp server may take.
    """
    server = None if timestamp_url is None else TimestampServer(timestamp_url, timeout)
    metadata = PdfSignatureMetadata(
        field_name=FIELD_NAME,
        name=signer.name,
        reason="Freigabe des Preisblatts",
        subfilter=SigSeedSubFilter.PADES,
    )
    style = BlockStyle(is_test=signer.is_test)
    pdf_signer = PdfSigner(metadata, signer.backend, timestamper=server, stamp_style=style)
    writer = _with_signature_field(pdf, signer)
    size = _signature_size(signer, with_timestamp=server is not None)
    try:
        signed: bytes = pdf_signer.sign_pdf(writer, bytes_reserved=size).getvalue()
    except PKCS11Error as error:
        raise token_error(error, signer.source) from None
    if not inspect_signature(signed).intact:
        message = "The signature does not verify: the key does not belong to the certificate."
        raise ContentError.at(signer.source, message, "Use the certificate issued for this key.")
    return signed


def _with_signature_field(pdf: bytes, signer: Signer) -> IncrementalPdfFileWriter:
    mark = f" ({TEST_MARK})" if signer.is_test else ""
    try:
        writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
        add_signature_field(writer, f"Elektronische Signatur von {signer.name}{mark}")
    except (PdfError, KeyError, ValueError):
        message = "Only an unsigned PDF made by site-builder can be signed."
        raise ContentError.at(NOWHERE, message, "Render the sheet again.") from None
    return writer


def _signature_size(signer: Signer, with_timestamp: bool) -> int:
    """Return the hex digits to reserve. pyHanko's own estimate would cost a second timestamp."""
    backend: Any = signer.backend
    chain = sum(len(cert.dump()) for cert in (backend.signing_cert, *backend.cert_registry))
    return 2 * (chain + 4096 + (MAX_TIMESTAMP_BYTES if with_timestamp else 0))
