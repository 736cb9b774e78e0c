"""A rename outlasts a virus scanner, but not a program that keeps the file open."""

from contextlib import nullcontext
from pathlib import Path

import pytest

from site_builder.editing import renaming


@pytest.mark.parametrize(("refusals", "expected"), [(2, "new"), (3, "old")])
def test_a_refusal_is_tried_again(tmp_path, monkeypatch, refusals, expected):
    replace, errors = Path.replace, [PermissionError()] * refusals

    def as_on_windows(source, target):
        if errors:
            raise errors.pop()
        replace(source, target)

    monkeypatch.setattr(renaming, "_PAUSES", (0, 0))
    monkeypatch.setattr(Path, "replace", as_on_windows)
    for name in ("old", "new"):
        (tmp_path / name).write_text(name)
    with pytest.raises(PermissionError) if expected == "old" else nullcontext():
        renaming.rename(tmp_path / "new", tmp_path / "old")
    assert (tmp_path / "old").read_text() == expected
