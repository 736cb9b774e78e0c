"""The checkers that come from npm: axe-core and the Nu HTML checker."""

import json
import os
import shutil
import subprocess

from tests.support import ROOT, require


def axe_script():
    return _installed("axe-core/axe.min.js")


def nu_errors(files):
    """List the errors in HTML, CSS and SVG files. Java starts slowly, so pass all at once."""
    require(shutil.which("java"), "Java")
    paths = [str(file) for file in files]
    assert paths and all(map(os.path.isfile, paths)), f"no files to check: {paths}"
    jar = _installed("vnu-jar/build/dist/vnu.jar")
    java = ["java", "-Xss8m", "-XX:TieredStopAtLevel=1", "-jar", jar]
    options = ["--format", "json", "--stdout", "--errors-only", "--exit-zero-always"]
    # Added only when needed, as the CSS option shifts the line numbers of HTML files.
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
