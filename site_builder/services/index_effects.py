"""Works out which prices move if several indices change at once."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from site_builder.importing.effects import SheetEffect, tariff_effects
from site_builder.model.project import Project
from site_builder.model.tariff import SheetEntry
from site_builder.releasing.archive import released_sheets
from site_builder.releasing.tariffs import tariff_releases
from site_builder.services.index_edits import IndexEdit


def price_effects(
    project: Project, edits: Sequence[IndexEdit], next_days: Mapping[str, date]
) -> list[SheetEffect]:
    """Return the effects on each sheet, and on each tariff's next day, which may have none yet."""
    changed = {edit.file.id: edit.after for edit in edits if edit.data != edit.file.data}
    after = {**project.indices, **changed}
    effects: list[SheetEffect] = []
    for tariff in project.tariffs.values():
        if changed.keys().isdisjoint(tariff.index_ids):
            continue
        sheets, day = dict(tariff.sheets), next_days.get(tariff.id)
        if day:
            sheets.setdefault(day, SheetEntry(day, tariff.location, draft=True))
        releases = released_sheets(tariff_releases(project, tariff.id), project.site.released_only)
        effects += tariff_effects(replace(tariff, sheets=sheets), project.indices, after, releases)
    return effects
