"""The earlier addresses of renamed tariffs, which keep their releases and their pages."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from site_builder.language import _
from site_builder.loading.releases import archive_name, archived_tariffs, version_folders
from site_builder.model.addresses import RESERVED, slug
from site_builder.model.problems import Problem, quoted
from site_builder.model.project import Project
from site_builder.model.tariff import Tariff


def rename_problems(tariffs: Mapping[str, Tariff]) -> Iterator[Problem]:
    """Report each `formerly` that names an address which is not free."""
    in_use = {slug(tariff_id): tariff for tariff_id, tariff in tariffs.items()}
    claimed: dict[str, Tariff] = {}
    for tariff in tariffs.values():
        for name, where in tariff.formerly.items():
            address = slug(name)
            if not address or address in RESERVED:
                message = _("No tariff can have been called {name}.", name=quoted(name))
                yield Problem(where, message, _("State the old file name, without .yaml."))
            elif (other := in_use.get(address, tariff)) is not tariff:
                message = _(
                    "The tariff {name} still exists, as {file}.",
                    name=quoted(name),
                    file=other.location.file,
                )
                yield Problem(where, message, _("Delete that file if this one replaces it."))
            elif (other := claimed.setdefault(address, tariff)) is not tariff:
                message = _(
                    "{file} was formerly {name} too.", file=other.location.file, name=quoted(name)
                )
                yield Problem(
                    where, message, _("Only one tariff can keep its releases. Choose one.")
                )


def former_addresses(project: Project, tariff_id: str) -> list[str]:
    """Return the tariff's earlier addresses, oldest first.

    A release records them, so they stay known after a second rename or without the tariff's file.
    """
    tariff = project.tariffs.get(tariff_id)
    own = slug(tariff_id)
    found = dict.fromkeys(map(slug, tariff.formerly) if tariff else ())
    for address in (*found, own):
        recorded = [
            name for name in _recorded(project.folder, address) if name not in (*found, address)
        ]
        found = dict.fromkeys(a for a in recorded if not _is_taken(project, a)) | found
    return [address for address in found if address != own]


def deleted_tariffs(project: Project) -> list[str]:
    """Return the address of each tariff that has releases, but neither a file nor a successor."""
    in_use = set(map(slug, project.tariffs))
    unowned = [
        address for address in archived_tariffs(project.folder) if slug(address) not in in_use
    ]
    for tariff_id in (*project.tariffs, *unowned) if unowned else ():
        if tariff_id in project.tariffs or tariff_id in unowned:
            inherited = former_addresses(project, tariff_id)
            unowned = [address for address in unowned if address not in inherited]
    return unowned


def _is_taken(project: Project, address: str) -> bool:
    """Whether a tariff's file has the address today, or names it in `formerly`."""
    names = (name for tariff in project.tariffs.values() for name in (tariff.id, *tariff.formerly))
    return address in map(slug, names)


def _recorded(project: Path, address: str) -> list[str]:
    """Read `formerly` from the manifests. Damage is left to whoever opens the releases."""
    found: list[str] = []
    for folder in version_folders(project, address):
        with suppress(OSError, ValueError, TypeError, AttributeError):
            data = (project / archive_name(address) / folder / "manifest.json").read_bytes()
            if b'"formerly"' in data:
                found += map(slug, json.loads(data).get("formerly", ()))
    return [name for name in dict.fromkeys(found) if name and name not in RESERVED]
