"""What a build tells the clerk about the time to come: missing sheets, and the next build."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from site_builder.model.periods import ONE_DAY
from site_builder.model.project import Project
from site_builder.model.tariff import Tariff
from site_builder.publishing.missing_sheets import Gap
from site_builder.rendering.site.views import TariffView


def outlook(project: Project, view: TariffView, today: date) -> dict[str, Any]:
    """Return the tariff's next turning day and its gaps, as JSON data for the cache."""
    days = view.turning_days(today)
    return {
        "next_build": days[0].isoformat() if days else None,
        "gaps": list(_gaps(project.tariffs.get(view.id), view, today)),
    }


def _gaps(tariff: Tariff | None, view: TariffView, today: date) -> Iterator[Gap]:
    """Gaps in the past count only after a lapse, as a site need not publish all its history."""
    gaps = [(first, last, view.cut_short_by(sheet)) for sheet, first, last in view.gaps()]
    begins = view.published[0].stand if view.published else None
    withdrawn = [edition.stand for edition in view.withdrawn]
    if withdrawn and withdrawn[0] < (begins or date.max):
        gaps.insert(0, (withdrawn[0], begins - ONE_DAY if begins else None, None))
    for first, last, lapse in gaps:
        is_relevant = today <= (last or today) and tariff is not None
        if (lapse or is_relevant) and (tariff is None or tariff.applies_on(first)):
            entry = tariff.sheets.get(first) if tariff else None
            where = entry.location if entry else tariff.location if tariff else None
            yield Gap(
                tariff=view.id,
                first=first.isoformat(),
                last=last.isoformat() if last else None,
                urgent=bool(lapse) or first <= today,
                cause=lapse.cause if lapse else None,
                price=lapse.price if lapse else "",
                where=str(where or f"content/tariffs/{view.id}.yaml"),
                entry="withdrawn" if first in withdrawn else "draft" if entry else None,
            )
