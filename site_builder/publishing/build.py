"""Builds a site: the same input gives the same bytes, with or without the cache."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date

from site_builder.loading.files import site_file
from site_builder.loading.releases import archive_state
from site_builder.publishing.cache import Cache
from site_builder.publishing.fingerprint import digest, folder_fingerprint, program_fingerprint
from site_builder.publishing.options import BuildOptions, BuildReport, Progress
from site_builder.publishing.output import OutputFolder
from site_builder.publishing.ownership import check_place_for_drafts
from site_builder.publishing.recipe import PartLostError, Recipe, follow
from site_builder.rendering.folders import theme_folders


def build_site(options: BuildOptions, progress: Progress = lambda *_: None) -> BuildReport:
    project = options.project
    site_file(project)
    if options.with_drafts:
        check_place_for_drafts(options.out_folder, project)
    cache = Cache(project / ".site-builder" / "cache")
    theme = [*theme_folders(project, "templates"), *theme_folders(project, "static")]
    tools = digest(program_fingerprint(), folder_fingerprint(theme))

    def key_of_all() -> str:
        asked = (
            options.today or date.today(),
            bool(options.today),
            options.with_pdf,
            options.with_drafts,
        )
        content = folder_fingerprint([project / "content"], skip=("releases",))
        return digest(tools, repr(asked), content, archive_state(project))

    key = key_of_all()
    if recipe := Recipe.stored(cache, key):
        with suppress(PartLostError):
            with OutputFolder(options.out_folder, project) as output:
                follow(recipe, cache, output)
            return _finished(BuildReport(), recipe, output)

    with _collecting_rarely(), OutputFolder(options.out_folder, project) as output:
        # Imported here, as an unchanged site needs neither the loader nor the templates.
        from site_builder.publishing.assembly import Assembly

        assembly = Assembly(options, tools, cache, progress)
        assembly.write_to(output)
    if key_of_all() == key:  # else a file was saved meanwhile, and the key names other content
        assembly.recipe.store(cache, key)
    cache.prune([key, *assembly.recipe.parts])
    return _finished(assembly.report, assembly.recipe, output)


@contextmanager
def _collecting_rarely() -> Iterator[None]:
    """Pages are made of many small objects that form no cycles; searching them wastes time."""
    usual = gc.get_threshold()
    gc.set_threshold(50_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _finished(report: BuildReport, recipe: Recipe, output: OutputFolder) -> BuildReport:
    report.tariffs, report.sheets = recipe.tariffs, recipe.sheets
    report.files, report.files_changed = len(output.paths), len(output.changed + output.removed)
    report.warnings = tuple(sorted(recipe.warnings))
    return report
