"""The installed Chromium under Playwright, and a static server on the loopback address."""

import mimetypes
import shutil
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from playwright.sync_api import sync_playwright

from tests.support import require

PROGRAMS = (
    *("chromium", "chromium-browser", "google-chrome"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)
OFFLINE_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]


@contextmanager
def chromium():
    """Yield a Playwright browser. Only one can be open at a time, so close it with its module."""
    program = next(filter(None, map(shutil.which, PROGRAMS)), None)
    require(program, "chromium on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=OFFLINE_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def serve(folder, sub_path="", headers=None):
    """Serve the folder under `sub_path` only, and yield its address with a final slash."""
    prefix = f"/{sub_path.strip('/')}/".replace("//", "/")

    class Handler(SimpleHTTPRequestHandler):
        # The Windows registry may call a script text/plain, so Python's own table comes first.
        extensions_map = mimetypes.MimeTypes().types_map[True]

        def send_head(self):
            # Never answer 304, as a test may replace a file within the same second.
            del self.headers["If-Modified-Since"]
            return super().send_head() if self.path.startswith(prefix) else self.send_error(404)

        def translate_path(self, path):
            return super().translate_path("/" + path.removeprefix(prefix))

        def end_headers(self):
            for name, value in (headers or {}).items():
                self.send_header(name, value)
            super().end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}{prefix}"
        finally:
            server.shutdown()
