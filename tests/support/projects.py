"""Small projects written on the fly, and the command run on them."""

import json
from dataclasses import dataclass
from textwrap import dedent

from click.testing import CliRunner

from site_builder.cli import cli

SITE = "publisher:\n  name: Stadtwerke Musterstadt\n"


def write_project(folder, files):
    """Write `files`, which maps names under content/ to text or bytes, and a default site.yaml."""
    for name, data in {"site.yaml": SITE, **files}.items():
        path = folder / "content" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data if isinstance(data, bytes) else dedent(data).lstrip("\n").encode())
    return folder


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8", newline="\n")


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


def run(folder, *arguments, **options):
    """Run a command in this process. A traceback fails the test."""
    words = ["--project", str(folder), *map(str, arguments)]
    result = CliRunner().invoke(cli, words, catch_exceptions=False, **options)
    return Outcome(result.exit_code, result.stdout, result.stderr)
