"""Edits an index file in memory: its description, its bases and single values."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from site_builder.editing.editor import YamlEditor, would_be_faulty
from site_builder.editing.yaml_text import Value
from site_builder.importing.changes import KeyPath, stored_in
from site_builder.importing.index_file import IndexFile
from site_builder.importing.index_text import USUAL_KEY_ORDER, value_entry
from site_builder.language import _
from site_builder.loading.ambiguity import may_be_thousands
from site_builder.loading.indices import read_index
from site_builder.loading.text import decode
from site_builder.model.amounts import Amount
from site_builder.model.index import Index, Observation
from site_builder.model.periods import Period
from site_builder.model.problems import NOWHERE, ContentError
from site_builder.pricing.index_levels import holds_levels, impossible_level
from site_builder.services.errors import bad_request

# The top-level key under which an index file holds its values.
Kind = Literal["values", "valid_from", "products", "bases"]
KINDS: tuple[Kind, ...] = ("values", "valid_from", "products", "bases")


@dataclass(frozen=True)
class ValueChange:
    series: str  # a product, a base year, or empty
    period: Period
    old: Observation | None
    new: Observation | None


@dataclass(frozen=True)
class IndexEdit:
    """An edit that is not saved yet. Afterwards `file` holds `data`, which loads as `after`."""

    file: IndexFile
    data: bytes
    after: Index

    def value_changes(self) -> list[ValueChange]:
        """Return the values that are new, revised or removed, in date order."""
        before = self.file.index
        old = dict(before.all_series()) if before else {}
        if before and before.base and self.after.bases:
            old = {str(before.base): series for series in old.values()}
        changes = []
        for name in dict.fromkeys([*self.after.all_series(), *old]):
            was, now = stored_in(old.get(name)), stored_in(self.after.all_series().get(name))
            for period in sorted({*was, *now}):
                if _substance(was.get(period)) != _substance(now.get(period)):
                    changes.append(ValueChange(name, period, was.get(period), now.get(period)))
        return changes


def _substance(value: Observation | None) -> object:
    return value and (value.amount.value, value.provisional)


class IndexEditor:
    """Changes what it is asked to, and keeps every other key and comment."""

    def __init__(self, file: IndexFile) -> None:
        self.file = file
        self._yaml = YamlEditor(file.data or b"", file.name, USUAL_KEY_ORDER)
        self._written: list[Observation] = []

    @property
    def kind(self) -> Kind | None:
        return next((kind for kind in KINDS if self._yaml.get([kind]) is not None), None)

    def stated(self, *path: str) -> str:
        """Return a value as the file spells it, or an empty text."""
        return str(self._yaml.get(path) or "")

    def stays_in_force(self, series: str) -> bool:
        """Whether each value of the series holds until the next, as a wage or a levy does."""
        return self._yaml.get([*self._path(series), "valid_from"]) is not None

    def set(self, path: Sequence[str], value: Value) -> None:
        """Set a key. None or an empty text removes it."""
        if value is None or value == "" or value is False:
            self._yaml.remove(path)
        else:
            self._yaml.set(path, value)

    def set_kind(self, kind: Kind) -> None:
        """Choose how the file holds its values. Only values on one base can move, into `bases`."""
        index, old = self.file.index, self.kind
        if kind == old:
            return
        has_values = index and any(series.observations for series in index.all_series().values())
        if index and index.base and (old, kind) == ("values", "bases") and has_values:
            self._yaml.nest("values", "bases", str(index.base))
            self._yaml.remove(["base"])
            return
        if has_values:
            raise bad_request(
                _("The index already holds values of another kind."),
                _("Delete them first, or create another index."),
            )
        self._yaml.set([kind], {})
        for key in filter(None, (old, "known_until")):
            self._yaml.remove([key])

    def add_series(self, name: str) -> None:
        """Add a product or a base year, unless it is there."""
        if name and self._yaml.get(self._path(name)) is None:
            self._yaml.set(self._path(name), {"values": {}})

    def keep_only_series(self, names: Iterable[str]) -> None:
        """Remove the other products or base years. One that has values is refused."""
        for name in set(self._yaml.get([str(self.kind)]) or ()) - set(names):
            if self._yaml.get(self._values_path(name)):
                raise bad_request(
                    _("There are still values for {name}.", name=name), _("Delete them first.")
                )
            self._yaml.remove(self._path(name))

    def set_base(self, year: int, start: date | None, factor: Amount | None) -> None:
        self.add_series(str(year))
        bases = self.file.index.bases if self.file.index else ()
        old = next((base for base in bases if base.year == year), None)
        if start != (old and old.start):
            self.set(["bases", str(year), "from"], start)
        if factor != (old and old.factor):
            self.set(["bases", str(year), "factor"], factor)

    def set_known_until(self, series: str, day: date | None) -> None:
        self.set([*self._path(series), "known_until"], day)

    def set_values(self, values: Mapping[str, Sequence[Observation]]) -> None:
        """Add or replace values, given by product or base year."""
        index = self.file.index
        assert index
        for series, observations in values.items():
            self.add_series(series)
            stored = stored_in(index.all_series().get(series))
            path = self._values_path(series)
            for value in observations:
                _refuse_single_day(index, value.period, self.stays_in_force(series))
                if value != stored.get(value.period):
                    entry = value_entry(value, None, may_be_thousands(index.unit))
                    self._yaml.set([*path, str(value.period)], entry)
                    self._written.append(value)

    def remove_value(self, series: str, period: Period) -> None:
        self._yaml.remove([*self._values_path(series), str(period)])

    def finish(self) -> IndexEdit:
        """Return the edit. Raises ContentError if the file would not load."""
        data, name = self._yaml.to_bytes(), self.file.name
        try:
            after = read_index(decode(data, name), name, self.file.id)
        except ContentError as error:
            raise would_be_faulty(name, error) from None
        if holds_levels(after) and (low := [v for v in self._written if v.amount.value <= 0]):
            raise ContentError(impossible_level(after, v.period, v.amount, NOWHERE) for v in low)
        return IndexEdit(self.file, data, after)

    def _path(self, series: str) -> KeyPath:
        return (str(self.kind), series) if self.kind in ("products", "bases") else ()

    def _values_path(self, series: str) -> KeyPath:
        return (*self._path(series), "valid_from" if self.stays_in_force(series) else "values")


def renamed(edit: IndexEdit, name: str) -> IndexEdit:
    editor = YamlEditor(edit.data, edit.file.name, USUAL_KEY_ORDER)
    editor.set(["name"], name)
    return IndexEdit(edit.file, editor.to_bytes(), replace(edit.after, name=name))


def _refuse_single_day(index: Index, period: Period, in_force: bool) -> None:
    """Refuse a day in a monthly index, where 01.07.2024 would not count as July."""
    is_monthly = index.base or index.bases or (index.series and index.series.values)
    if period.kind == "day" and is_monthly and not (in_force or index.has_daily_quotes):
        raise bad_request(
            _("{day} is a single day, but this index has no daily values.", day=period.first),
            _("Write a month as 07/2024."),
        )
