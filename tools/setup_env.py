"""Prepares a checkout for `site`, `lint` or `test`, and does only what is still missing."""

import ctypes.util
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


class SystemPackage(NamedTuple):
    """A program or library from the system, with its name in each package manager."""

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


def has_calc() -> bool:
    """Whether LibreOffice is there with Calc, which Linux packages separately."""
    if not (soffice := shutil.which("soffice")):
        return False
    return sys.platform != "linux" or Path(soffice).resolve().with_name("libsclo.so").exists()


def on_path(*programs: str) -> Callable[[], bool]:
    return lambda: any(map(shutil.which, programs))


FOR_VENV = SystemPackage(
    "Python's venv module",
    lambda: PYTHON.exists() or importlib.util.find_spec("ensurepip"),
    f"python3.{sys.version_info.minor}-venv",
)
FOR_PDFS = SystemPackage(
    "Pango", has_pango, "libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0", "pango", "pango"
)
FOR_TESTS = [
    SystemPackage("Git", on_path("git"), "git", "git", "git"),
    SystemPackage("Poppler", on_path("pdftotext"), "poppler-utils", "poppler", "poppler-utils"),
    SystemPackage(
        "Chromium",
        on_path("chromium", "chromium-browser", "google-chrome"),
        "chromium",
        dnf="chromium",
    ),
    SystemPackage("SoftHSM", on_path("softhsm2-util"), "softhsm2", "softhsm", "softhsm"),
    SystemPackage("OpenSSL", on_path("openssl"), "openssl", "openssl", "openssl"),
    SystemPackage("a JDK", on_path("javac"), "default-jdk-headless", "openjdk", "java-devel"),
    SystemPackage("JAXB", Path("/usr/share/java/jaxb-runtime.jar").exists, "libjaxb-java"),
    SystemPackage("LibreOffice Calc", has_calc, "libreoffice-calc-nogui", dnf="libreoffice-calc"),
    SystemPackage("Node.js", on_path("npm"), "nodejs npm", "node", "nodejs npm"),
]


def run(*command: str | Path) -> bool:
    words = list(map(str, command))
    print("+", shlex.join(words), flush=True)
    return subprocess.run(words, cwd=ROOT, stdin=subprocess.DEVNULL).returncode == 0


def root_prefix() -> list[str] | None:
    """Return the words that run a command as root without a prompt, or None if none do."""
    if os.geteuid() == 0:
        return []
    sudo = ["sudo", "-n"]
    if shutil.which("sudo") and not subprocess.run([*sudo, "true"], capture_output=True).returncode:
        return sudo
    return None


def install_system(packages: list[SystemPackage]) -> None:
    missing = [package for package in packages if not package.present()]
    if missing and shutil.which("apt-get") and (root := root_prefix()) is not None:
        apt = [*root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        apt += ["-o", "DPkg::Lock::Timeout=120"]
        run(*apt, "update")
        # One by one, so that a package which a distribution lacks does not hold up the others.
        for package in missing:
            run(*apt, "install", "--no-install-recommends", *package.apt.split())
    elif BREW and (formulae := [package.brew for package in missing if package.brew]):
        run(BREW, "install", *formulae)
    if missing := [package for package in missing if not package.present()]:
        names = ", ".join(package.name for package in missing)
        print(f"Not installed: {names}. {install_advice(missing)}", file=sys.stderr, flush=True)


def install_advice(missing: list[SystemPackage]) -> str:
    command, wanted = "", []
    if shutil.which("apt-get"):
        command = "sudo apt-get update && sudo apt-get install"
        wanted = [package.apt for package in missing]
    elif shutil.which("dnf"):
        command, wanted = "sudo dnf install", [package.dnf for package in missing]
    elif sys.platform == "darwin":
        command, wanted = "brew install", [package.brew for package in missing]
    names = " ".join(filter(None, wanted))
    return f"Run:\n    {command} {names}" if names else "See docs/install.md."


def run_once(stamp: Path, inputs: list[str], step: Callable[[], bool]) -> bool:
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
    # Without Pango, Typst sets the PDFs. With it WeasyPrint does, and needs all its libraries.
    for_site = [FOR_PDFS] if ctypes.util.find_library("pango-1.0") else []
    packages = {"site": for_site, "lint": [], "test": [FOR_PDFS, *FOR_TESTS]}[goal]
    if os.name != "nt":
        install_system([FOR_VENV, *packages])
    extras = "" if goal == "site" else "[dev]"
    stamp = VENV / f"installed{extras}"
    if not PYTHON.exists():
        stamp.unlink(missing_ok=True)
    if not run_once(stamp, ["pyproject.toml", "constraints.txt"], lambda: install_python(extras)):
        sys.exit("The Python packages could not be installed; the reason is above.")
    if goal == "test" and (npm := shutil.which("npm")):
        command = [npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund"]
        if not run_once(
            ROOT / "node_modules/.installed", ["package-lock.json"], lambda: run(*command)
        ):
            print("Not installed: axe-core and the Nu checker.", file=sys.stderr)


if __name__ == "__main__":
    if sys.argv[1:] not in (["site"], ["lint"], ["test"]):
        sys.exit("Usage: setup_env.py site|lint|test")
    main(sys.argv[1])
