"""Says where each tariff stands, and what has to be done next for it."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from site_builder.importing.status import Status, status_on
from site_builder.model.periods import ONE_DAY
from site_builder.model.problems import ContentError, Problem
from site_builder.model.project import Project
from site_builder.model.tariff import Tariff
from site_builder.publishing.catalogue import tariff_view
from site_builder.releasing.tariffs import tariff_pricer
from site_builder.rendering.site.views import TariffView

Step = Literal["mend", "first_sheet", "enter_values", "create_draft", "review", "none"]


@dataclass(frozen=True)
class SheetFacts:
    stand: date
    last_day: date | None
    version: int | None  # None unless it is released
    signed: bool


@dataclass(frozen=True)
class TariffOverview:
    id: str
    name: str
    step: Step
    current: SheetFacts | None = None
    latest: SheetFacts | None = None  # the last published sheet: announced, current or past
    next_day: date | None = None  # of the draft, or else the first day that has no sheet
    has_draft: bool = False
    needs: Status | None = None  # what the prices of `next_day` still need
    problems: tuple[Problem, ...] = ()
    ended: date | None = None


def tariff_overview(project: Project, tariff: Tariff, today: date) -> TariffOverview:
    try:
        view = tariff_view(_without_past_sheets(project, tariff, today), tariff.id, today=today)
    except ContentError as error:
        return TariffOverview(tariff.id, tariff.name, "mend", problems=error.problems)
    published = view.published if view else ()
    stands = {sheet.stand for sheet in published}
    # A draft for a time that a later sheet has overtaken must not hold up the next one.
    begun = max((stand for stand in stands if stand <= today), default=date.min)
    drafts = sorted(day for day in tariff.sheets.keys() - stands if day > begun)
    current = view.current(today) if view else None
    found = TariffOverview(
        tariff.id,
        tariff.name,
        "none",
        current=_facts(view, current.stand) if view and current else None,
        latest=_facts(view, published[-1].stand) if view and published else None,
        has_draft=bool(drafts),
        ended=tariff.until if tariff.until and tariff.until < today else None,
    )
    if not drafts and not published:
        return replace(found, step="first_sheet")
    day = drafts[0] if drafts else _day_after(found.latest)
    if day is None or not tariff.applies_on(day):
        return found
    needs = status_on(tariff_pricer(project, tariff), day)
    step: Step = "review" if drafts else "create_draft"
    if needs.problems:
        step = "mend"
    elif needs.missing or (needs.unconfirmed and not drafts):
        step = "enter_values"
    return replace(found, step=step, next_day=day, needs=needs, problems=tuple(needs.problems))


def _without_past_sheets(project: Project, tariff: Tariff, today: date) -> Project:
    """Leave out the entries before the last one that has begun, as computing them takes time."""
    begun = (day for day, entry in tariff.sheets.items() if day <= today and not entry.draft)
    first = max(begun, default=date.min)
    recent = replace(
        tariff, sheets={day: entry for day, entry in tariff.sheets.items() if day >= first}
    )
    return replace(project, tariffs={**project.tariffs, tariff.id: recent})


def _day_after(sheet: SheetFacts | None) -> date | None:
    return sheet.last_day + ONE_DAY if sheet and sheet.last_day else None


def _facts(view: TariffView, stand: date) -> SheetFacts:
    sheet = next(sheet for sheet in view.published if sheet.stand == stand)
    released = sheet.released
    version = released.version if released else None
    return SheetFacts(stand, view.last_day(sheet), version, bool(released and released.signer))
