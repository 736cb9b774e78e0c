"""Any damage to the archive stops `build`, and `check` names it."""

import os
import shutil
import subprocess

import pytest

from site_builder.loading.releases import archive_state
from tests.support import require
from tests.support.projects import run
from tests.support.releases import (
    APRIL,
    ARCHIVE,
    OCTOBER,
    TARIFF,
    build,
    edit,
    findings,
    reseal,
    snapshot,
)

SHEET = f"{ARCHIVE}/{APRIL}"


def flip_a_bit(path):
    """Alter the file, but keep its size and time of modification."""
    status, data = path.stat(), bytearray(path.read_bytes())
    data[len(data) // 2] ^= 1
    path.write_bytes(data)
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def to_windows(path):
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))


def forge(manifest):
    edit(manifest.parent, manifest.name, '"released_by": "', '"released_by": "nicht ')
    reseal(manifest.parent)


DAMAGE = [
    (flip_a_bit, "v1/sheet.pdf", "altered"),
    (flip_a_bit, "v3/sheet.json", "altered"),
    (flip_a_bit, f"v2/inputs/{TARIFF}", "altered"),
    (flip_a_bit, "v3/manifest.json", "altered"),
    (lambda path: path.write_text("[]"), "v3/manifest.json", "altered"),
    (forge, "v3/manifest.json", "register.txt"),
    (to_windows, "v1/sheet.json", "line ends"),
    (os.remove, "v3/sheet.pdf", "missing"),
    (os.remove, "v1/manifest.json", "missing"),
    (os.remove, "v1/manifest.sha256", "missing"),
    (shutil.rmtree, "v1", "Version 1"),
    (shutil.rmtree, "v2", "Version 2"),
    (shutil.rmtree, "v3", "Version 3"),
    (lambda path: shutil.rmtree(path.parent), "v1", "Version 1"),
    (lambda path: path.write_text("x"), "v1/sheet-new.pdf", "added"),
    (lambda path: shutil.copytree(path.with_name("v1"), path), "v1 - Kopie", "renamed"),
    (lambda p: shutil.copytree(p.parents[1] / "v1", p.parent), "v4/manifest.json", "copied"),
]


@pytest.mark.parametrize(("damage", "name", "words"), DAMAGE)
def test_damage_stops_the_build_and_is_found(corrected, damage, name, words):
    damage(corrected / SHEET / name)
    outcome, first = build(corrected), findings(corrected, "release-altered")[0]
    assert outcome.status == 1 and f"{SHEET}/{name}: " in outcome.err
    assert (first["file"], first["severity"]) == (f"{SHEET}/{name}", "error")
    assert words in first["message"]


@pytest.mark.skipif(os.name == "nt", reason="needs a time of change that cannot be set back")
def test_the_cache_does_not_hide_damage_and_the_site_stays(released):
    assert build(released).status == 0
    site, state = snapshot(released / "public"), archive_state(released, "nord")
    assert archive_state(released, "nord") == state
    flip_a_bit(released / SHEET / "v1/sheet.pdf")
    assert (build(released).status, snapshot(released / "public")) == (1, site)
    assert run(released, "release", "nord", OCTOBER, "--unsigned", "--yes").status == 1
    assert run(released, "cost", "nord", "--sheet", APRIL, "--kwh", 1).status == 1


def test_the_chain_holds_without_the_register(corrected):
    (corrected / ARCHIVE / "register.txt").unlink()
    assert not findings(corrected, "release-altered")
    forge(corrected / SHEET / "v1/manifest.json")
    assert "corrects another version" in findings(corrected, "release-altered")[0]["message"]
    shutil.rmtree(corrected / SHEET / "v2")
    assert "Version 2" in findings(corrected, "release-altered")[0]["message"]


@pytest.mark.parametrize("name", ["sued", "nord - Kopie"])
def test_a_renamed_archive_is_refused(released, name):
    (released / ARCHIVE).rename(released / "content/releases" / name)
    assert build(released).status == 1
    assert findings(released, "release-altered")


def test_damage_is_found_even_if_the_content_does_not_load(released):
    edit(released, TARIFF, "prices:", "prizes:")
    flip_a_bit(released / SHEET / "v1/sheet.pdf")
    assert findings(released, "content-invalid") and findings(released, "release-altered")


def test_the_clutter_of_file_managers_is_no_damage(released):
    for name in (".DS_Store", f"{APRIL}/Thumbs.db", f"{APRIL}/v1/Thumbs.db", f"{APRIL}/v1/._x"):
        (released / ARCHIVE / name).write_text("x")
    to_windows(released / ARCHIVE / "register.txt")
    assert build(released).status == 0


def test_a_newer_format_is_refused_with_advice(released):
    (released / SHEET / "v1/manifest.json").write_text('{"format": 2, "all": "different"}')
    outcome = build(released)
    assert outcome.status == 1 and "Update site-builder" in outcome.err
    assert findings(released, "content-invalid") and not findings(released, "release-altered")


def test_git_does_not_convert_line_ends(released, tmp_path):
    require(shutil.which("git"), "git")
    git = ["git", "-c", "core.autocrlf=true", "-c", "user.name=x", "-c", "user.email=x@example.org"]
    clone = tmp_path / "clone"
    for words in (["init"], ["add", "."], ["commit", "-m", "x"], ["clone", ".", clone]):
        subprocess.run([*git, *words], cwd=released, check=True, capture_output=True)
    assert b"\r\n" in (clone / TARIFF).read_bytes()
    assert snapshot(clone / ARCHIVE) == snapshot(released / ARCHIVE)
    assert not findings(clone, "release-input-changed")
