"""The Handbuch names only what the workbench shows, and its links and pictures exist."""

import ast
import re

import pytest

from site_builder.workbench.cures import CURES, STALE_BASE_VALUE
from tests.support import ROOT
from tests.support.workbench import client_for

HANDBUCH, WORKBENCH = ROOT / "docs/handbuch", ROOT / "site_builder/workbench"
PAGES = sorted(HANDBUCH.glob("*.md"))
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture(scope="module")
def labels():
    """Every whole text of the workbench: a string, or what stands between two tags."""
    found = set()
    for template in WORKBENCH.rglob("*.html"):
        source = re.sub(r"\{#.*?#\}", "", template.read_text("utf-8"), flags=re.DOTALL)
        found.update(re.findall(r'(?="([^"\n]+)")', source), re.findall(r"[>}]([^<>{}]+)", source))
    for module in (*WORKBENCH.rglob("*.py"), ROOT / "site_builder/services/launcher.py"):
        nodes = ast.walk(ast.parse(module.read_text("utf-8")))
        found.update(str(node.value) for node in nodes if isinstance(node, ast.Constant))
    return {text.strip() for text in found}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    return client_for(tmp_path_factory.mktemp("empty"))


@each_page
def test_every_name_in_bold_is_a_label_of_the_workbench(page, labels):
    bold = re.findall(r"\*\*(.+?)\*\*", " ".join(page.read_text("utf-8").split()))
    assert bold
    assert [name for name in bold if name not in labels] == []


def test_the_cures_of_findings_quote_labels_of_the_workbench(labels):
    quoted = re.findall("„(.+?)“", " ".join([*CURES.values(), STALE_BASE_VALUE]))
    assert [name for name in quoted if name not in labels] == []
    checks = (ROOT / "docs/checks.md").read_text("utf-8")
    assert [name for name in CURES if f"| `{name}` |" not in checks] == []


@each_page
def test_links_and_pictures_resolve_in_the_help(page, client):
    shown = client.page(f"/hilfe/{page.name}").select_one(".handbook")
    for link in shown.select("a[href]"):
        name, _mark, anchor = link["href"].partition("#")
        target = client.page(f"/hilfe/{name or page.name}")
        assert not anchor or target.find(id=anchor), link["href"]
    for picture in shown.select("img"):
        assert len(picture["alt"]) > 30
        with client.get(f"/hilfe/{picture['src']}") as response:
            assert response.data.startswith(b"\x89PNG")


@each_page
def test_links_into_the_rest_of_the_manual_resolve(page):
    targets = re.findall(r"\]\((\.\./[^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (HANDBUCH / target).exists()] == []


def test_the_first_page_lists_every_other_and_every_picture_is_shown(client):
    first = client.page("/hilfe/").select(".handbook a")
    listed = {link["href"].partition("#")[0] for link in first}
    assert listed == {page.name for page in PAGES} - {"README.md"}
    text = "".join(page.read_text("utf-8") for page in PAGES)
    pictures = {f"bilder/{path.name}" for path in (HANDBUCH / "bilder").iterdir()}
    assert set(re.findall(r"bilder/[\w.-]+", text)) == pictures


def test_the_commands_for_windows_are_those_of_the_manual():
    text = (HANDBUCH / "installieren.md").read_text("utf-8")
    commands = "".join(re.findall(r"```\n(.*?)```", text, re.DOTALL)).splitlines()
    manual = (ROOT / "docs/install.md").read_text("utf-8")
    assert commands
    assert [command for command in commands if command not in manual] == []
