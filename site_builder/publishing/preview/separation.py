"""Keeps drafts out of the folder that is uploaded."""

import os
from pathlib import Path

from site_builder.model.problems import ContentError, Location


def check_place_for_drafts(out: Path, project: Path) -> None:
    # Case is ignored, as many file systems ignore it.
    target, public = (Path(os.path.realpath(p).casefold()) for p in (out, project / "public"))
    if target.is_relative_to(public):
        raise ContentError.at(
            Location(str(out)),
            "This is the place of the public site, where drafts must not go.",
            "Nothing was changed. Leave out --out to build into preview/, or name another folder.",
        )
