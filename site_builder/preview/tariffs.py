"""Tariffs that are computed when they are first needed, and kept while their inputs stay."""

from datetime import date
from threading import RLock

from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.publishing.catalogue import tariff_inputs, tariff_view
from site_builder.rendering.site.summary import TariffSummary, summary_of
from site_builder.rendering.site.views import TariffView


class CachedTariff:
    """Requests for one tariff take turns through `lock`, and hold up no other tariff."""

    def __init__(self, project: Project, tariff_id: str, today: date) -> None:
        self._project, self._id, self._today = project, tariff_id, today
        self._inputs = tariff_inputs(project, tariff_id)
        self._summary: TariffSummary | None = None
        self._view: TariffView | None = None
        self._problems: list[Problem] = []
        self.lock = RLock()

    def holds_for(self, project: Project, today: date) -> bool:
        now = (today, project.site, tariff_inputs(project, self._id))
        return now == (self._today, self._project.site, self._inputs)

    def view(self) -> TariffView | None:
        with self.lock:
            self._view = self._view or self._computed()
            return self._view

    def summary(self) -> TariffSummary | None:
        """Keeps no view of its own making: hundreds of them would slow every request."""
        with self.lock:
            if self._summary is None and (view := self._view or self._computed()):
                self._summary = summary_of(view, self._today)
            return self._summary

    def _computed(self) -> TariffView | None:
        if not self._problems:
            try:
                return tariff_view(self._project, self._id, with_drafts=True)
            except ContentError as error:
                self._problems = sorted(error.problems)
        raise ContentError(self._problems)


class TariffCache:
    def __init__(self) -> None:
        self._kept: dict[str, CachedTariff] = {}

    def get(self, project: Project, tariff_id: str, today: date) -> CachedTariff:
        kept = self._kept.get(tariff_id)
        if kept is None or not kept.holds_for(project, today):
            kept = self._kept[tariff_id] = CachedTariff(project, tariff_id, today)
        return kept
