"""Builds the separately cached parts of a site: each tariff, and the shared files."""

import json
from collections.abc import Sequence
from datetime import date
from functools import cache, cached_property

from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.publishing.catalogue import tariff_inputs, tariff_view
from site_builder.publishing.fingerprint import digest
from site_builder.publishing.options import BuildOptions
from site_builder.publishing.outlook import outlook
from site_builder.publishing.pdf_parts import packed
from site_builder.publishing.record import Part
from site_builder.releasing.attachment import attachment_bytes
from site_builder.releasing.stored import from_json, to_json
from site_builder.rendering.branding import pdf_branding
from site_builder.rendering.sheet_pdf import SheetPrinter
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.review import review_files, review_inputs
from site_builder.rendering.site.shared_files import shared_files, static_files
from site_builder.rendering.site.summary import TariffSummary, summary_of
from site_builder.rendering.site.tariff_files import pdf_editions, tariff_files
from site_builder.rendering.site.views import Edition
from site_builder.rendering.theme import Theme

SUMMARY, SHEET_COUNT, PDF_PATHS = ":summary", ":sheets", ":pdfs"
OUTLOOK = ":outlook"
_PER_PROCESS = ("_context", "_printer")


class PartBuilder:
    """Builds parts, in the main process or as a copy in a worker."""

    def __init__(self, project: Project, options: BuildOptions, today: date, tool_key: str) -> None:
        """`tool_key` is the fingerprint of program and theme. `options` names the chosen engine."""
        self._project, self._options, self._today = project, options, today
        self._engine = options.pdf_engine or ""
        self._pdf_tool_key = digest(tool_key, self._engine, *pdf_branding(project.site))

    def __getstate__(self) -> dict[str, object]:
        """Leave out the templates, which cannot be pickled for a worker."""
        return {name: value for name, value in vars(self).items() if name not in _PER_PROCESS}

    @cached_property
    def _context(self) -> Context:
        options = self._options
        theme = Theme(options.project)
        return Context(self._project, theme, self._today, options.with_pdf, options.with_drafts)

    @cached_property
    def _printer(self) -> SheetPrinter:
        return SheetPrinter(self._context.theme, self._project.site, self._engine)

    def inputs(self, tariff_id: str) -> list[str | bytes]:
        """Return what the tariff's part depends on, apart from what all parts depend on."""
        reviewed = review_inputs(self._project, tariff_id) if self._options.with_drafts else []
        return [*tariff_inputs(self._project, tariff_id), *reviewed]

    def tariff(self, tariff_id: str) -> Part | tuple[Problem, ...]:
        """Build a tariff's pages, or return its problems so that one run reports them all.

        For a PDF that is still to be rendered, the part holds its source under `:<cache key>`.
        """
        try:
            view = tariff_view(self._project, tariff_id, self._options.with_drafts, self._today)
            if view is None:
                return {}
            part = _render_files(
                tariff_files(self._context, view) | review_files(self._context, view)
            )
            paths: dict[str, list[str]] = {}
            packed_source = cache(self._packed_source)  # an edition has several addresses
            for path, edition in pdf_editions(view, self._today).items():
                if edition.released:
                    part[path] = edition.released.pdf()
                elif self._options.with_pdf:
                    source = packed_source(edition)
                    part[f":{(key := digest(self._pdf_tool_key, source))}"] = source
                    paths.setdefault(key, []).append(path)
        except ContentError as error:
            return error.problems
        part[PDF_PATHS] = json.dumps(paths).encode()
        part[SUMMARY] = to_json(summary_of(view, self._today), indent=None)
        part[OUTLOOK] = json.dumps(outlook(self._project, view, self._today)).encode()
        part[SHEET_COUNT] = b"%d" % (len(view.published) + len(view.drafts))
        return part

    def _packed_source(self, edition: Edition) -> bytes:
        return packed(self._printer.source(edition.sheet, attachment_bytes(edition.sheet)))

    def shared(self, summaries: Sequence[bytes]) -> Part:
        tariffs = [from_json(TariffSummary, summary) for summary in summaries]
        return _render_files(
            {**static_files(self._context), **shared_files(self._context, tariffs)}
        )


def _render_files(files: Files) -> dict[str, bytes]:
    return {path: make() for path, make in files.items()}
