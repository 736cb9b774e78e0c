"""A project that stays open while it is edited, and is reloaded when its files change."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import cached_property
from pathlib import Path
from threading import Lock

from site_builder.loading.files import YAML
from site_builder.loading.project import ProjectLoader
from site_builder.loading.releases import archive_state
from site_builder.loading.tolerant import PartialProject, load_tolerantly
from site_builder.model.addresses import slug
from site_builder.preview.pdfs import PdfCache
from site_builder.preview.snapshot import Snapshot
from site_builder.preview.tariffs import TariffCache
from site_builder.publishing.catalogue import tariff_inputs
from site_builder.publishing.fingerprint import folder_fingerprint
from site_builder.rendering.pdf.engines import choose_engine
from site_builder.rendering.site.context import Context
from site_builder.rendering.site.views import TariffView
from site_builder.rendering.theme import Theme
from site_builder.services.overview import TariffOverview, tariff_overview
from site_builder.services.saving import ContentFiles


class Workspace:
    """It may be used by several threads. `today` replaces the clock and the site's `as_of`."""

    def __init__(self, folder: Path, today: date | None = None) -> None:
        self.folder, self.fixed_day = folder.resolve(), today
        self.files = ContentFiles(self.folder)
        self._loader, self._tariffs = ProjectLoader(self.folder), TariffCache()
        self._state: ProjectState | None = None
        self._snapshot: Snapshot | None = None
        self._snapshot_inputs: tuple[object, ...] = ()
        self._overviews: dict[str, tuple[object, TariffOverview]] = {}
        self._lock, self._overview_lock = Lock(), Lock()

    def has_project(self) -> bool:
        return any((self.folder / f"content/site{suffix}").exists() for suffix in YAML)

    def load(self) -> "ProjectState":
        """Return the project as it is on the disk: the same object while nothing has changed."""
        with self._lock:
            content = load_tolerantly(self.folder, self._loader)
            today = content.project.site.today(self.fixed_day)
            state = ProjectState(content, today, self._tariffs)
            if self._state is None or self._state.inputs != state.inputs:
                self._state = state
            return self._state

    def load_with(self, unsaved: Mapping[str, bytes]) -> PartialProject:
        """Return the project as it would be if existing files had this content."""
        with self._lock:
            return load_tolerantly(self.folder, self._loader, unsaved)

    def overview(self) -> list[TariffOverview]:
        """Return where each tariff stands, the most urgent first. A mere base is left out."""
        state = self.load()
        project = state.project
        bases = {file for tariff in project.tariffs.values() for file in tariff.files[1:]}
        found = [
            TariffOverview(tariff.id, tariff.name, "mend", problems=tariff.problems)
            for tariff in state.content.faulty_tariffs
        ]
        with self._overview_lock:
            for tariff in project.tariffs.values():
                inputs = (state.today, project.site, tariff_inputs(project, tariff.id))
                if self._overviews.get(tariff.id, (None,))[0] != inputs:
                    self._overviews[tariff.id] = (
                        inputs,
                        tariff_overview(project, tariff, state.today),
                    )
                overview = self._overviews[tariff.id][1]
                if overview.step != "first_sheet" or tariff.files[0] not in bases:
                    found.append(overview)
        return sorted(
            found, key=lambda one: (one.step != "mend", one.next_day or date.max, slug(one.name))
        )

    def preview(self) -> Snapshot:
        """Return the site with its drafts, as `serve` shows it. A faulty tariff stops no other."""
        state = self.load()
        project = state.project
        styling = folder_fingerprint([self.folder / "templates", self.folder / "static"])
        inputs = (styling, project.site, state)
        with self._lock:
            last = self._snapshot
            if last and inputs == self._snapshot_inputs:
                return last
            if last and inputs[:2] == self._snapshot_inputs[:2]:
                context, pdfs = replace(last.context, project=project, today=state.today), last.pdfs
            else:
                context = Context(project, Theme(self.folder), state.today, preview=True)
                choice = choose_engine(self.folder, project.site, None)
                pdfs = PdfCache(context.theme, project.site, choice)
            faulty = {tariff.id: tariff.problems for tariff in state.content.faulty_tariffs}
            problems = state.content.site_problems
            self._snapshot = Snapshot("", context, self._tariffs, pdfs, problems, faulty)
            self._snapshot_inputs = inputs
            return self._snapshot


class ProjectState:
    """The project at one moment. Results may be cached under this object as their key."""

    def __init__(self, content: PartialProject, today: date, tariffs: TariffCache) -> None:
        self.content, self.project, self.today = content, content.project, today
        self._tariffs = tariffs
        archive = archive_state(self.project.folder)
        self.inputs = (self.project.sources, content.problems, archive, today)

    def view(self, tariff_id: str) -> TariffView | None:
        """Return the tariff's sheets and drafts, or None if it has none. May raise ContentError."""
        if tariff_id in self._faulty_ids:
            raise self.project.incomplete[tariff_id]
        return self._tariffs.get(self.project, tariff_id, self.today).view()

    @cached_property
    def _faulty_ids(self) -> set[str]:
        return {tariff.id for tariff in self.content.faulty_tariffs}
