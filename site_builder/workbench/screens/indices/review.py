"""Shows what edits of indices would do, and saves them only as they were shown."""

from collections.abc import Sequence
from dataclasses import dataclass

from flask import request

from site_builder.importing.effects import SheetEffect
from site_builder.services.index_edits import IndexEdit
from site_builder.services.index_effects import price_effects
from site_builder.services.saving import Change, hash_of
from site_builder.workbench.current import state, workspace
from site_builder.workbench.forms import Form


@dataclass(frozen=True)
class IndexReview:
    edits: Sequence[IndexEdit]

    @property
    def changes_files(self) -> bool:
        return any(edit.data != edit.file.data for edit in self.edits)

    @property
    def fingerprint(self) -> str:
        parts = (hash_of(data) for edit in self.edits for data in (edit.file.data, edit.data))
        return hash_of(" ".join(parts).encode())

    @property
    def outdated(self) -> bool:
        """Whether the clerk asked to save something other than what this review shows."""
        return request.form.get("geprueft") not in (None, self.fingerprint)

    def effects(self) -> list[SheetEffect]:
        tariffs = workspace().overview()
        next_days = {tariff.id: tariff.next_day for tariff in tariffs if tariff.next_day}
        return price_effects(state().project, self.edits, next_days)

    def save_if_confirmed(self, form: Form, label: str) -> bool:
        """Save if the button that was pressed stood under this very review."""
        if request.form.get("geprueft") != self.fingerprint:
            return False
        changes = [Change(e.file.name, hash_of(e.file.data), e.data) for e in self.edits]
        return form.save(label, changes)
