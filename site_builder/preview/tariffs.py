"""Tariffs that are computed when they are first needed, and cached until an input changes."""

from datetime import date
from threading import RLock

from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.publishing.catalogue import tariff_inputs, tariff_view
from site_builder.rendering.site.summary import TariffSummary, summary_of
from site_builder.rendering.site.views import TariffView


class CachedTariff:
    """One tariff's results. It has its own lock, so that it delays no other tariff."""

    def __init__(self, project: Project, tariff_id: str, today: date) -> None:
        self._project, self._id, self._today = project, tariff_id, today
        self._inputs = tariff_inputs(project, tariff_id)
        self._summary: TariffSummary | None = None
        self._view: TariffView | None = None
        self._problems: list[Problem] = []
        self.lock = RLock()

    def is_valid_for(self, project: Project, today: date) -> bool:
        now = (today, project.site, tariff_inputs(project, self._id))
        return now == (self._today, self._project.site, self._inputs)

    def view(self) -> TariffView | None:
        with self.lock:
            self._view = self._view or self._compute_view()
            return self._view

    def summary(self) -> TariffSummary | None:
        """Return the summary without caching a view: hundreds would slow every request."""
        with self.lock:
            if self._summary is None and (view := self._view or self._compute_view()):
                self._summary = summary_of(view, self._today)
            return self._summary

    def _compute_view(self) -> TariffView | None:
        if not self._problems:
            try:
                return tariff_view(self._project, self._id, with_drafts=True, today=self._today)
            except ContentError as error:
                self._problems = sorted(error.problems)
        raise ContentError(self._problems)


class TariffCache:
    def __init__(self) -> None:
        self._cached: dict[str, CachedTariff] = {}

    def get(self, project: Project, tariff_id: str, today: date) -> CachedTariff:
        tariff = self._cached.get(tariff_id)
        if tariff is None or not tariff.is_valid_for(project, today):
            tariff = self._cached[tariff_id] = CachedTariff(project, tariff_id, today)
        return tariff
