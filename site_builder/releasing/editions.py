"""Makes the site's editions of sheets, from a release or from today's content."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from site_builder.model.project import Project
from site_builder.model.tariff import SheetEntry, Tariff
from site_builder.pricing.figures import Figures
from site_builder.pricing.pricer import Pricer
from site_builder.releasing.archive import Releases
from site_builder.releasing.version import Version
from site_builder.rendering.site.views import Edition, Released
from site_builder.sheets.compose import compose_sheet, publishable_figures, without_licensed_quotes

# The versions of a released sheet, or the entry of one that is not.
Origin = Sequence[Version] | SheetEntry


def origins(project: Project, tariff: Tariff | None, releases: Releases) -> dict[date, Origin]:
    """The origin of each sheet, oldest first. With `released_only`, every entry is a draft."""
    entries = tariff.sheets if tariff else {}
    if project.site.released_only:
        entries = {stand: replace(entry, draft=True) for stand, entry in entries.items()}
    return {day: releases.get(day) or entries[day] for day in sorted({*entries, *releases})}


def is_draft(origin: Origin) -> bool:
    return isinstance(origin, SheetEntry) and origin.draft


def live_edition(
    project: Project, pricer: Pricer, entry: SheetEntry, previous: Figures | None
) -> Edition:
    figures = publishable_figures(project, pricer, entry)
    compose = partial(compose_sheet, project, pricer.tariff, entry, figures, previous)
    return Edition(figures, entry.draft, compose=compose)


def released_edition(project: Project, versions: Sequence[Version]) -> Edition:
    """The latest of the versions, holding those that it replaces."""
    *earlier, latest = (_version_edition(project, version) for version in versions)
    return replace(latest, replaced=tuple(earlier))


def _version_edition(project: Project, version: Version) -> Edition:
    manifest, figures = version.manifest, without_licensed_quotes(project, version.figures())
    signer = manifest.signature.signer if manifest.signature else ""
    released = Released(
        manifest.version, manifest.released_at.date(), signer, manifest.correction, version.pdf
    )
    return Edition(
        figures, compose=lambda: replace(version.sheet(), figures=figures), released=released
    )
