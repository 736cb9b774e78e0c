"""Requests to servers and proxies on loopback, and the causes that their failures are given."""

import socket

import pytest

from site_builder import network
from tests.support.certificates import authority
from tests.support.servers import local_server, proxy_server, server_identity

pytestmark = pytest.mark.usefixtures("offline")


@pytest.fixture(autouse=True)
def trusted(monkeypatch, tmp_path):
    monkeypatch.setenv("SSL_CERT_FILE", str(authority().pem_file(tmp_path)))


@pytest.fixture(params=["http", "https"])
def server(request):
    tls = server_identity() if request.param == "https" else None
    with local_server(lambda _: (404, b"Antwort"), tls) as running:
        running.variable = f"{request.param}_proxy"
        yield running


def get(url, max_bytes=7):
    return network.request("GET", network.http_address(url), timeout=20, max_bytes=max_bytes)


def failure(url):
    with pytest.raises(network.NetworkError) as raised:
        get(url)
    assert "heim" not in raised.value.message + raised.value.cure
    return raised.value.message


def test_the_body_of_any_status_is_read_up_to_the_limit(server):
    assert get(server.url) == network.Reply(404, b"Antwort")
    with pytest.raises(network.ReplyTooLargeError):
        get(server.url, max_bytes=6)


def test_the_proxy_is_used_unless_the_host_is_exempt(server, monkeypatch):
    with proxy_server(login="amt:ge/heim") as proxy:
        monkeypatch.setenv(server.variable, proxy.url.replace("http://", "amt:ge%2Fheim@"))
        assert get(server.url).body == b"Antwort"
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        get(server.url)
    assert (len(proxy.requests), len(server.requests)) == (1, 2)


@pytest.mark.parametrize(
    ("start", "words"),
    [
        ("http://", "wants a login"),
        ("http://amt:ungeheim@", "refused the login"),
        ("http://amt:ge#heim@", "holds a /, ? or #"),
        ("socks5://amt:geheim@", "not a valid http or https address"),
    ],
)
def test_a_proxy_that_cannot_be_used(server, monkeypatch, start, words):
    with proxy_server(login="amt:geheim") as proxy:
        monkeypatch.setenv(server.variable, proxy.url.replace("http://", start))
        assert words in failure(server.url)
    assert not server.requests


def test_a_dead_proxy_is_told_from_a_dead_server(server, monkeypatch):
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        dead = f"http://127.0.0.1:{port.getsockname()[1]}"
        assert failure(dead) == "The server '127.0.0.1' cannot be reached."
        monkeypatch.setenv(server.variable, dead)
        assert failure(server.url) == "The proxy '127.0.0.1' cannot be reached."


def test_a_proxy_that_blocks_the_host(monkeypatch):
    with local_server(lambda _: (403, b"")) as proxy:
        monkeypatch.setenv("https_proxy", proxy.url)
        assert "did not connect to '127.0.0.1' (HTTP 403)" in failure(
            proxy.url.replace(":", "s:", 1)
        )


@pytest.mark.parametrize(
    ("fault", "words"), [({"days": (-9, -1)}, "expired"), ({"address": "127.0.0.2"}, "mismatch")]
)
def test_a_faulty_tls_certificate(fault, words):
    with local_server(lambda _: (200, b""), server_identity(**fault)) as server:
        message = failure(server.url)
    assert "does not trust the TLS certificate" in message and words in message
