"""Authorities whose certificates, revocation lists and OCSP answers are served on loopback."""

from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509 import ocsp

from tests.support.certificates import Identity, authority, identity, rsa_key
from tests.support.servers import local_server
from tests.support.timestamp_server import stamp


def days_ago(days):
    return datetime.now(UTC).replace(microsecond=0) - timedelta(days=days)


class TrustService:
    """The root `authority()`, an intermediate authority, and a timestamp server.

    Tests may change `now`, `revoked`, `stamper`, `forger` and `replies` (by kind of request).
    """

    def __init__(self, server):
        self.url, self.requests = server.url, server.requests
        self.timestamp_url = f"{self.url}/tsa/0"
        self.now, self.revoked, self.replies, self.forger = None, {}, {}, None
        self._issued = {authority().certificate.serial_number: authority()}
        self.intermediate = self.issue(
            "Zwischen-CA", authority(), ["crl"], use="key_cert_sign", days=(-999, 999)
        )
        self.stamper = self.issue_stamper()

    def issue(self, name, issuer=None, sources=("ocsp", "crl"), purposes=(), **options):
        """A certificate that names `sources`. Its key file holds no chain."""
        issuer = issuer or self.intermediate

        def address(kind):
            url = f"{self.url}/{kind}/{issuer.certificate.serial_number}"
            return x509.UniformResourceIdentifier(url)

        access = [x509.AccessDescription(x509.OID_CA_ISSUERS, address("issuer"))]
        if "ocsp" in sources:
            access.append(x509.AccessDescription(x509.OID_OCSP, address("ocsp")))
        more = [x509.AuthorityInformationAccess(access)]
        if "crl" in sources:
            point = x509.DistributionPoint([address("crl")], None, None, None)
            more.append(x509.CRLDistributionPoints([point]))
        if purposes:
            more.append(x509.ExtendedKeyUsage(purposes))
        who = identity(name, issuer=issuer, more=more, **options)
        self._issued[who.certificate.serial_number] = who
        return Identity(who.key, who.certificate)

    def issue_stamper(self, days=(-999, 99), **options):
        purposes = [x509.ExtendedKeyUsageOID.TIME_STAMPING]
        return self.issue("Zeitdienst", key=rsa_key(), days=days, purposes=purposes, **options)

    def revoke(self, who, days):
        self.revoked[who.certificate.serial_number] = days_ago(days)

    def answer(self, request):
        _, kind, serial = request.path.split("/")
        if kind in self.replies:
            return self.replies[kind]
        if kind == "tsa":
            return 200, stamp(request.body, self.now, self.stamper)
        issuer = self._issued[int(serial)]
        if kind == "ocsp":
            return 200, self.ocsp(issuer, ocsp.load_der_ocsp_request(request.body).serial_number)
        return 200, self.crl(issuer) if kind == "crl" else issuer.certificate_der

    def crl(self, issuer):
        now = self.now or days_ago(0)
        builder = x509.CertificateRevocationListBuilder(
            issuer.certificate.subject, now - timedelta(hours=1), now + timedelta(days=1)
        )
        for serial, when in self.revoked.items():
            builder = builder.add_revoked_certificate(
                x509.RevokedCertificateBuilder(serial, when).build()
            )
        return builder.sign((self.forger or issuer).key, hashes.SHA256()).public_bytes(Encoding.DER)

    def ocsp(self, issuer, serial):
        """An answer from a delegated responder, as most authorities give."""
        when = self.revoked.get(serial)
        purpose = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.OCSP_SIGNING])
        responder = identity(
            "Auskunft",
            issuer=self.forger or issuer,
            days=(-999, 9),
            more=[purpose, x509.OCSPNoCheck()],
        )
        builder = ocsp.OCSPResponseBuilder().add_response(
            self._issued[serial].certificate,
            issuer.certificate,
            hashes.SHA1(),
            ocsp.OCSPCertStatus.REVOKED if when else ocsp.OCSPCertStatus.GOOD,
            (self.now or days_ago(0)) + timedelta(seconds=2),
            None,
            when,
            None,
        )
        builder = builder.responder_id(ocsp.OCSPResponderEncoding.HASH, responder.certificate)
        response = builder.certificates([responder.certificate]).sign(
            responder.key, hashes.SHA256()
        )
        return response.public_bytes(Encoding.DER)


@contextmanager
def trust_service():
    with local_server(lambda request: service.answer(request)) as server:
        service = TrustService(server)
        yield service
