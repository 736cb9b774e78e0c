"""Decides which sheets a site has, and where each one's figures come from."""

from datetime import date

from site_builder.loading.releases import archive_state, archived_tariffs
from site_builder.loading.renames import deleted_tariffs, former_addresses
from site_builder.model.addresses import slug
from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.pricing.figures import Figures
from site_builder.releasing.editions import Editions
from site_builder.releasing.tariffs import archive_names, tariff_pricer, tariff_releases
from site_builder.rendering.site.views import Edition, TariffView


def tariff_ids(project: Project) -> list[str]:
    """The tariffs with sheets or releases. If a tariff's file is gone, its address is its id."""
    archived = set(map(slug, archived_tariffs(project.folder)))
    tariffs = project.tariffs.values()
    live = (t.id for t in tariffs if t.sheets or t.formerly or slug(t.id) in archived)
    return [*live, *deleted_tariffs(project)]


def tariff_inputs(project: Project, tariff_id: str) -> list[str | bytes]:
    """The files and releases that the tariff's view is made from, for its cache key."""
    files: list[str] = []
    if tariff := project.tariffs.get(tariff_id):
        files = [*tariff.files, *(project.indices[name].location.file for name in tariff.index_ids)]
    # A release may use an index that the tariff no longer names.
    withheld = [index.id for index in project.indices.values() if index.withhold_quotes]
    parts: list[str | bytes] = [part for file in files for part in (file, project.sources[file])]
    for name in archive_names(project, tariff_id):
        parts += [name, archive_state(project.folder, name)]
    return [*parts, repr(withheld)]


def tariff_view(
    project: Project, tariff_id: str, with_drafts: bool = False, today: date | None = None
) -> TariffView | None:
    """The tariff with its sheets; None if it has none. Raises the problems of all at once."""
    tariff = project.tariffs.get(tariff_id)
    releases = tariff_releases(project, tariff_id)
    pricer = tariff_pricer(project, tariff, releases) if tariff else None
    editions = Editions(project, pricer, releases, project.site.today(today))
    published: list[Edition] = []
    drafts: list[Edition] = []
    withdrawn: list[Edition] = []
    problems: list[Problem] = []
    previous: Figures | None = None
    for stand in sorted({*editions.published, *editions.drafts, *editions.withdrawn}):
        try:
            if stand in editions.withdrawn:
                withdrawn.append(editions.released(stand, previous))
            if stand in editions.published:
                published.append(editions.edition(stand, previous))
                previous = published[-1].valid_figures
            elif with_drafts and stand in editions.drafts:
                drafts.append(editions.edition(stand, previous))
        except ContentError as error:
            problems += error.problems
    if problems:
        raise ContentError(problems)
    if not (published or drafts or withdrawn):
        return None
    facts = tariff or releases[max(releases)][-1].tariff()
    return TariffView(
        id=facts.id if slug(facts.id) == slug(tariff_id) else tariff_id,
        name=facts.name,
        published=tuple(published),
        drafts=tuple(drafts),
        withdrawn=tuple(withdrawn),
        formerly=tuple(former_addresses(project, tariff_id)),
        description=facts.description,
        notice=facts.notice,
        clause=facts.clause,
        places=facts.places,
        network=facts.network,
        standard_cases=facts.standard_cases,
    )
