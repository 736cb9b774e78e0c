"""Renders a site's PDFs from their sources. It needs no tariff, so its workers stay small."""

import json
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from math import ceil
from pathlib import Path

from site_builder.model.site import Site
from site_builder.publishing.record import PDF, WARNINGS, Part
from site_builder.publishing.workers import run_jobs
from site_builder.rendering.pdf.engines import TYPST
from site_builder.rendering.pdf.log import collect_warnings
from site_builder.rendering.pdf.weasy.support import require_weasyprint
from site_builder.rendering.sheet_pdf import PdfSource, SheetPrinter
from site_builder.rendering.theme import Theme

MISSING_CHARACTERS = ":missing"
# Typst sets about this many sheets in the time that a worker takes to start.
_TYPST_SHEETS_A_WORKER = 8


def packed(source: PdfSource) -> bytes:
    """Pack a source tightly, as hundreds may wait in memory to be rendered."""
    fields = [source.text, source.attachment.decode(), source.stand.isoformat(), source.tight_first]
    return zlib.compress(json.dumps(fields).encode(), 1)


def _unpacked(data: bytes) -> PdfSource:
    text, attachment, stand, tight_first = json.loads(zlib.decompress(data))
    return PdfSource(text, attachment.encode(), date.fromisoformat(stand), tight_first)


@dataclass
class PdfPartBuilder:
    """Renders each PDF as a part for the cache, in the main process or as a copy in a worker."""

    folder: Path
    site: Site
    engine: str

    def build_all(self, sources: Mapping[str, bytes], jobs: int) -> Iterator[tuple[str, Part]]:
        """Yield the part for each packed source, with the source's key."""
        if self.engine == TYPST:
            jobs = min(jobs, ceil(len(sources) / _TYPST_SHEETS_A_WORKER))
        elif sources:
            require_weasyprint()
        # The longest first, so that no core is left with a long one at the end.
        waiting = sorted(sources.items(), key=lambda job: -len(job[1]))
        # A forked worker holds the whole project. For WeasyPrint that is worth the import it saves.
        results = run_jobs(self._build, waiting, jobs, may_fork=self.engine != TYPST)
        for (key, _source), part in results:
            yield key, part

    @cached_property
    def _printer(self) -> SheetPrinter:
        return SheetPrinter(Theme(self.folder), self.site, self.engine)

    def _build(self, job: tuple[str, bytes]) -> Part:
        with collect_warnings() as warnings:
            pdf = self._printer.pdf(_unpacked(job[1]))
        return {
            PDF: pdf,
            WARNINGS: "\n".join(warnings.messages).encode(),
            MISSING_CHARACTERS: "".join(sorted(warnings.missing)).encode(),
        }
