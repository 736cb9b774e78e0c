"""`index fetch` against a server on loopback."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl

import pytest

from site_builder.importing import genesis
from tests.importing.real_files import real_file
from tests.importing.samples import flat, zipped
from tests.support.certificates import authority
from tests.support.servers import local_server, proxy_server, server_identity

TOKEN = "0123456789abcdef"
INDEX = "name: Wärme\nsource: {table: 61111-0006, code: CC13-77}\nvalues: {2022-01: 120.0}\n"
TABLE = zipped({"61111-0006_de_flat.csv": flat({"2024-01": "170,0", "2024-02": "174,0 p"})})
SILENCE = object()


def status(code, content="Meldung"):
    return json.dumps({"Status": {"Code": code, "Content": content}}).encode()


def bare_status(code, content="Meldung"):
    return json.dumps({"Code": code, "Content": content, "Type": "ERROR"}).encode()


class Replay(BaseHTTPRequestHandler):
    """Gives the server's replies in turn, then repeats the last one."""

    def do_POST(self):
        form = self.rfile.read(int(self.headers["Content-Length"])).decode()
        self.server.requests.append((self.path, self.headers, dict(parse_qsl(form))))
        replies = self.server.replies
        reply = replies.pop(0) if len(replies) > 1 else replies[0]
        if reply is SILENCE:
            self.server.closing.wait()
            return
        if not isinstance(reply, tuple):
            reply = (reply, b"") if isinstance(reply, int) else (200, reply)
        code, body = reply
        self.send_response(code)
        self.send_header("Location", "/elsewhere")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def server(desk, monkeypatch, offline):
    with ThreadingHTTPServer(("127.0.0.1", 0), Replay) as server:
        server.requests, server.replies, server.closing = [], [TABLE], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/rest/"
        monkeypatch.setenv(genesis.URL_VARIABLE, server.url)
        monkeypatch.setenv(genesis.TOKEN_VARIABLE, TOKEN)
        monkeypatch.setattr("site_builder.importing.fetching.DEFAULT_URL", server.url + "default")
        monkeypatch.setattr(genesis, "PAUSES", (0, 0))
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        desk.store(INDEX)
        yield server
        server.closing.set()
        server.shutdown()


def test_the_request_and_its_result(desk, server):
    desk.store("name: Lohn\nvalid_from: {2024-01-01: 20}\n", "wage.yaml")
    assert "[1/1] heat" in desk.run("index", "fetch").stderr
    ((path, headers, form),) = server.requests
    assert (path, headers["username"], headers["password"]) == ("/rest/data/tablefile", TOKEN, "")
    assert form == {
        **{"name": "61111-0006", "startyear": "2022", "format": "ffcsv", "language": "de"},
        **{"quality": "on", "classifyingvariable1": "CC13B1", "classifyingkey1": "CC13-77"},
    }
    assert desk.shown()["values"] == {"2022-01": "120.0", "2024-01": "170.0", "2024-02": "174.0"}
    assert desk.shown()["provisional"] == ["2024-02"]


def test_the_address_may_stand_in_site_yaml(desk, server, monkeypatch):
    monkeypatch.delenv(genesis.URL_VARIABLE)
    desk.write("content/site.yaml", f"publisher: {{name: A}}\ngenesis_url: {server.url}site\n")
    desk.run("index", "fetch", "heat", "--dry-run")
    assert server.requests[0][0] == "/rest/site/data/tablefile"
    assert desk.stored() == INDEX


def test_passing_faults_are_retried(desk, server):
    server.replies = [503, b"<html>Wartung</html>", TABLE]
    assert desk.run("index", "fetch").stderr.count("Trying again") == 2
    assert "2024-02" in desk.shown()["values"]


@pytest.mark.parametrize(
    ("reply", "words", "requests"),
    [
        (status(90), "Check 'table'", 1),
        (status(98), "'variable'", 1),
        (status(22), "status 22", 1),
        (status(-1, f"Token {TOKEN} ungültig"), "ungültig", 1),
        (status(104), "status 104", 2),
        (b"<!DOCTYPE html>", "web page", 3),
        (b"{broken", "cannot be read", 3),
        (500, "HTTP 500", 3),
        (401, "token", 1),
        (404, "genesis_url", 1),
        ((404, b"<html>Nicht gefunden</html>"), "genesis_url", 1),
        ((404, bare_status(2, f"Ein Fehler mit {TOKEN}")), "did not accept the token", 1),
        ((401, bare_status(15)), "did not accept the token", 1),
        (status(15), "did not accept the token", 1),
        ((404, bare_status(6)), "too many requests", 3),
        ((404, status(90)), "Check 'table'", 1),
        ((429, bare_status(99)), "HTTP 429", 3),
        ((503, bare_status(2)), "HTTP 503", 3),
        (307, "redirect", 1),
        (SILENCE, "timed out", 3),
        (TABLE[:-40], "cut off", 1),
        (flat({"2024-01": "1,0"}, [("CC13-78", "Strom")]).encode(), "without the series", 1),
        (flat({"2022-01": "121,0"}).encode(), "--accept-revisions", 1),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faults_change_nothing_and_never_show_the_token(desk, server, reply, words, requests):
    server.replies = [reply]
    result = desk.run("index", "fetch", "--timeout", 0.3 if reply is SILENCE else 60, status=1)
    assert words in result.stderr
    assert TOKEN not in result.output
    assert (len(server.requests), desk.stored()) == (requests, INDEX)


def test_too_many_requests_at_once_are_retried(desk, server):
    server.replies = [(404, bare_status(6)), status(6), TABLE]
    assert desk.run("index", "fetch").stderr.count("Trying again") == 2
    assert "2024-02" in desk.shown()["values"]


def test_a_wrong_token_is_tried_for_one_table_only(desk, server):
    desk.store(INDEX, "a.yaml")
    server.replies = [(404, bare_status(2))]
    said = desk.run("index", "fetch", status=1).stderr
    assert genesis.TOKEN_VARIABLE in said and "genesis_url" not in said
    assert len(server.requests) == 1


def test_https_goes_through_the_proxy_and_needs_a_trusted_certificate(desk, monkeypatch, tmp_path):
    with local_server(lambda _: (200, TABLE), server_identity()) as secure, proxy_server() as proxy:
        monkeypatch.setenv(genesis.URL_VARIABLE, secure.url)
        monkeypatch.setenv("https_proxy", proxy.url)
        assert "does not trust the TLS certificate" in desk.run("index", "fetch", status=1).stderr
        assert (len(proxy.requests), secure.requests) == (1, [])
        monkeypatch.setenv("SSL_CERT_FILE", str(authority().pem_file(tmp_path)))
        desk.run("index", "fetch")
    assert len(proxy.requests) == 2 and "2024-02" in desk.shown()["values"]


def test_a_proxy_never_sees_the_token(desk, monkeypatch):
    with proxy_server() as proxy:
        monkeypatch.setenv("http_proxy", proxy.url)
        desk.run("index", "fetch")
    assert not proxy.requests


def test_nothing_newer_is_no_fault(desk, server):
    server.replies = [status(50)]
    assert "nothing newer" in desk.run("index", "fetch").stdout


def test_one_failing_table_does_not_stop_the_next_but_a_dead_service_does(desk, server):
    desk.store(INDEX, "a.yaml")
    server.replies = [500]
    assert "Not asked for: heat" in desk.run("index", "fetch", status=1).stderr
    server.replies = [status(90), TABLE]
    assert "a.yaml:1" in desk.run("index", "fetch", status=1).stderr
    assert "2024-02" in desk.shown()["values"]


def test_nothing_is_sent_without_a_token_or_a_source(desk, server, monkeypatch):
    desk.store("values: {2024: 1}\n", "own.yaml")
    assert "no GENESIS table" in desk.run("index", "fetch", "own", status=1).stderr
    monkeypatch.delenv(genesis.TOKEN_VARIABLE)
    assert genesis.TOKEN_VARIABLE in desk.run("index", "fetch", status=1).stderr
    assert server.requests == []


def test_real_replies(desk, server):
    desk.store("name: Mieten\nsource: {table: 61111-0021, code: 10, variable: DLAND}\n")
    server.replies = [real_file("api_tablefile_status104.json").read_bytes()]
    assert "keine Objekte" in desk.run("index", "fetch", status=1).stderr
    server.replies = [real_file("61111-0021_ffcsv_new_en_api_2025.zip").read_bytes()]
    desk.run("index", "fetch")
    assert server.requests[-1][2]["regionalkey"] == "10"
    assert desk.shown()["values"]["2025-04"] == "107.1"
    server.replies = [real_file("61111-0021_ffcsv_old_en_api_2024.csv").read_bytes()]
    assert "Values: 12 new" in desk.run("index", "fetch", "--accept-revisions").stdout
