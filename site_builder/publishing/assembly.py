"""Puts a site together from cached parts, and builds the parts that are missing."""

import json
from dataclasses import replace

from site_builder.language import _
from site_builder.loading.project import load_project
from site_builder.loading.tolerant import load_tolerantly
from site_builder.model.problems import ContentError, Problem
from site_builder.publishing import parts
from site_builder.publishing.cache import Cache
from site_builder.publishing.catalogue import tariff_ids
from site_builder.publishing.fingerprint import digest
from site_builder.publishing.missing_sheets import Gap
from site_builder.publishing.options import BuildOptions, BuildReport, Progress
from site_builder.publishing.output import OutputFolder
from site_builder.publishing.parts import PartBuilder
from site_builder.publishing.pdf_parts import MISSING_CHARACTERS, PdfPartBuilder
from site_builder.publishing.record import BuildRecord, Part, write_part
from site_builder.publishing.unfinished import finished_part
from site_builder.publishing.workers import run_jobs
from site_builder.rendering.character_warnings import character_warnings
from site_builder.rendering.pdf.engines import choose_engine


class Assembly:
    def __init__(
        self, options: BuildOptions, tool_key: str, cache: Cache, progress: Progress
    ) -> None:
        self._options, self._cache, self._progress = options, cache, progress
        self._project = project = (
            finished_part(load_tolerantly(options.project), options.out_folder)
            if options.without_unfinished
            else load_project(options.project)
        )
        today = project.site.today(options.today)
        self.record = BuildRecord()
        if options.with_pdf:
            choice = choose_engine(options.project, project.site, options.pdf_engine)
            self.record.pdf_engine, self.record.notes = choice.engine, list(choice.notes)
            self.record.warnings += map(str, choice.warnings)
        engine = self.record.pdf_engine
        self._builder = PartBuilder(project, replace(options, pdf_engine=engine), today, tool_key)
        # Every part depends on the settings, and on the page titles that the footer shows.
        self._common_key = digest(
            tool_key,
            repr((today, engine, options.with_drafts, project.site)),
            repr([(page.id, page.title) for page in project.pages.values()]),
        )
        self._summaries: dict[str, bytes] = {}
        self._pdfs: dict[str, tuple[list[str], bytes]] = {}
        self._missing_characters: set[str] = set()
        self.report = BuildReport()

    def write_to(self, output: OutputFolder) -> None:
        self._write_tariffs(output)
        summaries = [summary for _, summary in sorted(self._summaries.items())]
        sources = self._project.sources
        inputs = (item for pair in sources.items() if "/tariffs/" not in pair[0] for item in pair)
        key = digest(self._common_key, "shared", *summaries, *inputs)
        if (part := self._cache.get(key)) is None:
            self._cache.put(key, part := self._builder.shared(summaries))
        self._write(output, key, part)
        self._write_pdfs(output)
        self.record.warnings += map(str, character_warnings(sources, self._missing_characters))
        self.record.tariffs = len(summaries)

    def _write(self, output: OutputFolder, key: str, part: Part) -> None:
        self.record.parts[key] = self._pdfs[key][0] if key in self._pdfs else []
        self.record.warnings += write_part(output, part, self.record.parts[key])
        self._missing_characters.update(part.get(MISSING_CHARACTERS, b"").decode())

    def _write_tariffs(self, output: OutputFolder) -> None:
        def add(tariff_id: str, key: str, part: Part) -> None:
            self._write(output, key, part)
            if part:
                self._summaries[tariff_id] = part[parts.SUMMARY]
                self.record.sheets += int(part[parts.SHEET_COUNT])
                self._add_outlook(**json.loads(part[parts.OUTLOOK]))
                for pdf_key, paths in json.loads(part[parts.PDF_PATHS]).items():
                    self._pdfs[pdf_key] = (paths, part[f":{pdf_key}"])

        missing = {}
        for tariff_id in tariff_ids(self._project):
            key = digest(self._common_key, tariff_id, *self._builder.inputs(tariff_id))
            if (cached := self._cache.get(key)) is None:
                missing[tariff_id] = key
            else:
                add(tariff_id, key, cached)
        problems: list[Problem] = []
        results = run_jobs(self._builder.tariff, missing, self._options.jobs)
        for done, (tariff_id, part) in enumerate(results, 1):
            self._progress(_("Pages"), done, len(missing))
            if isinstance(part, tuple):
                problems += part
            else:
                self._cache.put(missing[tariff_id], part)
                add(tariff_id, missing[tariff_id], part)
        if problems:
            raise ContentError(sorted(problems))

    def _add_outlook(self, next_build: str | None, gaps: list[Gap]) -> None:
        days = filter(None, (self.record.next_build, next_build))
        self.record.next_build = min(days, default=None)
        self.record.gaps += gaps

    def _write_pdfs(self, output: OutputFolder) -> None:
        missing = {}
        for key, (_paths, source) in self._pdfs.items():
            if (cached := self._cache.get(key)) is None:
                missing[key] = source
            else:
                self._write(output, key, cached)
        engine = self.record.pdf_engine or ""
        builder = PdfPartBuilder(self._options.project, self._project.site, engine)
        for key, part in builder.build_all(missing, self._options.jobs):
            self._cache.put(key, part)
            self._write(output, key, part)
            self.report.pdfs_rendered += 1
            self._progress(_("PDFs"), self.report.pdfs_rendered, len(missing))
