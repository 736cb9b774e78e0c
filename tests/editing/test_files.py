"""A file is replaced as a whole or not at all."""

import os

import pytest

from site_builder.editing.files import replace_file
from site_builder.model.problems import ContentError


def test_a_new_file_gets_its_folders(tmp_path):
    replace_file(tmp_path / "a/b.yaml", "a/b.yaml", None, b"new")
    assert [path.read_bytes() for path in (tmp_path / "a").iterdir()] == [b"new"]


@pytest.mark.parametrize("read_earlier", [None, b"older"])
def test_what_was_saved_meanwhile_is_not_overwritten(tmp_path, read_earlier):
    (tmp_path / "a.yaml").write_bytes(b"theirs")
    with pytest.raises(ContentError, match=r"a\.yaml: The file was changed"):
        replace_file(tmp_path / "a.yaml", "a.yaml", read_earlier, b"ours")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"theirs"]


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.yaml").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"content/a\.yaml"):
        replace_file(tmp_path / "a.yaml", "content/a.yaml", b"old", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


@pytest.mark.skipif(os.name != "posix", reason="needs symbolic links and file modes")
def test_a_link_and_the_permissions_stay(tmp_path):
    real, link = tmp_path / "real.yaml", tmp_path / "link.yaml"
    real.write_bytes(b"old")
    real.chmod(0o640)
    link.symlink_to(real)
    replace_file(link, "link.yaml", b"old", b"new")
    assert link.is_symlink() and real.read_bytes() == b"new"
    assert real.stat().st_mode & 0o777 == 0o640
