"""The files with which a project begins in the workbench."""

from collections.abc import Mapping, Sequence

from site_builder.model.file_names import is_ignored
from site_builder.model.site import FORMAT
from site_builder.services.saving import ABSENT, Change, StoredFile
from site_builder.services.settings import NEW_FILE, Upload, edited_settings
from site_builder.services.shipped import EXAMPLE


def new_project(settings: Mapping[str, str], uploads: Sequence[Upload]) -> list[Change]:
    """Return the changes that start a project. Each conflicts with a file that exists already."""
    site = edited_settings(StoredFile(NEW_FILE, None), {"format": str(FORMAT), **settings})
    return [
        Change(NEW_FILE, ABSENT, site),
        *(Change(upload.name, ABSENT, upload.data) for upload in uploads),
    ]


def example_project() -> list[Change]:
    names = (path.relative_to(EXAMPLE).as_posix() for path in EXAMPLE.rglob("*") if path.is_file())
    return [
        Change(f"content/{name}", ABSENT, (EXAMPLE / name).read_bytes())
        for name in sorted(names)
        if not is_ignored(name)
    ]
