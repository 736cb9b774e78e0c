"""HTTP, HTTPS and proxy servers on loopback."""

import base64
import select
import socket
import ssl
import tempfile
import threading
from contextlib import contextmanager
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from ipaddress import ip_address
from pathlib import Path
from urllib.parse import urlsplit

from cryptography import x509

from tests.support.certificates import authority, identity

HOST = "127.0.0.1"


def server_identity(address=HOST, **options):
    names = x509.SubjectAlternativeName([x509.IPAddress(ip_address(address))])
    return identity("Server", issuer=authority(), more=[names], **options)


class _Handler(BaseHTTPRequestHandler):
    def respond(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests.append(self)
        if answer := self.server.answer(self):
            status, body, *headers = answer
            self.send_response(status)
            for header in headers:
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

    do_GET = do_POST = do_CONNECT = respond

    def log_message(self, *_):
        pass


@contextmanager
def local_server(answer, tls=None):
    """Yields a server with its `url` and all `requests` so far.

    `answer` takes a request (`path`, `headers`, `body`) and returns status, body and any headers.
    `tls` is the identity of an HTTPS server.
    """
    with ThreadingHTTPServer((HOST, 0), _Handler) as server:
        server.url = f"{'https' if tls else 'http'}://{HOST}:{server.server_port}"
        server.answer, server.requests = answer, []
        if tls:
            server.socket = _tls_context(tls).wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def _tls_context(who):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "key.pem").write_bytes(who.key_pem)
        context.load_cert_chain(who.pem_file(Path(folder)), Path(folder, "key.pem"))
    return context


def proxy_server(login=None):
    """A proxy that passes requests on to loopback only. `login` is `user:password`."""
    wanted = login and f"Basic {base64.b64encode(login.encode()).decode()}"

    def answer(request):
        if wanted and request.headers["Proxy-Authorization"] != wanted:
            return 407, b""
        if request.command == "CONNECT":
            return _tunnel(request)
        target = urlsplit(request.path)
        connection = HTTPConnection(HOST, target.port)
        connection.request(request.command, target.path, request.body, dict(request.headers))
        with connection.getresponse() as reply:
            return reply.status, reply.read()

    return local_server(answer)


def _tunnel(request):
    with socket.create_connection((HOST, int(request.path.rpartition(":")[2]))) as far:
        request.send_response(200)
        request.end_headers()
        other_end = {far: request.connection, request.connection: far}
        try:
            while data := (ready := select.select(list(other_end), [], [])[0][0]).recv(65536):
                other_end[ready].sendall(data)
        except ConnectionError:
            pass
