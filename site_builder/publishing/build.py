"""Builds a site: the same input gives the same bytes, with or without the cache."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date

from site_builder.language import current_language
from site_builder.loading.files import site_file
from site_builder.loading.releases import archive_state
from site_builder.publishing.cache import Cache
from site_builder.publishing.fingerprint import digest, folder_fingerprint, program_fingerprint
from site_builder.publishing.missing_sheets import missing_sheet
from site_builder.publishing.options import BuildOptions, BuildReport, Progress
from site_builder.publishing.output import OutputFolder
from site_builder.publishing.ownership import check_draft_folder
from site_builder.publishing.record import BuildRecord, MissingPartError, replay
from site_builder.rendering.folders import theme_folders
from site_builder.rendering.pdf.weasy.support import has_pango


def build_site(options: BuildOptions, progress: Progress = lambda *_: None) -> BuildReport:
    project = options.project
    site_file(project)
    if options.with_drafts:
        check_draft_folder(options.out_folder, project)
    cache = Cache(project / ".site-builder" / "cache")
    theme = [*theme_folders(project, "templates"), *theme_folders(project, "static")]
    # The language counts, as warnings and notes are kept in the cache.
    tool_key = digest(program_fingerprint(), folder_fingerprint(theme), current_language())

    def input_key() -> str:
        settings = (
            options.today or date.today(),
            bool(options.today),
            options.with_pdf,
            options.with_drafts,
            options.without_unfinished,
            options.pdf_engine,
            options.with_pdf and has_pango(),
        )
        content = folder_fingerprint([project / "content"], skip=("releases",))
        return digest(tool_key, repr(settings), content, archive_state(project))

    key = input_key()
    if record := BuildRecord.load(cache, key):
        with suppress(MissingPartError):
            with OutputFolder(options.out_folder, project) as output:
                replay(record, cache, output)
            return _complete_report(BuildReport(), record, output)

    with _rare_garbage_collection(), OutputFolder(options.out_folder, project) as output:
        # Imported here, as an unchanged site needs neither the loader nor the templates.
        from site_builder.publishing.assembly import Assembly

        assembly = Assembly(options, tool_key, cache, progress)
        assembly.write_to(output)
    # If a file was saved during the build, the site may not match the key.
    if input_key() == key:
        assembly.record.save(cache, key)
    cache.prune([key, *assembly.record.parts])
    return _complete_report(assembly.report, assembly.record, output)


@contextmanager
def _rare_garbage_collection() -> Iterator[None]:
    """Collect less often, as pages consist of many small objects that form no cycles."""
    usual = gc.get_threshold()
    gc.set_threshold(50_000)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _complete_report(report: BuildReport, record: BuildRecord, output: OutputFolder) -> BuildReport:
    report.tariffs, report.sheets = record.tariffs, record.sheets
    report.files, report.files_changed = len(output.paths), len(output.changed | output.removed)
    report.pdf_engine, report.notes = record.pdf_engine, tuple(record.notes)
    report.warnings = tuple(sorted([*record.warnings, *output.warnings]))
    report.next_build = record.next_build
    gaps = sorted(record.gaps, key=lambda gap: (gap["first"], gap["tariff"]))
    report.missing_sheets = list(map(missing_sheet, gaps))
    return report
