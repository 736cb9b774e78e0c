"""Works out, from OCSP responses and revocation lists at hand, whether a certificate is revoked."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any

from asn1crypto import crl, ocsp, x509
from pyhanko_certvalidator import ValidationContext
from pyhanko_certvalidator.authority import CertTrustAnchor
from pyhanko_certvalidator.errors import RevokedError
from pyhanko_certvalidator.path import ValidationPath
from pyhanko_certvalidator.revinfo.validate_crl import verify_crl
from pyhanko_certvalidator.revinfo.validate_ocsp import verify_ocsp_response
from pyhanko_certvalidator.sig_validate import DefaultSignatureValidator

MAX_CHAIN_LENGTH = 10
_CLOCK_SKEW = timedelta(minutes=5)


@dataclass
class ValidationData:
    """What a long-term signature embeds."""

    certificates: list[x509.Certificate] = field(default_factory=list)
    ocsps: list[ocsp.OCSPResponse] = field(default_factory=list)
    crls: list[crl.CertificateList] = field(default_factory=list)


@dataclass(frozen=True)
class Status:
    """`known` is false if no authentic and current data speaks of the certificate."""

    known: bool
    revoked_at: datetime | None = None


def is_issued_by(certificate: x509.Certificate, issuer: x509.Certificate) -> bool:
    with suppress(Exception):  # a wrong signature, an unknown kind of key, or a damaged certificate
        if certificate.issuer == issuer.subject:
            DefaultSignatureValidator().validate_signature(
                certificate.signature,
                certificate["tbs_certificate"].dump(),
                issuer.public_key,
                certificate["signature_algorithm"],
            )
            return True
    return False


def is_root(certificate: x509.Certificate) -> bool:
    return is_issued_by(certificate, certificate)


def chain_of(
    certificate: x509.Certificate, pool: Sequence[x509.Certificate], moment: datetime
) -> list[x509.Certificate]:
    """Return the certificate and its issuers up to a root, as far as `pool` has them."""
    chain = [certificate]
    while len(chain) < MAX_CHAIN_LENGTH and not is_root(chain[-1]):
        issuers = [issuer for issuer in pool if is_issued_by(chain[-1], issuer)]
        if not issuers:
            break
        # An authority may have several certificates: renewed ones, and ones from other roots.
        current = [one for one in issuers if one.not_valid_before <= moment <= one.not_valid_after]
        chain.append(max(current or issuers, key=is_root))
    return chain


def status_of(chain: Sequence[x509.Certificate], data: ValidationData, moment: datetime) -> Status:
    """Return the status of the chain's first certificate, by data that was current at `moment`."""
    path = ValidationPath(CertTrustAnchor(chain[-1]), reversed(chain[1:-1]), chain[0])
    # One response at a time, as pyHanko stops at the first good one.
    attempts: list[tuple[Any, list[Any]]] = [(verify_ocsp_response, [one]) for one in data.ocsps]
    statuses = [Status(known=False)]
    for check, responses in [*attempts, (verify_crl, data.ocsps)]:
        try:
            context = ValidationContext(
                trust_roots=[chain[-1]],
                other_certs=[*chain, *data.certificates],
                ocsps=responses,
                crls=data.crls,
                moment=moment,
                time_tolerance=_CLOCK_SKEW,
                retroactive_revinfo=True,  # the data is fetched after the timestamp
            )
            # This makes pyHanko report a revocation after `moment` too, with its date.
            timing = replace(context.timing_params.timing_info, point_in_time_validation=False)
            context.timing_params = replace(context.timing_params, timing_info=timing)
            asyncio.run(check(chain[0], path, context))
            statuses.append(Status(known=True))
        except RevokedError as error:
            # pyHanko also raises this for a revoked authority above the certificate.
            statuses.append(Status(known=True, revoked_at=error.revocation_dt))
        except Exception:  # stale, forged, damaged, or about another certificate
            continue
    dates = [status.revoked_at for status in statuses if status.revoked_at]
    return Status(statuses[-1].known, min(dates, default=None))
