"""Prepares a checkout for `site`, `lint` or `test`, and does only what is still missing."""

import ctypes
import hashlib
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
BREW = shutil.which("brew") if sys.platform == "darwin" else None


class Need(NamedTuple):
    """Something from the system, with its package names."""

    name: str
    present: Callable[[], object]
    apt: str
    brew: str = ""
    dnf: str = ""


def has_pango() -> bool:
    if BREW:
        return (Path(BREW).parent.parent / "lib/libpango-1.0.dylib").exists()
    try:
        for name in ("pango-1.0", "pangoft2-1.0", "harfbuzz-subset"):
            ctypes.CDLL(f"lib{name}.so.0")
    except OSError:
        return False
    return True


def on_path(*programs: str) -> Callable[[], bool]:
    return lambda: any(map(shutil.which, programs))


FOR_VENV = Need(
    "Python's venv module",
    lambda: PYTHON.exists() or importlib.util.find_spec("ensurepip"),
    f"python3.{sys.version_info.minor}-venv",
)
FOR_PDFS = Need(
    "Pango", has_pango, "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0", "pango", "pango"
)
FOR_TESTS = [
    Need("Git", on_path("git"), "git", "git", "git"),
    Need("Poppler", on_path("pdftotext"), "poppler-utils", "poppler", "poppler-utils"),
    Need(
        "Chromium",
        on_path("chromium", "chromium-browser", "google-chrome"),
        "chromium",
        dnf="chromium",
    ),
    Need("SoftHSM", on_path("softhsm2-util"), "softhsm2", "softhsm", "softhsm"),
    Need("a JDK", on_path("javac"), "default-jdk-headless", "openjdk", "java-devel"),
    Need("JAXB", Path("/usr/share/java/jaxb-runtime.jar").exists, "libjaxb-java"),
    Need("Node.js", on_path("npm"), "nodejs npm", "node", "nodejs npm"),
]


def run(*command: str | Path) -> bool:
    words = list(map(str, command))
    print("+", shlex.join(words), flush=True)
    return subprocess.run(words, cwd=ROOT, stdin=subprocess.DEVNULL).returncode == 0


def as_root() -> list[str] | None:
    """What to put before a command to run it as root without a question, if anything can."""
    if os.geteuid() == 0:
        return []
    sudo = ["sudo", "-n"]
    if shutil.which("sudo") and not subprocess.run([*sudo, "true"], capture_output=True).returncode:
        return sudo
    return None


def install_system(needs: list[Need]) -> None:
    missing = [need for need in needs if not need.present()]
    if missing and shutil.which("apt-get") and (root := as_root()) is not None:
        apt = [*root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        apt += ["-o", "DPkg::Lock::Timeout=120"]
        run(*apt, "update")
        # One by one, so that a package which a distribution lacks does not hold up the others.
        for need in missing:
            run(*apt, "install", "--no-install-recommends", *need.apt.split())
    elif BREW and (formulae := [need.brew for need in missing if need.brew]):
        run(BREW, "install", *formulae)
    if missing := [need for need in missing if not need.present()]:
        names = ", ".join(need.name for need in missing)
        print(f"Not installed: {names}. {advice(missing)}", file=sys.stderr, flush=True)


def advice(missing: list[Need]) -> str:
    command, packages = "", []
    if shutil.which("apt-get"):
        command = "sudo apt-get update && sudo apt-get install"
        packages = [need.apt for need in missing]
    elif shutil.which("dnf"):
        command, packages = "sudo dnf install", [need.dnf for need in missing]
    elif sys.platform == "darwin":
        command, packages = "brew install", [need.brew for need in missing]
    names = " ".join(filter(None, packages))
    return f"Run:\n    {command} {names}" if names else "See docs/install.md."


def once(stamp: Path, inputs: list[str], step: Callable[[], bool]) -> bool:
    """Run the step unless it has already succeeded here with the same input files."""
    contents = [os.fsencode(ROOT), *((ROOT / name).read_bytes() for name in inputs)]
    state = hashlib.sha256(b"\0".join(contents)).hexdigest()
    if not stamp.exists() or stamp.read_text() != state:
        if not step():
            return False
        stamp.write_text(state)
    return True


def install_python(extras: str) -> bool:
    has_pip = any(PYTHON.parent.glob("pip*"))
    if not (PYTHON.exists() and has_pip) and not run(sys.executable, "-m", "venv", "--clear", VENV):
        shutil.rmtree(VENV, ignore_errors=True)
        return False
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    pip += ["--constraint", "constraints.txt"]
    # An isolated build would take the newest hatchling, not the pinned one.
    return run(*pip, "hatchling", "editables") and run(
        *pip, "--no-build-isolation", "--editable", f".{extras}"
    )


def main(goal: str) -> None:
    needs = {"site": [FOR_PDFS], "lint": [], "test": [FOR_PDFS, *FOR_TESTS]}[goal]
    if os.name != "nt":
        install_system([FOR_VENV, *needs])
    extras = "" if goal == "site" else "[dev]"
    stamp = VENV / f"installed{extras}"
    if not PYTHON.exists():
        stamp.unlink(missing_ok=True)
    if not once(stamp, ["pyproject.toml", "constraints.txt"], lambda: install_python(extras)):
        sys.exit("The Python packages could not be installed; the reason is above.")
    if goal == "test" and (npm := shutil.which("npm")):
        command = [npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund"]
        if not once(ROOT / "node_modules/.installed", ["package-lock.json"], lambda: run(*command)):
            print("Not installed: axe-core and the Nu checker.", file=sys.stderr)


if __name__ == "__main__":
    if sys.argv[1:] not in (["site"], ["lint"], ["test"]):
        sys.exit("Usage: setup_env.py site|lint|test")
    main(sys.argv[1])
