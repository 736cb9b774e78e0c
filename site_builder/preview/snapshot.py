"""The site for one state of the project's files. Each file is made when it is requested."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from site_builder.model.addresses import ASSETS, PAGES, slug
from site_builder.model.problems import ContentError, Location, Problem
from site_builder.preview.pdfs import PdfCache
from site_builder.preview.tariffs import CachedTariff, TariffCache
from site_builder.publishing.catalogue import tariff_ids
from site_builder.releasing.attachment import attachment_bytes
from site_builder.releasing.tariffs import archive_names
from site_builder.rendering.character_warnings import character_warnings
from site_builder.rendering.sheet_pdf import SheetPrinter
from site_builder.rendering.site.context import Context, Files
from site_builder.rendering.site.review import review_files
from site_builder.rendering.site.shared_files import shared_files, static_files
from site_builder.rendering.site.tariff_files import pdf_editions, tariff_files


@dataclass(frozen=True)
class File:
    data: bytes
    # Tariffs that are missing from an overview page because they cannot be computed.
    left_out: dict[str, tuple[Problem, ...]] = field(default_factory=dict)
    warnings: Sequence[Problem] = ()


@dataclass(frozen=True)
class Snapshot:
    """One state of the site. If it has `problems`, `context` is the last one that loaded."""

    version: str
    context: Context
    tariffs: TariffCache
    pdfs: PdfCache
    problems: tuple[Problem, ...] = ()
    # Tariffs that were left out of the project, as they do not load.
    faulty: Mapping[str, tuple[Problem, ...]] = field(default_factory=dict)

    def file(self, path: str) -> File | None:
        """Make a file, or return None if the site has no such path. May raise ContentError."""
        folder = path.partition("/")[0]
        if folder == ASSETS and path in self._static:
            return File(self._static[path]())
        if self.problems:
            raise ContentError(self.problems)
        if folder in self._tariff_ids:
            return self._tariff_file(self._tariff_ids[folder], path)
        # A free page shows no tariff, so it need not wait for all of them.
        files, left_out = (shared_files(self.context, []), {}) if folder == PAGES else self._shared
        return File(files[path](), left_out) if path in files else None

    def tariff(self, tariff_id: str) -> CachedTariff:
        if tariff_id in self.faulty:
            raise ContentError(self.faulty[tariff_id])
        return self.tariffs.get(self.context.project, tariff_id, self.context.today)

    @cached_property
    def _tariff_ids(self) -> dict[str, str]:
        """The tariff at each address, earlier addresses included."""
        project = self.context.project
        ids = (*tariff_ids(project), *self.faulty)
        return {slug(name): tariff for tariff in ids for name in archive_names(project, tariff)}

    @cached_property
    def _static(self) -> Files:
        return static_files(self.context)

    @cached_property
    def _shared(self) -> tuple[Files, dict[str, tuple[Problem, ...]]]:
        summaries, left_out = [], {}
        for tariff_id in sorted(set(self._tariff_ids.values())):
            try:
                summaries.append(self.tariff(tariff_id).summary())
            except ContentError as error:
                left_out[tariff_id] = error.problems
        return shared_files(self.context, list(filter(None, summaries))), left_out

    def _tariff_file(self, tariff_id: str, path: str) -> File | None:
        context, tariff = self.context, self.tariff(tariff_id)
        with tariff.lock:
            if (view := tariff.view()) is None:
                return None
            if make := (tariff_files(context, view) | review_files(context, view)).get(path):
                return File(make())
            if (edition := pdf_editions(view, context.today).get(path)) is None:
                return None
            if edition.released:
                return File(edition.released.pdf())
            printer = SheetPrinter(context.theme, context.project.site, self.pdfs.choice.engine)
            source = printer.source(edition.sheet, attachment_bytes(edition.sheet))
        pdf, logged = self.pdfs.pdf(source)
        warnings = [Problem(Location(path), message) for message in logged.messages]
        if logged.missing:
            warnings += character_warnings(context.project.sources, logged.missing)
        return File(pdf, warnings=warnings)
