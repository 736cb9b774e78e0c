"""The manual's examples load, and print what the manual says."""

import pytest

from site_builder.loading.project import load_project
from tests.support.cookbook import examples
from tests.support.projects import run, write_project

PAGES = ("cookbook.md",)
EXAMPLES = {f"{page}#{name}": each for page in PAGES for name, each in examples(page).items()}


def words(text):
    return [line.split() for line in text.splitlines() if line.strip("─- ")]


@pytest.mark.parametrize("name", EXAMPLES)
def test_example_prints_what_the_manual_shows(name, tmp_path):
    example = EXAMPLES[name]
    write_project(tmp_path, example.files)
    for arguments, printed in example.commands:
        outcome = run(tmp_path, *arguments)
        assert words(outcome.err + outcome.out) == words(printed)
    if not example.commands:
        assert load_project(tmp_path).sources.keys() >= {f"content/{f}" for f in example.files}
