"""The page that sets a draft beside the last published sheet."""

from functools import partial

from site_builder.checks.run import sheet_findings
from site_builder.language import GERMAN, using
from site_builder.model.project import Project
from site_builder.pricing.released import ReleasedSheets
from site_builder.rendering import addresses
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.views import Edition, TariffView
from site_builder.sheets.review import review


def review_files(context: Context, view: TariffView) -> Files:
    files: Files = {}
    for draft in view.drafts:
        path = addresses.sheet(view.id, draft.stand, "review.html")
        files[path] = partial(_page, context, path, view, draft)
    return files


def review_inputs(project: Project, tariff_id: str) -> list[bytes]:
    """The files of related tariffs, for the cache: one of them may use a symbol they share."""
    tariff = project.tariffs.get(tariff_id)  # a released one may have no file any more
    if not tariff:
        return []
    own = set(tariff.files)
    related = (other.files for other in project.tariffs.values() if own.intersection(other.files))
    return [project.sources[file] for file in sorted(own.union(*related))]


@using(GERMAN)
def _page(context: Context, path: str, view: TariffView, draft: Edition) -> bytes:
    before = view.last_begun(draft.stand)
    tariff = context.project.tariffs[view.id]
    releases = ReleasedSheets(
        {edition.stand: edition.figures for edition in view.published if edition.released},
        [edition.stand for edition in view.withdrawn],
        context.project.site.released_only,
    )
    entry = tariff.sheets[draft.stand]
    return context.html(
        path,
        "review.html",
        tariff=view,
        sheet=draft.sheet,
        review=review(draft.sheet, before.sheet if before else None),
        recomputed=before is not None and not before.released,
        findings=sheet_findings(context.project, tariff, entry, releases, today=context.today),
    )
