"""Signs a rendered PDF."""

import io
from typing import Any

from pkcs11 import PKCS11Error
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.misc import PdfError
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.signers import PdfSignatureMetadata, PdfSigner

from site_builder.language import _
from site_builder.model.problems import NOWHERE, ContentError
from site_builder.releasing.signing.block import BlockStyle
from site_builder.releasing.signing.certificates import TEST_MARK
from site_builder.releasing.signing.inspection import inspect_signature
from site_builder.releasing.signing.keys import Signer
from site_builder.releasing.signing.long_term import fetch_validation_data, require_revocable
from site_builder.releasing.signing.mechanisms import MECHANISM_REFUSALS
from site_builder.releasing.signing.placement import FIELD_NAME, add_signature_field
from site_builder.releasing.signing.revisions import add_validation_data
from site_builder.releasing.signing.timestamps import MAX_TIMESTAMP_BYTES, TimestampServer
from site_builder.releasing.signing.tokens import no_mechanism_error, token_error


def sign(
    pdf: bytes,
    signer: Signer,
    timestamp_url: str | None = None,
    *,
    long_term: bool = False,
    timeout: float = 20,
) -> bytes:
    """Append a visible PAdES signature to a rendered sheet, check it, and return the result.

    `long_term` also embeds chains and revocation data, and needs a timestamp server.
    `timeout` is how many seconds each server may take.
    """
    if long_term:
        assert timestamp_url is not None
        require_revocable(signer.backend.signing_cert)  # before a timestamp is paid for
    server = None if timestamp_url is None else TimestampServer(timestamp_url, timeout)
    signed = _append_signature(pdf, signer, server)
    if not inspect_signature(signed).intact:
        message = _("The signature does not verify: the key does not belong to the certificate.")
        raise ContentError.at(signer.source, message, _("Use the certificate issued for this key."))
    if long_term:
        return add_validation_data(signed, fetch_validation_data(signed, timeout))
    return signed


def _append_signature(pdf: bytes, signer: Signer, server: TimestampServer | None) -> bytes:
    metadata = PdfSignatureMetadata(
        field_name=FIELD_NAME,
        name=signer.name,
        reason="Freigabe des Preisblatts",
        subfilter=SigSeedSubFilter.PADES,
    )
    style = BlockStyle(is_test=signer.is_test)
    size = _signature_size(signer, with_timestamp=server is not None)
    for backend in (signer.backend, *signer.fallbacks):
        pdf_signer = PdfSigner(metadata, backend, timestamper=server, stamp_style=style)
        writer = _with_signature_field(pdf, signer)
        try:
            return bytes(pdf_signer.sign_pdf(writer, bytes_reserved=size).getvalue())
        except MECHANISM_REFUSALS:
            continue  # not every token tells beforehand which mechanisms a key allows
        except PKCS11Error as error:
            raise token_error(error, signer.source) from None
    raise no_mechanism_error(signer.source)


def _with_signature_field(pdf: bytes, signer: Signer) -> IncrementalPdfFileWriter:
    mark = f" ({TEST_MARK})" if signer.is_test else ""
    try:
        writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
        add_signature_field(writer, f"Elektronische Signatur von {signer.name}{mark}")
    except (PdfError, KeyError, ValueError):
        message = _("Only an unsigned PDF made by site-builder can be signed.")
        raise ContentError.at(NOWHERE, message, _("Render the sheet again.")) from None
    return writer


def _signature_size(signer: Signer, with_timestamp: bool) -> int:
    """Return the hex digits to reserve. pyHanko's own estimate would cost a second timestamp."""
    backend: Any = signer.backend
    chain = sum(len(cert.dump()) for cert in (backend.signing_cert, *backend.cert_registry))
    return 2 * (chain + 4096 + (MAX_TIMESTAMP_BYTES if with_timestamp else 0))
