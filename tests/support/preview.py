"""A small project with a draft, and the real `serve` command running on a folder."""

import re
import subprocess
import sys
import time
from contextlib import contextmanager
from http.client import HTTPConnection
from threading import Thread

# 10.00 × (0.4 + 0.6 × 110/100) = 10.60 in 2025, gross 12.61; with 121, 11.26 in 2026, gross 13.40.
GAS = "name: Gasindex\nsource: {publisher: Amt}\nvalues:\n  2024: 110.0\n  2025: 121.0\n"
NORD = """\
name: Netz Nord
from: 2025-01-01
adjusts: [01-01]
prices:
  AP:
    name: Arbeitspreis
    unit: ct/kWh
    formula: AP_0 * (0.4 + 0.6 * G/G_0)
    symbols:
      AP_0: {value: 10.00}
      G: {index: gas, mean: previous year}
      G_0: {value: 100.0}
sheets:
  2025-01-01:
  2026-01-01: {draft: true}
"""
FILES = {
    "indices/gas.yaml": GAS,
    "tariffs/nord.yaml": NORD,
    "tariffs/sued.yaml": NORD.replace("Nord", "Süd"),
}
DRAFT = "nord/2026-01-01/"


def until(condition):
    """Wait until the preview has reacted to a save. Only a failing test reaches the time limit."""
    end = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < end, "the preview did not follow"
        time.sleep(0.02)


class Preview:
    def __init__(self, folder, process):
        self.folder, self.process, self.terminal = folder, process, ""
        self.reader = Thread(target=self._read_terminal, daemon=True)
        self.reader.start()
        announced = re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())
        assert announced, self.reader.join(5) or self.terminal
        self.url, self.port = announced[0], int(announced[1])

    def _read_terminal(self):
        for line in self.process.stderr:
            self.terminal += line

    def get(self, path, method="GET", **headers):
        """Request the path exactly as given, without following redirects."""
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request(method, f"/{path}", headers=headers)
        response = connection.getresponse()
        response.body = response.read()
        connection.close()
        return response

    def text(self, path):
        return self.get(path).body.decode()


@contextmanager
def previewing(folder, *options, before=""):
    """Start the preview. `before` is Python code to run in its process first."""
    program = f"{before}\nfrom site_builder.cli import main\nmain()"
    arguments = ["serve", "--project", str(folder), "--port", "0", "--today", "2025-12-01"]
    command = [sys.executable, "-X", "utf8", "-c", program, *arguments, *options]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, encoding="utf-8") as process:
        try:
            yield (preview := Preview(folder, process))
        finally:
            process.kill()
        preview.reader.join()
