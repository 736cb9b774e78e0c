"""Timestamps from a server on loopback, sound and faulty."""

import base64
import socket

import pytest
from asn1crypto import tsp

from site_builder.model.problems import ContentError
from site_builder.releasing.signing import inspect_signature, keys, sign
from site_builder.releasing.signing.timestamps import PASSWORD_VARIABLE, USER_VARIABLE
from tests.rendering.pdf.samples import sheet
from tests.support.certificates import authority, identity
from tests.support.revocation_server import days_ago
from tests.support.servers import proxy_server, server_identity
from tests.support.timestamp_server import stamp, timestamp_server

# A TimeStampResp that holds only the status "rejection".
REFUSAL = bytes.fromhex("30053003020102")


def for_other_data(request):
    changed = tsp.TimeStampReq.load(request)
    changed["message_imprint"]["hashed_message"] = bytes(32)
    return stamp(changed.dump(force=True))


def badly_signed(request):
    answer = stamp(request)
    return answer[:-1] + bytes([answer[-1] ^ 1])


def test_a_timestamp_takes_one_request_and_is_reported(signer, roots):
    with timestamp_server(lambda request: stamp(request, moment)) as server:
        moment = days_ago(0)
        pdf = sign(sheet(), signer, server.url)
    assert len(server.requests) == 1
    report = inspect_signature(pdf, roots)
    assert (report.ok, report.timestamp, report.timestamp_trusted) == (True, moment, True)
    assert not inspect_signature(pdf).timestamp_trusted


def test_only_a_trusted_timestamp_outlives_the_certificate(
    monkeypatch, signer_for, roots, tmp_path
):
    monkeypatch.setattr(keys, "why_unusable", lambda *_: "")
    who = identity(issuer=authority(), days=(-30, -10))
    signer = signer_for(who)

    def stamped(days):
        with timestamp_server(lambda request: stamp(request, days_ago(days))) as server:
            return sign(sheet(), signer, server.url)

    assert inspect_signature(stamped(20), roots).ok
    for pdf, trusted in [
        (stamped(5), roots),
        (stamped(20), [who.pem_file(tmp_path)]),
        (sign(sheet(), signer), roots),
    ]:
        report = inspect_signature(pdf, trusted)
        assert (report.intact, report.trusted) == (True, False)
        assert "expired on" in report.problems[0]


@pytest.mark.parametrize(
    ("answer", "status", "words"),
    [
        (lambda _: b"<html>Wartung</html>", 200, "not a timestamp"),
        (lambda _: b"", 200, "not a timestamp"),
        (lambda request: stamp(request) + bytes(30_000), 200, "too large"),
        (lambda _: REFUSAL, 200, "refused"),
        (lambda _: b"", 503, "HTTP status 503"),
        (for_other_data, 200, "does not fit"),
        (badly_signed, 200, "does not fit"),
    ],
)
def test_a_faulty_answer(signer, answer, status, words):
    with timestamp_server(answer, status) as server, pytest.raises(ContentError, match=words):
        sign(sheet(), signer, server.url)


def test_a_dead_or_silent_server(signer):
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{port.getsockname()[1]}"
        with pytest.raises(ContentError, match="cannot be reached"):
            sign(sheet(), signer, url)
        port.listen()
        with pytest.raises(ContentError, match=r"timed out after 0\.2 s"):
            sign(sheet(), signer, url, timeout=0.2)


@pytest.mark.parametrize(
    "url", ["", "zeit", "file:///tmp/tsa", "http://", "http://[:x", "http://127.0.0.1:99999"]
)
def test_a_bad_address(signer, url):
    with pytest.raises(ContentError, match=r"address .* is not valid"):
        sign(sheet(), signer, url)


def test_a_login_in_the_address_reaches_only_the_server(signer, caplog):
    caplog.set_level("DEBUG")
    with timestamp_server(status=401) as server, pytest.raises(ContentError) as raised:
        sign(sheet(), signer, server.url.replace("//", "//kunde:geheim@"))
    login = base64.b64encode(b"kunde:geheim").decode()
    assert server.requests[0].headers["Authorization"] == f"Basic {login}"
    assert "geheim" not in f"{raised.value}{caplog.text}"


@pytest.mark.parametrize("password", ["ge/heim#1?@:%2F", "gehäim €"])
def test_the_login_comes_from_the_environment(signer, monkeypatch, password):
    monkeypatch.setenv(USER_VARIABLE, "kunde")
    monkeypatch.setenv(PASSWORD_VARIABLE, password)
    with timestamp_server() as server:
        pdf = sign(sheet(), signer, server.url)
    login = base64.b64encode(f"kunde:{password}".encode())
    assert server.requests[0].headers["Authorization"] == f"Basic {login.decode()}"
    assert login not in pdf and password.encode() not in pdf


@pytest.mark.parametrize(
    ("status", "user", "password", "words"),
    [
        (401, "", "", f"wants a login. Put the login into {USER_VARIABLE}"),
        (401, "kunde", "geheim", "refused the login"),
        (403, "kunde", "geheim", "refused the login"),
        (403, "", "", "forbidden"),
        (200, "", "geheim", "without a user name"),
    ],
)
def test_a_login_that_is_wanted_or_refused(signer, monkeypatch, status, user, password, words):
    monkeypatch.setenv(USER_VARIABLE, user)
    monkeypatch.setenv(PASSWORD_VARIABLE, password)
    with timestamp_server(status=status) as server, pytest.raises(ContentError) as raised:
        sign(sheet(), signer, server.url)
    assert words in str(raised.value) and "geheim" not in str(raised.value)


@pytest.mark.parametrize("password", ["{port}/geheim", "{port}#geheim", "ge?heim", "geheim/"])
def test_a_password_that_would_end_the_host_is_sent_nowhere(signer, password):
    with timestamp_server() as server, pytest.raises(ContentError) as raised:
        login = "127.0.0.1:" + password.format(port=server.server_port)
        sign(sheet(), signer, server.url.replace("//", f"//{login}@"))
    assert "holds a /, ? or #" in str(raised.value) and PASSWORD_VARIABLE in str(raised.value)
    assert "heim" not in str(raised.value) and not server.requests


def test_tls_is_trusted_by_the_systems_store(signer, roots, monkeypatch):
    with timestamp_server(tls=server_identity()) as server:
        with pytest.raises(ContentError, match="does not trust the TLS certificate"):
            sign(sheet(), signer, server.url)
        assert not server.requests
        monkeypatch.setenv("SSL_CERT_FILE", str(roots[0]))
        assert inspect_signature(sign(sheet(), signer, server.url), roots).timestamp_trusted


def test_a_proxy_that_wants_a_login_is_not_taken_for_the_server(signer, monkeypatch):
    with timestamp_server() as server, proxy_server(login="amt:geheim") as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        with pytest.raises(ContentError, match=r"The proxy .* wants a login"):
            sign(sheet(), signer, server.url)
        monkeypatch.setenv("http_proxy", proxy.url.replace("//", "//amt:geheim@"))
        assert inspect_signature(sign(sheet(), signer, server.url)).timestamp
