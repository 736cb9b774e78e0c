"""Installed outside the checkout, from a wheel or a git URL, the program brings all it needs."""

import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support import ROOT, require

NOT_SOURCE = shutil.ignore_patterns(
    ".git", ".venv", ".*_cache", ".hypothesis", ".site-builder", "__pycache__", "node_modules"
)


def run(*command, cwd):
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHONPATH", "GIT_"))}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.decode(errors="replace").strip()


def wheel(source):
    """Build the wheel from the source archive, so that the archive is tested too."""
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", "../dist", cwd=source)
    (file,) = (source.parent / "dist").glob("*.whl")
    return file


def git_url(source):
    require(shutil.which("git"), "git")
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    run("git", "init", cwd=source)
    run("git", "add", ".", cwd=source)
    run("git", *author, "commit", "--no-gpg-sign", "-m", "Copy the checkout", cwd=source)
    return f"git+{source.as_uri()}"


@pytest.fixture(scope="module", params=[wheel, git_url])
def scripts(request, tmp_path_factory):
    """The scripts folder of a new environment that borrows our dependencies, and only those."""
    folder = tmp_path_factory.mktemp("installed")
    source = shutil.copytree(ROOT, folder / "source", ignore=NOT_SOURCE)
    venv.create(folder / "venv", symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": folder / "venv", "platbase": folder / "venv"})
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    scripts = Path(paths["scripts"])
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed"]
    run(scripts / "python", "-m", "pip", "install", *offline, request.param(source), cwd=folder)
    source.rename(folder / "moved")
    return scripts


def theme_files(folder):
    files = [*folder.glob("templates/**/*"), *folder.glob("static/**/*")]
    return {f.relative_to(folder) for f in files if f.is_file() and not f.name.startswith(".")}


def test_the_whole_theme_is_installed(scripts, tmp_path):
    script = "import site_builder; print(site_builder.__path__[0])"
    package = Path(run(scripts / "python", "-c", script, cwd=tmp_path))
    assert package.is_relative_to(scripts.parent)
    assert theme_files(package / "theme") == theme_files(ROOT) != set()


@pytest.mark.parametrize("engine", ["auto", "typst"])
def test_init_and_build_make_a_site(scripts, tmp_path, engine):
    project = tmp_path / "Wärme Süd"
    run(scripts / "site-builder", "init", project, cwd=tmp_path)
    run(scripts / "site-builder", "build", "--pdf-engine", engine, cwd=project)
    public = project / "public"
    assert "</html>" in (public / "index.html").read_text(encoding="utf-8")
    assert any(public.rglob("*.css"))
    assert {pdf.read_bytes()[:5] for pdf in public.rglob("*.pdf")} == {b"%PDF-"}


WORKBENCH = """
import pathlib
from site_builder.services.workspace import Workspace
from site_builder.workbench.access import Access
from site_builder.workbench.app import create_app
access = Access(80)
client = create_app(Workspace(pathlib.Path()), access).test_client()
client.get(f"/?token={access.token}")
client.post("/einrichten/beispiel", headers={"Origin": "http://localhost"})
for address in ("/", "/seiten/impressum/", "/hilfe/", "/static/workbench.js", "/theme/site.css"):
    print(client.get(address).status_code)
"""


def test_the_workbench_brings_its_example_and_its_help(scripts, tmp_path):
    assert run(scripts / "python", "-c", WORKBENCH, cwd=tmp_path).split() == ["200"] * 5


def imported_packages(source):
    for node in ast.walk(ast.parse(source.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_every_import_is_a_declared_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {canonicalize_name(Requirement(need).name) for need in project["dependencies"]}
    provided = {
        package
        for package, distributions in packages_distributions().items()
        if declared.intersection(map(canonicalize_name, distributions))
    }
    sources = (ROOT / "site_builder").rglob("*.py")
    imported = {package for source in sources for package in imported_packages(source)}
    assert imported - provided - sys.stdlib_module_names == {"site_builder"}


def test_every_dependency_has_a_pin_that_fits():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    project = settings["project"]
    declared = [*settings["build-system"]["requires"], *project["dependencies"]]
    pins = dict(re.findall(r"(?m)^([\w-]+)==(\S+)", (ROOT / "constraints.txt").read_text()))
    for need in map(Requirement, declared + project["optional-dependencies"]["dev"]):
        pin = pins.get(canonicalize_name(need.name))
        assert pin and pin in need.specifier, f"{need}: run `make pins`"


@pytest.mark.parametrize("name", ["constraints.txt", "package-lock.json"])
def test_pins_name_no_download_address(name):
    assert "://" not in (ROOT / name).read_text()
