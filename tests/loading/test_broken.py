"""Each file in tests/broken gives the messages that its closing comments state, and no others.

`# line 5: some words ... more words` stands for one message.
"""

import re

import pytest

from tests.support import ROOT
from tests.support.cookbook import recipes
from tests.support.projects import run, write_project

BROKEN = sorted((ROOT / "tests" / "broken").glob("*/*.yaml"))
SOUND = {
    **{name: text for name, text in recipes()["a-rebased-index"].items() if "indices/" in name},
    "indices/wood.yaml": "values: {2024-09: 100, 2024-10: 101}",
}


@pytest.mark.parametrize("path", BROKEN, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_broken_file_gives_its_messages(path, tmp_path):
    text = path.read_text(encoding="utf-8")
    name = "site.yaml" if path.parent.name == "site" else f"{path.parent.name}/{path.name}"
    write_project(tmp_path, {**SOUND, name: text.partition("# line ")[0].encode()})
    outcome = run(tmp_path, "prices", path.stem, "--on", "2025-01-01")
    expected = re.findall(r"^# line (\d+): (.*)", text, re.MULTILINE)
    messages = outcome.err.splitlines()
    assert (outcome.status, outcome.out, len(messages)) == (1, "", len(expected)), outcome.err
    for message, (line, words) in zip(messages, expected, strict=True):
        assert message.startswith(f"content/{name}:{line}: ")
        assert re.search(".*".join(map(re.escape, words.split(" ... "))), message)
