"""Checks who signed a PDF and whether it has changed since, without using the network."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from asn1crypto import x509
from pyhanko.sign.validation import EmbeddedPdfSignature
from pyhanko.sign.validation.status import SignatureCoverageLevel

from site_builder.language import _
from site_builder.releasing.signing.certificates import (
    display_name,
    is_test_certificate,
    read_certificates,
)
from site_builder.releasing.signing.revisions import (
    read_signed_revision,
    read_validation_data,
    signed_length,
)
from site_builder.releasing.signing.trust import Revocation, TrustCheck


@dataclass(frozen=True)
class SignatureReport:
    """The result of checking a file's first signature. A later signature counts as a change."""

    # Each reason not to rely on the file, as a sentence.
    problems: tuple[str, ...]
    # What could not be checked, as sentences.
    not_checked: tuple[str, ...] = ()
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
    # The signed bytes were altered, or something other than validation data was appended.
    changed_after_signing: bool = False
    trusted: bool = False
    # Chains and revocation data are embedded (PAdES B-LT).
    long_term: bool = False
    # "good": no certificate of the signer or the timestamp was revoked at the timestamp's time.
    revocation: Revocation = "not checked"

    @property
    def ok(self) -> bool:
        return not self.problems


def inspect_signature(pdf: bytes, trust_roots: Sequence[Path] = ()) -> SignatureReport:
    """Check the signature of `pdf`, trusting only the certificates in the files `trust_roots`."""
    roots = read_certificates(trust_roots)
    # pyHanko starts an event loop, which fails in a thread that already runs one, as in Jupyter.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(copy_context().run, _inspect, pdf, roots).result()


def _inspect(pdf: bytes, roots: list[x509.Certificate]) -> SignatureReport:
    length = signed_length(pdf)
    try:
        reader = read_signed_revision(pdf)
        if reader.encrypted:
            return SignatureReport((_("The PDF is encrypted, which a released sheet never is."),))
        if signatures := reader.embedded_regular_signatures:
            return _report(signatures[0], roots, pdf)
        if length is None:
            return SignatureReport((_("The PDF is not signed."),))
    except Exception:  # a damaged PDF can make the parser raise almost anything
        if length is None:
            return SignatureReport((_("The file is not a PDF, or it is damaged."),))
    problem = _(
        "The file was signed, but has been altered or damaged: its signature cannot be read."
    )
    return SignatureReport((problem,), signed=True, changed_after_signing=True)


def _report(
    signature: EmbeddedPdfSignature, roots: list[x509.Certificate], pdf: bytes
) -> SignatureReport:
    has_timestamp = bool(signature.signer_info["unsigned_attrs"])
    data = read_validation_data(pdf) if has_timestamp else None
    appended = 0 if data else len(pdf) - (signed_length(pdf) or len(pdf))
    trust = TrustCheck(signature, roots, data)
    status, stamp = trust.status, trust.stamp
    covers_file = status.coverage == SignatureCoverageLevel.ENTIRE_FILE
    intact = status.intact and status.valid and covers_file and stamp is status.timestamp_validity
    problems = trust.problems
    if not intact:
        problems = [_("The file was altered after signing: it does not match its signature.")]
    trusted = not problems
    if appended > 0:
        problems.insert(
            0, _("The file was changed after signing: {count} bytes were added.", count=appended)
        )
    certificate = status.signing_cert
    return SignatureReport(
        problems=tuple(problems),
        not_checked=tuple(trust.not_checked if intact else ()),
        signed=True,
        signer=display_name(certificate.subject),
        issuer=display_name(certificate.issuer),
        fingerprint=certificate.sha256.hex(),
        test_certificate=is_test_certificate(certificate),
        signed_at=status.signer_reported_dt,
        timestamp=stamp.timestamp if stamp else None,
        timestamp_trusted=trust.stamp_trusted,
        intact=intact,
        changed_after_signing=appended > 0 or not intact,
        trusted=trusted,
        long_term=data is not None,
        revocation=trust.revocation if intact else "not checked",
    )
