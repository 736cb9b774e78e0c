"""The checkers that come from npm: axe-core and the Nu HTML checker."""

import json
import os
import shutil
import subprocess

from tests.support import ROOT, require


def axe_script():
    """The path of axe.min.js."""
    return _installed("axe-core/axe.min.js")


def nu_errors(files):
    """One line for each error in the HTML, CSS and SVG files. Java starts slowly: pass them all."""
    require(shutil.which("java"), "Java")
    paths = [str(file) for file in files]
    assert paths and all(map(os.path.isfile, paths)), f"no files to check: {paths}"
    jar = _installed("vnu-jar/build/dist/vnu.jar")
    java = ["java", "-Xss8m", "-XX:TieredStopAtLevel=1", "-jar", jar]
    options = ["--format", "json", "--stdout", "--errors-only", "--exit-zero-always"]
    # Only on demand: the CSS option shifts the line numbers of HTML files.
    options += [f"--also-check-{x}" for x in ("css", "svg") if any(p.endswith(x) for p in paths)]
    run = subprocess.run([*java, *options, *paths], capture_output=True, encoding="utf-8")
    assert run.returncode == 0, run.stderr
    return [
        f"{message.get('url')}:{message.get('lastLine', 0)}: {message['message']}"
        for message in json.loads(run.stdout)["messages"]
    ]


def _installed(name):
    path = ROOT / "node_modules" / name
    require(path.exists(), f"{name}: run `npm ci --ignore-scripts`")
    return path
