"""What the real `serve` command answers, and what it refuses."""

import re
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from shutil import which

import pytest

from tests.support import require
from tests.support.preview import DRAFT, FILES, previewing, until
from tests.support.projects import edit, run, write_project

PDF = f"{DRAFT}nord-2026-01-01.pdf"
# Says when a PDF is rendered, and holds it back while the project has a file `wait`.
TRACE_PDFS = """
import os, sys, time
from site_builder.rendering.sheet_pdf import SheetPrinter
def pdf(self, source):
    print("rendering", file=sys.stderr)
    while os.path.exists(sys.argv[3] + "/wait"):
        time.sleep(0.01)
    return os.urandom(8)
SheetPrinter.pdf = pdf
"""
NO_PANGO = """
import sys
class Finder:
    def find_spec(self, name, *_):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
sys.meta_path.insert(0, Finder())
"""


@pytest.fixture(scope="module")
def unchanging(tmp_path_factory):
    folder = write_project(tmp_path_factory.mktemp("project"), FILES)
    # The clause fills a second page of the PDF.
    clause = "Der Arbeitspreis folgt dem Gasindex. " * 100
    edit(folder / "content/tariffs/nord.yaml", "prices:", f"clause: {clause}\nprices:")
    (folder / "static").mkdir()
    for name in ("key.p12", ".env", "static/.hidden"):
        (folder / name).write_text("private")
    (folder / "static" / "grüße 1.js").write_text("// ok")
    with previewing(folder) as running:
        yield running


@pytest.mark.parametrize(
    ("path", "kind"),
    [
        ("", "text/html; charset=utf-8"),
        ("nord/?x=1", "text/html; charset=utf-8"),
        (f"{DRAFT}prices.json", "application/json"),
        ("static/site.css", "text/css; charset=utf-8"),
        ("static/gr%C3%BC%C3%9Fe%201.js", "text/javascript; charset=utf-8"),
        ("static/fonts/sans-regular.woff2", "font/woff2"),
    ],
)
def test_files_have_their_type_and_are_not_cached(unchanging, path, kind):
    for method in ("GET", "HEAD"):
        response = unchanging.get(path, method)
        assert (response.status, response.headers["Content-Type"]) == (200, kind)
        assert response.headers["Cache-Control"] == "no-store"
        assert bool(response.body) == (method == "GET")


def test_a_folder_is_redirected_so_that_relative_links_work(unchanging):
    response = unchanging.get("nord/2026-01-01")
    assert (response.status, response.headers["Location"]) == (302, f"/{DRAFT}")


@pytest.mark.parametrize(
    "path",
    [
        *("content/site.yaml", "key.p12", ".env", "static/.hidden", "static/", "nord/1999-01-01/"),
        *("static/../key.p12", "static/%2e%2e/key.p12", "static/..%5ckey.p12", "nord/../", "%00"),
    ],
)
def test_nothing_but_the_site_is_served(unchanging, path):
    response = unchanging.get(path)
    assert response.status == 404
    assert "Diese Seite gibt es nicht" in response.body.decode()


def test_only_this_computer_is_answered(unchanging):
    assert unchanging.get(DRAFT, Host=f"localhost:{unchanging.port}").status == 200
    for host in ("example.org", "localhost.example.org", ""):
        assert unchanging.get(DRAFT, Host=host).status == 403


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_it_listens_on_loopback_alone(unchanging):
    with open(f"/proc/{unchanging.process.pid}/net/tcp") as table:  # noqa: PTH123
        listening = re.findall(rf"(\w+):{unchanging.port:04X} 0+:0+ 0A", table.read())
    assert listening == ["0100007F"]


def test_a_draft_is_marked_on_its_page_and_on_every_page_of_its_pdf(unchanging):
    require(which("pdftotext"), "pdftotext")

    def pages(path):
        text = subprocess.check_output(["pdftotext", "-", "-"], input=unchanging.get(path).body)
        return text.decode().split("\f")[:-1]

    assert "ENTWURF" in unchanging.text(DRAFT)
    draft = pages(PDF)
    assert len(draft) > 1 and all("ENTWURF" in page for page in draft)
    assert "ENTWURF" not in "".join(pages("nord/2025-01-01/nord-2025-01-01.pdf"))
    assert unchanging.get(PDF).headers["Content-Type"] == "application/pdf"
    written = {path.name for path in unchanging.folder.iterdir()}
    assert written == {"content", "static", "key.p12", ".env"}


def test_a_pdf_is_kept_until_its_source_changes(project):
    with previewing(project, before=TRACE_PDFS) as preview:
        first = preview.get(PDF).body
        edit(project / "content/tariffs/sued.yaml", "Netz Süd", "Südstadt")
        until(lambda: "Südstadt" in preview.text("sued/"))
        assert preview.get(PDF).body == first
        edit(project / "content/indices/gas.yaml", "121.0", "122.0")
        until(lambda: "11,32" in preview.text(DRAFT))
        second = preview.get(PDF).body
        assert second != first
        (project / "static").mkdir()
        (project / "static/print.css").write_text("h1 { color: red }")
        until(lambda: preview.get(PDF).body != second)


def test_pages_do_not_wait_for_a_pdf(project):
    (project / "wait").touch()
    with ThreadPoolExecutor() as pool, previewing(project, before=TRACE_PDFS) as preview:
        pdf = pool.submit(preview.get, PDF)
        until(lambda: "rendering" in preview.terminal)
        edit(project / "content/tariffs/nord.yaml", "Netz Nord", "Nordstadt")
        until(lambda: "Nordstadt" in preview.text(DRAFT))
        assert not pdf.done()
        (project / "wait").unlink()
        assert pdf.result().status == 200


def test_without_pango_the_pages_work_and_the_pdf_says_what_to_install(project):
    with previewing(project, before=NO_PANGO) as preview:
        assert "needs the Pango library" in preview.text(PDF)
        assert "11,26" in preview.text(DRAFT)


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_it_stops_cleanly_while_a_browser_is_connected(preview, stop):
    with socket.create_connection(("127.0.0.1", preview.port)) as tab:
        tab.sendall(b"GET /~preview/versions HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert b"200" in tab.recv(100)
        preview.process.send_signal(stop)
        assert preview.process.wait(30) == 0
    preview.reader.join()
    assert preview.terminal == ""


def test_a_taken_port_is_explained(unchanging):
    outcome = run(unchanging.folder, "serve", "--port", unchanging.port)
    assert outcome.status == 1
    assert f"Port {unchanging.port} is already in use" in outcome.err and "--port 0" in outcome.err


def test_a_folder_without_a_project_is_explained(tmp_path):
    outcome = run(tmp_path, "serve", "--port", 0)
    assert outcome.status == 1 and "no project folder" in outcome.err


def test_a_renamed_tariff_is_served_under_its_old_address_too(project):
    write_project(
        project, {"tariffs/nord.yaml": "formerly: alt\n" + FILES["tariffs/nord.yaml"].lstrip()}
    )
    with previewing(project) as preview:
        assert preview.get("alt/2025-01-01/").body == preview.get("nord/2025-01-01/").body
        assert preview.get("alt/").status == 200
