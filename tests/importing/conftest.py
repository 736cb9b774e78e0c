"""A small project to import into."""

import json

import pytest
from click.testing import CliRunner

from site_builder.cli import cli

TARIFF = """\
name: Wärme
from: 2024-01-01
prices:
  AP:
    name: Arbeitspreis
    unit: EUR/MWh
    adjusts: [04-01, 10-01]
    formula: 80.00 * W / 160
    symbols:
      W: {index: heat, mean: -3..-2}
sheets:
  2024-04-01:
"""


class Desk:
    def __init__(self, folder):
        self.folder = folder
        self.write("content/site.yaml", "publisher: {name: Stadtwerke}\n")

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def add_tariff(self, text=TARIFF):
        self.write("content/tariffs/town.yaml", text)

    def store(self, text, name="heat.yaml"):
        return self.write(f"content/indices/{name}", text)

    def stored(self, name="heat.yaml"):
        return (self.folder / "content/indices" / name).read_bytes().decode()

    def files(self):
        return {p: p.read_bytes() for p in (self.folder / "content").rglob("*") if p.is_file()}

    def run(self, *arguments, status=0):
        arguments = [*map(str, arguments), "--project", str(self.folder)]
        result = CliRunner().invoke(cli, arguments, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    def take(self, content, *options, name="download.csv", into="heat", status=0):
        """Run an import. If it is refused, assert that no file has changed."""
        before = self.files()
        path = self.write(name, content)
        result = self.run("index", "import", path, "--into", into, *options, status=status)
        assert status == 0 or self.files() == before
        return result.output

    def shown(self, index="heat"):
        return json.loads(self.run("index", "show", index, "--json").stdout)


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
