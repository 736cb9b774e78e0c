"""The parts that a site is built and cached in: one for each tariff, each PDF, and the rest."""

import json
import logging
import zlib
from collections.abc import Sequence
from datetime import date
from functools import cached_property
from logging.handlers import BufferingHandler

from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.publishing.catalogue import tariff_inputs, tariff_view
from site_builder.publishing.fingerprint import digest
from site_builder.publishing.options import BuildOptions
from site_builder.publishing.recipe import PDF, WARNINGS, Part
from site_builder.releasing.attachment import attachment_bytes
from site_builder.releasing.stored import from_json, to_json
from site_builder.rendering.branding import brand_files
from site_builder.rendering.sheet_pdf import PdfSource, SheetPrinter
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.review import review_files, review_inputs
from site_builder.rendering.site.shared_files import shared_files, static_files
from site_builder.rendering.site.summary import TariffSummary, summary_of
from site_builder.rendering.site.tariff_files import pdf_editions, tariff_files
from site_builder.rendering.theme import Theme

SUMMARY, SHEET_COUNT, PDF_PATHS = ":summary", ":sheets", ":pdfs"


class PartMaker:
    """Sent to each worker, where it makes its own templates and PDF renderer."""

    def __init__(self, project: Project, options: BuildOptions, today: date, tools: str) -> None:
        """`tools` is the fingerprint of program and theme."""
        self._project, self._options, self._today = project, options, today
        self._pdf_tools = digest(tools, *brand_files(project.site).values())

    @cached_property
    def _context(self) -> Context:
        options = self._options
        theme = Theme(options.project)
        return Context(self._project, theme, self._today, options.with_pdf, options.with_drafts)

    @cached_property
    def _printer(self) -> SheetPrinter:
        return SheetPrinter(self._context.theme, self._project.site)

    def inputs(self, tariff_id: str) -> list[str | bytes]:
        """All that the tariff's part depends on, beyond what every part does."""
        reviewed = review_inputs(self._project, tariff_id) if self._options.with_drafts else []
        return [*tariff_inputs(self._project, tariff_id), *reviewed]

    def tariff(self, tariff_id: str) -> Part | tuple[Problem, ...]:
        """Problems are returned, so that one run reports those of all tariffs.

        A PDF that is still to be rendered appears as its source, under `:` and its cache key.
        """
        try:
            view = tariff_view(self._project, tariff_id, self._options.with_drafts)
            if view is None:
                return {}
            part = _made(tariff_files(self._context, view) | review_files(self._context, view))
            paths: dict[str, list[str]] = {}
            for path, edition in pdf_editions(view, self._today).items():
                if edition.released:
                    part[path] = edition.released.pdf()
                elif self._options.with_pdf:
                    attachment = attachment_bytes(edition.sheet)
                    source = _packed(self._printer.source(edition.sheet, attachment))
                    part[f":{(key := digest(self._pdf_tools, source))}"] = source
                    paths.setdefault(key, []).append(path)
        except ContentError as error:
            return error.problems
        part[PDF_PATHS] = json.dumps(paths).encode()
        part[SUMMARY] = to_json(summary_of(view, self._today), indent=None)
        part[SHEET_COUNT] = b"%d" % (len(view.published) + len(view.drafts))
        return part

    def pdf(self, job: tuple[str, bytes]) -> Part:
        logger, records = logging.getLogger("site_builder.pdf"), BufferingHandler(10_000)
        logger.addHandler(records)
        try:
            pdf = self._printer.pdf(_unpacked(job[1]))
        finally:
            logger.removeHandler(records)
        return {PDF: pdf, WARNINGS: "\n".join(r.getMessage() for r in records.buffer).encode()}

    def shared(self, summaries: Sequence[bytes]) -> Part:
        tariffs = [from_json(TariffSummary, summary) for summary in summaries]
        return _made({**static_files(self._context), **shared_files(self._context, tariffs)})


def _made(files: Files) -> dict[str, bytes]:
    return {path: make() for path, make in files.items()}


def _packed(source: PdfSource) -> bytes:
    """Small, as a large site holds hundreds until their turn comes."""
    fields = [source.html, source.attachment.decode(), source.stand.isoformat()]
    return zlib.compress(json.dumps(fields).encode(), 1)


def _unpacked(data: bytes) -> PdfSource:
    html, attachment, stand = json.loads(zlib.decompress(data))
    return PdfSource(html, attachment.encode(), date.fromisoformat(stand))
