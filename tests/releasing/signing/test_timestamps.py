"""Timestamps from a server on loopback, sound and faulty."""

import base64
import socket
from datetime import UTC, datetime, timedelta

import pytest
from asn1crypto import tsp

from site_builder.model.problems import ContentError
from site_builder.releasing.signing import inspect_signature, keys, sign
from tests.rendering.pdf.samples import sheet
from tests.support.certificates import authority, identity
from tests.support.timestamp_server import stamp, timestamp_server

# A TimeStampResp that holds only the status "rejection".
REFUSAL = bytes.fromhex("30053003020102")


def days_ago(days):
    return datetime.now(UTC).replace(microsecond=0) - timedelta(days=days)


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
        (lambda request: stamp(request) + bytes(30_000), 200, "not a timestamp"),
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
        with pytest.raises(ContentError, match=r"did not answer within 0\.2 seconds"):
            sign(sheet(), signer, url, timeout=0.2)


@pytest.mark.parametrize("url", ["", "zeit", "file:///tmp/tsa", "http://", "http://[:x"])
def test_a_bad_address(signer, url):
    with pytest.raises(ContentError, match=r"address .* is not valid"):
        sign(sheet(), signer, url)


def test_a_login_in_the_address_reaches_only_the_server(signer, caplog):
    caplog.set_level("DEBUG")
    with timestamp_server(status=401) as server, pytest.raises(ContentError) as raised:
        sign(sheet(), signer, server.url.replace("//", "//kunde:geheim@"))
    login = base64.b64encode(b"kunde:geheim").decode()
    assert server.requests[0]["Authorization"] == f"Basic {login}"
    assert "geheim" not in f"{raised.value}{caplog.text}"
