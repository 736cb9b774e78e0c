"""Checks who signed a PDF and whether it has changed since, without using the network."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from asn1crypto import x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import EmbeddedPdfSignature, validate_pdf_signature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko.sign.validation.status import PdfSignatureStatus, SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext

from site_builder.releasing.signing.certificates import (
    display_name,
    is_test_certificate,
    read_certificates,
    why_unusable,
)
from site_builder.releasing.signing.revisions import signed_length


@dataclass(frozen=True)
class SignatureReport:
    """The result of checking a file's first signature. A later signature counts as a change."""

    # Each reason not to rely on the file, as a sentence.
    problems: tuple[str, ...]
    signed: bool = False
    signer: str = ""
    issuer: str = ""
    # SHA-256 of the signer's certificate, in hex.
    fingerprint: str = ""
    test_certificate: bool = False
    # The time according to the signer's own clock.
    signed_at: datetime | None = None
    timestamp: datetime | None = None
    timestamp_trusted: bool = False
    # The signed bytes are unaltered. More may have been appended.
    intact: bool = False
    # The signed bytes were altered, or something was appended.
    changed_after_signing: bool = False
    trusted: bool = False

    @property
    def ok(self) -> bool:
        return not self.problems


def inspect_signature(pdf: bytes, trust_roots: Sequence[Path] = ()) -> SignatureReport:
    """Check the signature of `pdf`, trusting only the certificates in the files `trust_roots`."""
    roots = read_certificates(trust_roots)
    length = signed_length(pdf)
    try:
        reader = PdfFileReader(io.BytesIO(pdf[:length]), strict=False)
        if reader.encrypted:
            return SignatureReport(("The PDF is encrypted, which a released sheet never is.",))
        if signatures := reader.embedded_regular_signatures:
            return _report(signatures[0], roots, appended=len(pdf) - (length or len(pdf)))
        if length is None:
            return SignatureReport(("The PDF is not signed.",))
    except Exception:  # a damaged PDF can make the parser raise almost anything
        if length is None:
            return SignatureReport(("The file is not a PDF, or it is damaged.",))
    problem = "The file was signed, but has been altered or damaged: its signature cannot be read."
    return SignatureReport((problem,), signed=True, changed_after_signing=True)


def _report(
    signature: EmbeddedPdfSignature, roots: list[x509.Certificate], appended: int
) -> SignatureReport:
    moment = datetime.now(UTC)
    status = _validate(signature, roots, moment)
    stamp = status.timestamp_validity
    if stamp and stamp.trusted:
        # The timestamp proves when it was signed, so the certificate may have expired since.
        moment = stamp.timestamp
        status = _validate(signature, roots, moment)
    valid_stamp = stamp if stamp and stamp.intact and stamp.valid else None
    covers_file = status.coverage == SignatureCoverageLevel.ENTIRE_FILE
    intact = status.intact and status.valid and covers_file and stamp is valid_stamp
    certificate = status.signing_cert
    trust_problem = _why_untrusted(status, moment) if intact else ""
    problems = [
        "" if intact else "The file was altered after signing: it does not match its signature.",
        f"The file was changed after signing: {appended} bytes were added." if appended > 0 else "",
        trust_problem,
    ]
    return SignatureReport(
        problems=tuple(filter(None, problems)),
        signed=True,
        signer=display_name(certificate.subject),
        issuer=display_name(certificate.issuer),
        fingerprint=certificate.sha256.hex(),
        test_certificate=is_test_certificate(certificate),
        signed_at=status.signer_reported_dt,
        timestamp=valid_stamp.timestamp if valid_stamp else None,
        timestamp_trusted=bool(stamp and stamp.trusted),
        intact=intact,
        changed_after_signing=appended > 0 or not intact,
        trusted=intact and not trust_problem,
    )


def _validate(
    signature: EmbeddedPdfSignature, roots: list[x509.Certificate], moment: datetime
) -> PdfSignatureStatus:
    return validate_pdf_signature(
        signature,
        ValidationContext(trust_roots=roots, moment=moment),
        ValidationContext(trust_roots=roots),
        # pyHanko demands non-repudiation, which many seals lack. `why_unusable` checks the usage.
        key_usage_settings=KeyUsageConstraints(key_usage=set()),
        skip_diff=True,
    )


def _why_untrusted(status: PdfSignatureStatus, moment: datetime) -> str:
    if reason := why_unusable(status.signing_cert, moment):
        expired = moment > status.signing_cert.not_valid_after
        return f"{reason} No trusted timestamp shows an earlier signing." if expired else reason
    if not status.trusted:
        return "The signer is not trusted: no valid chain leads to a certificate that you trust."
    return ""
