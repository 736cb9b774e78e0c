"""An RFC 3161 timestamp server on loopback."""

from contextlib import contextmanager
from functools import cache

from asn1crypto import keys, tsp
from asn1crypto.x509 import Certificate
from cryptography import x509
from pyhanko.sign.timestamps import DummyTimeStamper

from tests.support.certificates import authority, identity, rsa_key
from tests.support.servers import local_server


@cache
def timestamp_authority():
    purpose = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
    return identity(
        "Zeitdienst", issuer=authority(), key=rsa_key(), days=(-999, 99), more=[purpose]
    )


def stamp(request, at=None, by=None):
    """Return a valid reply to a timestamp request."""
    own = by or timestamp_authority()
    stamper = DummyTimeStamper(
        Certificate.load(own.certificate_der), keys.PrivateKeyInfo.load(own.key_der()), fixed_dt=at
    )
    return stamper.request_tsa_response(tsp.TimeStampReq.load(request)).dump()


@contextmanager
def timestamp_server(answer=stamp, status=200, tls=None):
    with local_server(lambda request: (status, answer(request.body)), tls) as server:
        server.url += "/tsa"
        yield server
