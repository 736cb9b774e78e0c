"""Decides which sheets a site has, and where each one's figures come from."""

from site_builder.loading.releases import archive_state
from site_builder.model.addresses import slug
from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.model.tariff import SheetEntry
from site_builder.pricing.pricer import Pricer
from site_builder.releasing.archive import archived_tariffs, sound_releases
from site_builder.releasing.editions import is_draft, live_edition, origins, released_edition
from site_builder.rendering.site.views import Edition, TariffView


def tariff_ids(project: Project) -> list[str]:
    """The tariffs with sheets or releases. If a tariff's file is gone, its address is its id."""
    by_address = {slug(tariff_id): tariff_id for tariff_id in project.tariffs}
    archived = (by_address.get(name, name) for name in archived_tariffs(project.folder))
    live = (tariff.id for tariff in project.tariffs.values() if tariff.sheets)
    return list(dict.fromkeys((*live, *archived)))


def tariff_inputs(project: Project, tariff_id: str) -> list[str | bytes]:
    """The files and releases that the tariff's view is made from, for its cache key."""
    files: list[str] = []
    if tariff := project.tariffs.get(tariff_id):
        files = [*tariff.files, *(project.indices[name].location.file for name in tariff.index_ids)]
    # A release may use an index that the tariff no longer names.
    withheld = [index.id for index in project.indices.values() if index.withhold_quotes]
    parts: list[str | bytes] = [part for file in files for part in (file, project.sources[file])]
    return [*parts, repr(withheld), archive_state(project.folder, tariff_id)]


def tariff_view(project: Project, tariff_id: str, with_drafts: bool = False) -> TariffView | None:
    """The tariff with its sheets; None if it has none. Raises the problems of all at once."""
    tariff = project.tariffs.get(tariff_id)
    releases = sound_releases(project.folder, tariff_id)
    pricer = Pricer(tariff, project.indices) if tariff else None
    published: list[Edition] = []
    drafts: list[Edition] = []
    problems: list[Problem] = []
    for origin in origins(project, tariff, releases).values():
        try:
            if not isinstance(origin, SheetEntry):
                published.append(released_edition(project, origin))
            elif pricer and (with_drafts or not is_draft(origin)):
                previous = published[-1].figures if published else None
                edition = live_edition(project, pricer, origin, previous)
                (drafts if edition.draft else published).append(edition)
        except ContentError as error:
            problems += error.problems
    if problems:
        raise ContentError(problems)
    if not published and not drafts:
        return None
    facts = tariff or releases[max(releases)][-1].tariff()
    return TariffView(
        id=facts.id,
        name=facts.name,
        published=tuple(published),
        drafts=tuple(drafts),
        description=facts.description,
        notice=facts.notice,
        clause=facts.clause,
        places=facts.places,
        network=facts.network,
        standard_cases=facts.standard_cases,
    )
