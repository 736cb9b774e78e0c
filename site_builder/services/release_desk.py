"""What releasing needs when review and signature are separate requests."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from site_builder.model.project import Project
from site_builder.publishing.catalogue import tariff_inputs
from site_builder.publishing.fingerprint import folder_fingerprint
from site_builder.releasing.freezing import site_files
from site_builder.services.saving import hash_of

# Nothing but these is ever remembered.
_HARMLESS = ("by", "way", "pkcs11_module", "token", "key_label", "timestamp_url", "long_term")
_FILE = ".site-builder/signing.json"


def release_fingerprint(project: Project, tariff_id: str) -> str:
    """Return a hash of everything that a release of this tariff is made from."""
    site = [project.sources[file] for file in site_files(project)]
    styling = folder_fingerprint([project.folder / "templates", project.folder / "static"])
    return hash_of(repr([tariff_inputs(project, tariff_id), site, styling]).encode())


def may_hold_login(address: str) -> bool:
    return "@" in address or "?" in address


def remembered_choices(folder: Path) -> dict[str, str]:
    """Return how the last release was signed. A missing or damaged file is no fault."""
    with suppress(OSError, ValueError, AttributeError):
        stored = json.loads((folder / _FILE).read_bytes())
        return {key: stored[key] for key in _HARMLESS if isinstance(stored.get(key), str)}
    return {}


def remember_choices(folder: Path, choices: Mapping[str, str]) -> None:
    kept = {key: choices[key] for key in _HARMLESS if choices.get(key)}
    if may_hold_login(kept.get("timestamp_url", "")):
        del kept["timestamp_url"]
    with suppress(OSError):  # the release has succeeded, and this is only a convenience
        (folder / _FILE).parent.mkdir(exist_ok=True)
        (folder / _FILE).write_text(json.dumps(kept, indent=2), "utf-8")
