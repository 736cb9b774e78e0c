"""Decides which sheets a site has, and where each one's figures come from."""

from functools import partial

from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.pricing.pricer import Pricer
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets.compose import compose_sheet, publishable_figures


def tariff_ids(project: Project) -> list[str]:
    """Those that may have something to publish."""
    return [tariff.id for tariff in project.tariffs.values() if tariff.sheets]


def tariff_inputs(project: Project, tariff_id: str) -> list[str | bytes]:
    """Everything of its own that the tariff's view is made from, for the cache."""
    tariff = project.tariffs[tariff_id]
    files = [*tariff.files, *(project.indices[name].location.file for name in tariff.index_ids)]
    return [part for file in files for part in (file, project.sources[file])]


def tariff_view(project: Project, tariff_id: str, with_drafts: bool = False) -> TariffView | None:
    """None if it has no sheet to show. Raises the problems of all its sheets at once."""
    tariff = project.tariffs[tariff_id]
    pricer = Pricer(tariff, project.indices)
    published: list[Edition] = []
    drafts: list[Edition] = []
    problems: list[Problem] = []
    for entry in tariff.sheets.values():
        if entry.draft and not with_drafts:
            continue
        try:
            figures = publishable_figures(project, pricer, entry)
        except ContentError as error:
            problems += error.problems
            continue
        previous = published[-1].figures if published else None
        compose = partial(compose_sheet, project, tariff, entry, figures, previous)
        (drafts if entry.draft else published).append(Edition(figures, compose, entry.draft))
    if problems:
        raise ContentError(problems)
    if not published and not drafts:
        return None
    return TariffView(
        id=tariff.id,
        name=tariff.name,
        published=tuple(published),
        drafts=tuple(drafts),
        description=tariff.description,
        notice=tariff.notice,
        clause=tariff.clause,
        places=tariff.places,
        network=tariff.network,
    )
