"""The page that sets a draft beside the last published sheet."""

from functools import partial

from site_builder.checks.run import sheet_findings
from site_builder.model.project import Project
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
    """What findings depend on beyond the tariff: a symbol may be used by a related one alone."""
    tariff = project.tariffs.get(tariff_id)  # a released one may have no file any more
    entries = tariff.sheets.values() if tariff else ()
    if not tariff or not (project.site.released_only or any(each.draft for each in entries)):
        return []
    own = set(tariff.files)
    related = (each.files for each in project.tariffs.values() if not own.isdisjoint(each.files))
    return [project.sources[file] for file in sorted(own.union(*related))]


def _page(context: Context, path: str, view: TariffView, draft: Edition) -> bytes:
    before = next((each for each in reversed(view.published) if each.stand <= draft.stand), None)
    tariff = context.project.tariffs[view.id]
    frozen = {
        (view.id, each.stand): each.figures
        for each in view.published
        if each.released and each.stand != draft.stand
    }
    entry = tariff.sheets[draft.stand]
    return context.html(
        path,
        "review.html",
        tariff=view,
        sheet=draft.sheet,
        review=review(draft.sheet, before.sheet if before else None),
        recomputed=before is not None and not before.released,
        findings=sheet_findings(context.project, tariff, entry, frozen, today=context.today),
    )
