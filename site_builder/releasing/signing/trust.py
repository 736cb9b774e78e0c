"""Decides whether the certificates behind a signature and its timestamp can be trusted."""

from datetime import UTC, datetime
from typing import Any, Literal

from asn1crypto import x509
from pyhanko.sign.validation import EmbeddedPdfSignature, validate_pdf_signature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko.sign.validation.status import PdfSignatureStatus
from pyhanko_certvalidator import ValidationContext

from site_builder.language import N_, _
from site_builder.model.problems import quoted
from site_builder.releasing.signing.certificates import display_name, why_unusable
from site_builder.releasing.signing.revocation import ValidationData, chain_of, is_root, status_of

Revocation = Literal["good", "revoked", "not checked"]
_NO_PROOF = N_("No trusted timestamp shows an earlier signing.")


class TrustCheck:
    """Judges the certificates of the timestamp authority, and then those of the signer."""

    def __init__(
        self,
        signature: EmbeddedPdfSignature,
        roots: list[x509.Certificate],
        data: ValidationData | None,
    ) -> None:
        self._signature, self._roots, self._data = signature, roots, data
        self._now = datetime.now(UTC)
        self.problems: list[str] = []
        self.not_checked: list[str] = []
        self.revocation: Revocation = "not checked"
        self.status = self._validate(self._now)
        self.stamp_trusted = self._check_timestamp()
        self._check_signer()
        if not data:
            self.not_checked.append(
                _("Revocation was not checked: the file holds no revocation data.")
            )
        elif not self.stamp_trusted and not self.problems:
            self.not_checked.append(
                _("Revocation was not checked, as the timestamp is not trusted.")
            )

    @property
    def stamp(self) -> Any:
        """The timestamp's status, or None if there is no intact timestamp."""
        stamp = self.status.timestamp_validity
        return stamp if stamp and stamp.intact and stamp.valid else None

    def _check_timestamp(self) -> bool:
        if not self.stamp:
            return False
        time, trusted_today = self.stamp.timestamp, self.stamp.trusted
        if trusted_today or self._data:
            # The timestamp proves when it was signed, so certificates may have expired since.
            status_then = self._validate(time)
            stamp: Any = status_then.timestamp_validity
            if stamp.trusted and (not self._data or self._is_unrevoked(stamp, time)):
                self.status = status_then
                if not trusted_today:
                    self.not_checked.append(
                        _(
                            "A certificate of the timestamp authority has expired, so the "
                            "timestamp was checked as of its own time and not as of today."
                        )
                    )
                return True
        return False

    def _check_signer(self) -> None:
        moment = self.stamp.timestamp if self.stamp_trusted else self._now
        certificate = self.status.signing_cert
        if reason := why_unusable(certificate, moment):
            expired = moment > certificate.not_valid_after
            self.problems.append(f"{reason} {_(_NO_PROOF)}" if expired else reason)
        elif not self.status.trusted:
            self.problems.append(
                _(
                    "The signer is not trusted: no valid chain leads to a certificate that "
                    "you trust."
                )
            )
        elif self._data and self._is_unrevoked(self.status, moment) and self.stamp_trusted:
            self.revocation = "good"
            self.not_checked.append(
                _("A revocation published after the signing cannot be seen offline.")
            )

    def _is_unrevoked(self, status: Any, moment: datetime) -> bool:
        """Whether the data shows that no certificate of a chain was revoked by `moment`."""
        assert self._data
        issued = self.stamp.timestamp if self.stamp else moment
        pool = [*status.validation_path, *self._data.certificates]
        chain = chain_of(status.signing_cert, pool, issued)
        for start in reversed(range(len(chain) - 1)):
            found = status_of(chain[start:], self._data, issued)
            name = quoted(display_name(chain[start].subject))
            if found.revoked_at and found.revoked_at <= moment:
                self.revocation = "revoked"
                reason = _(
                    "The certificate of {name} was revoked on {date}.",
                    name=name,
                    date=found.revoked_at.date(),
                )
                self.problems.append(f"{reason} {_(_NO_PROOF)}")
                return False
            if not found.known:
                self.problems.append(
                    _(
                        "The embedded revocation data is damaged, or does not cover {name}.",
                        name=name,
                    )
                )
                return False
        # Without its issuer, nothing is known of a certificate that is trusted directly.
        if len(chain) == 1 and not is_root(chain[0]):
            self.problems.append(_("The embedded chain of certificates is incomplete."))
            return False
        return True

    def _validate(self, moment: datetime) -> PdfSignatureStatus:
        others = self._data.certificates if self._data else []
        context = ValidationContext(trust_roots=self._roots, other_certs=others, moment=moment)
        return validate_pdf_signature(
            self._signature,
            signer_validation_context=context,
            ts_validation_context=context,
            # pyHanko demands non-repudiation, which many seals lack. `why_unusable` checks usage.
            key_usage_settings=KeyUsageConstraints(key_usage=set()),
            skip_diff=True,
        )
