"""An RFC 3161 timestamp server on loopback."""

import threading
from contextlib import contextmanager
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from asn1crypto import keys, tsp
from asn1crypto.x509 import Certificate
from cryptography import x509
from pyhanko.sign.timestamps import DummyTimeStamper

from tests.support.certificates import authority, identity, rsa_key


@cache
def timestamp_authority():
    purpose = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
    return identity(
        "Zeitdienst", issuer=authority(), key=rsa_key(), days=(-999, 99), more=[purpose]
    )


def stamp(request, at=None):
    """Return a valid reply to a timestamp request."""
    own = timestamp_authority()
    stamper = DummyTimeStamper(
        Certificate.load(own.certificate_der), keys.PrivateKeyInfo.load(own.key_der()), fixed_dt=at
    )
    return stamper.request_tsa_response(tsp.TimeStampReq.load(request)).dump()


@contextmanager
def timestamp_server(answer=stamp, status=200):
    """Yield a server with its `url` and the headers of all `requests` so far."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            server.requests.append(self.headers)
            body = answer(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(status)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url, server.requests = f"http://127.0.0.1:{server.server_port}/tsa", []
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
