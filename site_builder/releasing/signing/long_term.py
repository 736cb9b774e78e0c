"""Fetches the chains and revocation data that make a signature a long-term one (PAdES B-LT)."""

import io
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

from asn1crypto import cms, crl, ocsp, pem, x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.general import extract_certificate_info
from pyhanko.sign.validation.generic_cms import extract_tst_data_iter
from pyhanko_certvalidator.authority import AuthorityWithCert
from pyhanko_certvalidator.fetchers import common_utils
from pyhanko_certvalidator.util import get_ocsp_urls

from site_builder import network
from site_builder.language import N_, _
from site_builder.model.problems import NOWHERE, ContentError, quoted
from site_builder.releasing.signing.certificates import display_name
from site_builder.releasing.signing.revocation import (
    MAX_CHAIN_LENGTH,
    ValidationData,
    chain_of,
    is_root,
    status_of,
)

MAX_DOWNLOAD_BYTES = 10_000_000
_MAX_ADDRESSES = 5  # of each kind, for one certificate
_NOT_LONG_TERM = N_("You can also sign without long-term data.")


def require_revocable(certificate: x509.Certificate) -> None:
    """Refuse a certificate about which no revocation data can be had."""
    if is_root(certificate):
        message = _(
            "The certificate of {name} is self-signed, so no authority can confirm "
            "that it is not revoked.",
            name=_name(certificate),
        )
    elif not get_ocsp_urls(certificate) and not _crl_urls(certificate):
        message = _(
            "The certificate of {name} names no OCSP server and no revocation list "
            "with an http address.",
            name=_name(certificate),
        )
    else:
        return
    raise ContentError.at(NOWHERE, message, _(_NOT_LONG_TERM), "no_long_term")


def fetch_validation_data(signed: bytes, timeout: float) -> ValidationData:
    """Collect the data for the signer and the timestamp authority of a timestamped PDF."""
    signature = PdfFileReader(io.BytesIO(signed)).embedded_regular_signatures[0]
    stamp = next(extract_tst_data_iter(signature.signer_info, signed=False))
    moment = stamp["encap_content_info"]["content"].parsed["gen_time"].native
    parties = [extract_certificate_info(data) for data in (signature.signed_data, stamp)]
    pool = [cert for party in parties for cert in party.other_certs]
    collector = _Collector(pool, moment, timeout)
    for party in parties:
        collector.add(party.signer_cert)
    return collector.data


class _Collector:
    def __init__(self, pool: list[x509.Certificate], moment: datetime, timeout: float) -> None:
        self.data = ValidationData()
        self._pool, self._moment, self._timeout = pool, moment, timeout
        self._failures: list[network.NetworkError] = []

    def add(self, certificate: x509.Certificate) -> None:
        chain = self._complete_chain(certificate)
        self.data.certificates += chain
        # From the root down, so that a revoked authority is named as the cause.
        for start in reversed(range(len(chain) - 1)):
            self._add_status(chain[start:])

    def _complete_chain(self, certificate: x509.Certificate) -> list[x509.Certificate]:
        chain = chain_of(certificate, self._pool, self._moment)
        for _attempt in range(MAX_CHAIN_LENGTH):
            if is_root(top := chain[-1]):
                return chain
            self._failures.clear()
            for url in list(common_utils.gather_aia_issuer_urls(top))[:_MAX_ADDRESSES]:
                self._pool += self._download(url, _parse_certificates) or []
            chain = chain_of(certificate, self._pool, self._moment)
            if chain[-1].sha256 == top.sha256:
                break
        raise self._error(
            _(
                "The certificate of the authority {issuer}, which issued that of {name}, "
                "is missing.",
                issuer=quoted(display_name(top.issuer)),
                name=_name(top),
            ),
            _(
                "A key file or token should hold the whole chain, and a timestamp server "
                "should send its own."
            ),
        )

    def _add_status(self, chain: list[x509.Certificate]) -> None:
        require_revocable(chain[0])
        self._failures.clear()
        status = status_of(chain, self.data, self._moment)
        for url, found in () if status.known else self._revocation_data(*chain[:2]):
            ocsps, crls = self.data.ocsps + found.ocsps, self.data.crls + found.crls
            extended = ValidationData(self.data.certificates, ocsps, crls)
            status = status_of(chain, extended, self._moment)
            if status.known:
                self.data = extended
                break
            self._fail(
                _(
                    "The answer of {url} is outdated, not authentic, or not about this "
                    "certificate.",
                    url=quoted(url),
                )
            )
        if when := status.revoked_at:
            raise ContentError.at(
                NOWHERE,
                _(
                    "The certificate of {name} was revoked on {date}.",
                    name=_name(chain[0]),
                    date=when.date(),
                ),
                _(
                    "Use another certificate or timestamp server. Ask the issuer why it was "
                    "revoked."
                ),
            )
        if not status.known:
            message = _(
                "It cannot be confirmed that the certificate of {name} is valid.",
                name=_name(chain[0]),
            )
            raise self._error(message, _("Try again later."))

    def _revocation_data(
        self, certificate: x509.Certificate, issuer: x509.Certificate
    ) -> Iterator[tuple[str, ValidationData]]:
        """Download from each address in turn. OCSP comes first, as its answers are small."""
        query = common_utils.format_ocsp_request(
            certificate, AuthorityWithCert(issuer), certid_hash_algo="sha1", request_nonces=False
        )
        for url in get_ocsp_urls(certificate)[:_MAX_ADDRESSES]:
            if found := self._download(url, _parse_ocsp, query.dump()):
                yield url, found
        for url in _crl_urls(certificate)[:_MAX_ADDRESSES]:
            if found := self._download(url, _parse_crl):
                yield url, found

    def _download(self, url: str, parse: Callable[[bytes], Any], ocsp_query: bytes = b"") -> Any:
        """Return the parsed reply. On failure, note the reason and return None."""
        address = network.http_address(url)
        if address is None:
            self._fail(_("The address {url} is not valid.", url=quoted(url)))
            return None
        try:
            reply = network.request(
                "POST" if ocsp_query else "GET",
                address,
                content=ocsp_query or None,
                headers={"Content-Type": "application/ocsp-request"} if ocsp_query else {},
                follow_redirects=True,
                timeout=self._timeout,
                max_bytes=MAX_DOWNLOAD_BYTES,
            )
            if reply.status == 200:
                return parse(reply.body)
            self._fail(
                _(
                    "The server {url} answered with HTTP status {status}.",
                    url=quoted(url),
                    status=reply.status,
                )
            )
        except network.NetworkError as error:
            self._failures.append(error)
        except Exception:  # a malformed answer can make the parser raise almost anything
            self._fail(
                _(
                    "The server {url} refused, or sent an answer that cannot be read.",
                    url=quoted(url),
                )
            )
        return None

    def _fail(self, message: str) -> None:
        self._failures.append(network.NetworkError(message))

    def _error(self, message: str, cure: str) -> ContentError:
        reasons = dict.fromkeys(failure.message for failure in self._failures)
        cure = next((failure.cure for failure in self._failures if failure.cure), cure)
        message = " ".join([message, *reasons])
        return ContentError.at(NOWHERE, message, f"{cure} {_(_NOT_LONG_TERM)}", "no_long_term")


def _name(certificate: x509.Certificate) -> str:
    return quoted(display_name(certificate.subject))


def _crl_urls(certificate: x509.Certificate) -> list[str]:
    points = certificate.crl_distribution_points
    return [url for point in points for url in common_utils.enumerate_delivery_point_urls(point)]


def _der_blocks(body: bytes) -> list[bytes]:
    return (
        [der for _kind, _headers, der in pem.unarmor(body, multiple=True)]
        if pem.detect(body)
        else [body]
    )


def _parse_certificates(body: bytes) -> list[x509.Certificate]:
    """Read single certificates or a PKCS#7 bundle."""
    certificates = []
    for block in _der_blocks(body):
        try:
            certificates += [
                c.chosen for c in cms.ContentInfo.load(block)["content"]["certificates"]
            ]
        except ValueError:
            certificates.append(x509.Certificate.load(block))
    return [certificate for certificate in certificates if certificate.subject.native]


def _parse_ocsp(body: bytes) -> ValidationData:
    response = ocsp.OCSPResponse.load(body)
    if response.native["response_status"] != "successful":
        raise ValueError("refused")
    return ValidationData(ocsps=[response])


def _parse_crl(body: bytes) -> ValidationData:
    revocation_list = crl.CertificateList.load(_der_blocks(body)[0])
    if not revocation_list.issuer.native:  # parsing is lazy, and this makes it fail here
        raise ValueError("no issuer")
    return ValidationData(crls=[revocation_list])
