"""The examples of a manual page, as projects and the commands that are run on them.

A YAML block whose first line is `# content/NAME` is that file. A console block holds commands
with their output. Files above the first `##` heading belong to every section.
"""

import re
import shlex
from dataclasses import dataclass

from site_builder.model.addresses import slug
from tests.support import ROOT

_FILE = re.compile(r"^```yaml\n(# content/(\S+)\n.*?)^```", re.MULTILINE | re.DOTALL)
_CONSOLE = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)


@dataclass
class Example:
    files: dict
    commands: list  # of (arguments, printed text)


def _files(text):
    return {name: body for body, name in _FILE.findall(text)}


def _commands(text):
    blocks = "".join(_CONSOLE.findall(text))
    runs = (run.partition("\n") for run in blocks.split("$ site-builder ")[1:])
    return [(shlex.split(command), printed) for command, _, printed in runs]


def examples(page):
    """Return the example of each section that has files or commands, by its heading."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    introduction, *sections = re.split(r"^## ", text, flags=re.MULTILINE)
    return {
        slug(section.partition("\n")[0]): Example(
            _files(introduction) | _files(section), _commands(section)
        )
        for section in sections
        if _files(section) or _commands(section)
    }


def recipes():
    """Map each cookbook recipe's name to its files, as `write_project` takes them."""
    return {name: example.files for name, example in examples("cookbook.md").items()}
