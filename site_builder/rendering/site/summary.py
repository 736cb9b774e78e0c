"""The little that the start page needs to know of a tariff, so that it need not compute it."""

from dataclasses import dataclass
from datetime import date

from site_builder.rendering.site.views import Status, TariffView


@dataclass(frozen=True)
class TariffSummary:
    id: str
    name: str
    places: tuple[str, ...]
    status: Status
    stand: date
    last_day: date | None


def summary_of(view: TariffView, today: date) -> TariffSummary:
    edition = view.featured(today) or view.drafts[0]
    status = view.status(edition, today)
    return TariffSummary(
        view.id, view.name, view.places, status, edition.stand, view.last_day(edition)
    )
