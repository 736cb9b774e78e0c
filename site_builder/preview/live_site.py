"""Reloads the project after each save, and reports its problems."""

import secrets
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from datetime import date
from pathlib import Path
from threading import Condition

from site_builder.language import _
from site_builder.loading.project import ProjectLoader
from site_builder.model.problems import NOWHERE, ContentError, Location, Problem
from site_builder.model.project import Project
from site_builder.model.reasons import reason_of
from site_builder.model.site import Publisher, Site
from site_builder.preview.pdfs import PdfCache
from site_builder.preview.snapshot import Snapshot
from site_builder.preview.tariffs import TariffCache
from site_builder.publishing.catalogue import tariff_ids
from site_builder.rendering.branding import pdf_branding
from site_builder.rendering.character_warnings import character_warnings
from site_builder.rendering.pdf.engines import EngineChoice, choose_engine
from site_builder.rendering.site.context import Context
from site_builder.rendering.theme import Theme

# Receives each problem, and each line of news, while the preview runs.
Report = Callable[[Problem | str], None]


def problems_of(error: Exception) -> tuple[Problem, ...]:
    """Describe any exception as problems, so that the preview can show it and go on."""
    if isinstance(error, ContentError):
        return error.problems
    if isinstance(error, OSError):
        where = Location(str(error.filename or ""))
        return (Problem(where, f"{reason_of(error)}.", _("Check that the file can be read.")),)
    message = _(
        "site-builder has failed ({name}: {error}).", name=type(error).__name__, error=error
    )
    return (Problem(NOWHERE, message, _("Please report this, with the files that lead to it.")),)


class LiveSite:
    def __init__(
        self, folder: Path, today: date | None, report: Report, pdf_engine: str | None = None
    ) -> None:
        self._folder, self._today, self._report = folder, today, report
        self._pdf_engine = pdf_engine
        self._loader = ProjectLoader(folder)
        self._reported: set[Problem] = set()
        self._updated = Condition()
        # The error page needs a project, even if the content has never loaded.
        empty = Project(folder, Site(Publisher("Vorschau")), {}, {}, {}, {}, {})
        context = Context(empty, Theme(folder), empty.site.today(today), preview=True)
        pdfs = PdfCache(context.theme, empty.site, EngineChoice(""))
        self.snapshot = Snapshot("", context, TariffCache(), pdfs)

    def refresh(self, changed: Collection[str]) -> None:
        """Take a new snapshot if the source folders in `changed`, or the date, have changed."""
        last = self.snapshot
        before = last.context.project
        if not changed and before.site.today(self._today) == last.context.today:
            return
        try:
            project, problems = self._loader.load(), tuple[Problem, ...]()
        except Exception as error:
            project, problems = before, problems_of(error)
        theme = last.context.theme if set(changed) <= {"content"} else Theme(self._folder)
        restyled = "static" in changed or pdf_branding(project.site) != pdf_branding(before.site)
        choice = choose_engine(self._folder, project.site, self._pdf_engine)
        new_choice = choice != last.pdfs.choice
        today = project.site.today(self._today)
        with self._updated:
            self._reported.clear()
            self.snapshot = replace(
                last,
                version=secrets.token_hex(8),  # so that a restart reloads the browser too
                context=replace(last.context, project=project, theme=theme, today=today),
                pdfs=PdfCache(theme, project.site, choice) if restyled or new_choice else last.pdfs,
                problems=problems,
            )
            self._updated.notify_all()
        if new_choice:
            for note in choice.notes if last.version else ():  # the first go with the address
                self._report(note)
            self.report_once(choice.warnings)
        self.report_once(character_warnings(dict(project.sources.items() - before.sources.items())))
        if problems := problems or self._problems_of_edited_tariffs(before):
            self.report_once(problems)
        elif last.version:
            self._report(_("Updated."))

    def _problems_of_edited_tariffs(self, before: Project) -> tuple[Problem, ...]:
        """Compute the edited tariffs, to report their problems before a browser asks."""
        project, found = self.snapshot.context.project, list[Problem]()
        for tariff_id in tariff_ids(project) if before.sources else ():
            tariff = project.tariffs.get(tariff_id)
            if tariff and before.sources.get(file := tariff.files[0]) != project.sources[file]:
                try:
                    self.snapshot.tariff(tariff_id).view()
                except Exception as error:
                    found += problems_of(error)
        return tuple(found)

    def report_once(self, problems: Iterable[Problem]) -> None:
        """Report each problem once per save, even if several requests hit it."""
        with self._updated:
            new = [problem for problem in problems if problem not in self._reported]
            self._reported.update(new)
        for problem in new:
            self._report(problem)

    def wait_for_version(self, known: str, seconds: float) -> str:
        """Return the version as soon as it differs from `known`, or after `seconds`."""
        with self._updated:
            self._updated.wait_for(lambda: self.snapshot.version != known, seconds)
            return self.snapshot.version
