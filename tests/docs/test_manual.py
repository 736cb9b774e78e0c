"""The README and the manual hang together."""

import re
from pathlib import Path

import pytest

import site_builder
from site_builder.cli import COMMANDS
from tests.support import ROOT
from tests.support.projects import run, write_project

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
README, API = (ROOT / "README.md").read_text("utf-8"), (ROOT / "docs/api.md").read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_link_is_dead(page):
    text = re.sub(r"```.*?```|`.*?`", "", page.read_text("utf-8"), flags=re.DOTALL)
    targets = re.findall(r'(?:\]\(|src=")(?!https?:)([^)#"]+)', text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_to_a_section_finds_its_heading(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text("utf-8")):
        assert anchor in anchors(page.parent / file if file else page), f"{file}#{anchor}"


def test_the_readme_lists_every_page():
    paths = [page.relative_to(ROOT).as_posix() for page in PAGES[1:]]
    assert [path for path in paths if f"({path})" not in README] == []


def test_every_command_and_public_name_is_listed():
    assert [name for name in (*COMMANDS, *site_builder.__all__) if f"`{name}" not in API] == []


def test_the_python_example_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", API, re.DOTALL)[1], {})


def test_the_readme_yaml_gives_the_price_in_its_picture(tmp_path):
    indices = {f"indices/{p.name}": p.read_bytes() for p in Path(ROOT, "content/indices").iterdir()}
    tariff = re.search(r"```yaml\n(.*?)```", README, re.DOTALL)[1]
    write_project(tmp_path, {"tariffs/plus.yaml": tariff, **indices})
    (row,) = run(tmp_path, "prices", "plus", "--on", "2024-10-01", "--json").json["prices"]
    assert (row["net"], row["gross"]) == ("56.69", "67.46")
