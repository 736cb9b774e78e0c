"""A tariff together with its releases, also if it was renamed or its file is gone."""

from typing import TYPE_CHECKING

from site_builder.loading.releases import archive_name
from site_builder.loading.renames import deleted_tariffs, former_addresses
from site_builder.model.addresses import slug
from site_builder.model.project import Project
from site_builder.model.tariff import Tariff
from site_builder.pricing.pricer import Pricer
from site_builder.pricing.released import ReleasedSheets

if TYPE_CHECKING:
    from site_builder.releasing.archive import Releases


def archive_names(project: Project, tariff_id: str) -> list[str]:
    """Return the names under which the tariff may have releases, its own last."""
    return [*former_addresses(project, tariff_id), tariff_id]


def find_tariff_id(project: Project, name: str) -> str:
    """Return the id of the tariff that has or had this name. A deleted one has its address."""
    if slug(name) not in map(slug, project.tariffs):
        for tariff_id in (*project.tariffs, *deleted_tariffs(project)):
            if slug(name) in map(slug, archive_names(project, tariff_id)):
                return tariff_id
    return project.tariff(name).id


def tariff_releases(project: Project, tariff_id: str) -> "Releases":
    """Return all releases of the tariff. Raises ContentError if one is damaged."""
    names = archive_names(project, tariff_id)
    folders = (project.folder / archive_name(name) for name in names)
    if not any(path.exists() or path.with_name(tariff_id).exists() for path in folders):
        return {}
    # Imported here, as the archive's reader is slow to load.
    from site_builder.releasing.archive import sound_releases

    return sound_releases(project.folder, *names)


def tariff_pricer(project: Project, tariff: Tariff, releases: "Releases | None" = None) -> Pricer:
    """Return a pricer that knows the tariff's releases.

    Without `releases`, the archive is opened only if a price depends on it.
    """
    if releases is None and _uses_previous(tariff):
        releases = tariff_releases(project, tariff.id)
    known = ReleasedSheets(required=project.site.released_only)
    if releases:
        from site_builder.releasing.archive import released_sheets

        known = released_sheets(releases, project.site.released_only)
    return Pricer(tariff, project.indices, known)


def _uses_previous(tariff: Tariff) -> bool:
    return any(
        name.previous
        for terms in tariff.all_terms()
        for formula in (terms.formula, *(symbol.formula for symbol in terms.symbols.values()))
        if formula
        for name in formula.names
    )
