"""A row of fields for each band, zone, meter or other variant of a price."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from site_builder.editing.editor import YamlEditor
from site_builder.editing.settings_tree import Keys, map_at, put, value_at
from site_builder.editing.yaml_text import Inline
from site_builder.formula.tokens import canonical_name
from site_builder.loading import tariff_values
from site_builder.loading.overriding import VALUE_KEYS
from site_builder.model.addresses import slug
from site_builder.model.notation import NotationError
from site_builder.workbench.tariff_forms import fields
from site_builder.workbench.tariff_forms import notations as n
from site_builder.workbench.tariff_forms.sections import Control, Field, Section

_NEW = "new_variant."
_EMPTY_ROWS = 2
_NAME = Field("name", "Bezeichnung", n.LINE)
_LIMIT = Field("up_to", "Bis einschließlich", n.QUANTITY)
_RARE = (Field("unit", "Eigene Einheit", n.UNIT, "Etwa für eine Pauschale"), fields.SEASON)


@dataclass
class VariantRow:
    id: str  # empty while nothing has been typed into a new row
    prefix: str
    name: str
    controls: list[Control]
    rare: list[Control]
    removal: Control | None
    missing: Control | None = None


def variant_ids(level: Section) -> list[str]:
    maps = [map_at(settings, "variants") for __, settings in reversed(level.layers)]
    return list(
        dict.fromkeys(key for one in (*maps, map_at(level.stored, "variants")) for key in one)
    )


def variant_settings(level: Section) -> list[Any]:
    """List the settings that the section and what it inherits have for any variant."""
    levels = (level.stored, *(settings for __, settings in level.layers))
    return [variant for settings in levels for variant in map_at(settings, "variants").values()]


def symbols_by_variant(level: Section) -> list[str]:
    names = (name for variant in variant_settings(level) for name in map_at(variant, "symbols"))
    return list(dict.fromkeys(map(canonical_name, names)))


class VariantRows:
    """`kind` is the key that gives the price its value. Each of `symbols` gets a field."""

    def __init__(
        self, level: Section, kind: str, symbols: Sequence[str], dropped: Sequence[str]
    ) -> None:
        self._level, self._kind, self._symbols, self._dropped = level, kind, symbols, dropped
        self.removed: list[str] = []
        self.added = False
        level.cover("variants")
        self._ids = variant_ids(level)
        self.rows = [self._row(key, f"variants.{key}.") for key in self._ids]
        values = level.editing.form.values
        typed_in = [name.split(".")[1] for name in values if name.startswith(_NEW) and values[name]]
        last = max(
            (int(x) for x in typed_in if x.isascii() and x.isdigit() and len(x) < 3), default=0
        )
        empty = 1 if self.rows and not last else _EMPTY_ROWS
        self.rows += [self._new_row(f"{_NEW}{number}.") for number in range(1, last + empty + 1)]

    @property
    def names(self) -> dict[str, str]:
        return {row.id: row.name for row in self.rows if row.id and row.id not in self.removed}

    def _new_row(self, prefix: str) -> VariantRow:
        editing = self._level.editing
        stem = slug(name := editing.text(f"{prefix}name"))[:40].strip("-") or "variante"
        choices = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        row = self._row(next(key for key in choices if key not in self._ids), prefix, is_new=True)
        if not any(control.stated for control in (*row.controls, *row.rare)):
            return replace(row, id="", missing=None)
        if not name:
            editing.form.errors[f"{prefix}name"] = "Bitte geben Sie der Zeile eine Bezeichnung."
        self._ids.append(row.id)
        self.added = True
        return row

    def _row(self, key: str, prefix: str, is_new: bool = False) -> VariantRow:
        level, editing = self._level, self._level.editing
        stored, layers = map_at(level.stored, "variants", key), level.layers_under("variants", key)
        variant = Section(editing, (*level.keys, "variants", key), prefix, stored, layers)
        is_inherited = level.inherited("variants", key)[1] is not None
        removal = None
        if not (is_new or is_inherited):
            removal = editing.control(f"{prefix}remove", "Zeile entfernen", "tick")
        controls = variant.bind_all([_NAME, _LIMIT])
        needed = self._bind_values(variant)
        row = VariantRow(key, prefix, "", controls + needed, variant.bind_all(_RARE), removal)
        row.name = str(variant.effective("name") or key)
        variant.finish()
        if removal and editing.form.checked(removal.name):
            self._remove(key)
            return row
        row.missing = next((one for one in needed if self._lacks(variant, one)), None)
        if variant.changed:
            is_dropped = is_inherited and not variant.draft
            put(level.draft, ("variants", key), None if is_dropped else Inline(variant.draft))
        return row

    def _lacks(self, variant: Section, control: Control) -> bool:
        key = control.name.removeprefix(variant.prefix)
        keys = [(one,) for one in VALUE_KEYS] if key in VALUE_KEYS else [tuple(key.split("."))]
        return not any(where.effective(*one) for where in (variant, self._level) for one in keys)

    def _bind_values(self, variant: Section) -> list[Control]:
        for name in self._dropped:
            put(variant.draft, tuple(name.split(".")), None)
        if self._kind == "formula":
            return [
                variant.bind(Field(f"symbols.{name}", name, _constant(variant, name)))
                for name in self._symbols
            ]
        control = variant.bind(fields.VALUES[self._kind])
        if variant.draft.get(self._kind) != variant.stored.get(self._kind):
            for other in set(VALUE_KEYS) - {self._kind}:
                variant.draft.pop(other, None)
        return [control]

    def _remove(self, key: str) -> None:
        self.removed.append(key)
        put(self._level.draft, ("variants", key), None)


def _constant(variant: Section, name: str) -> n.Notation:
    """The value of a symbol, which may be bare or stand in a map with its unit and name."""

    def show(symbol: Any) -> str:
        return n.CONSTANT.show(symbol.get("value") if isinstance(symbol, dict) else symbol)

    def read(text: str, old: Any) -> Any:
        start, value = old or variant.inherited("symbols", name)[1], n.CONSTANT.read(text, None)
        return Inline(start, value=value) if value_at(start, "value") else value

    return n.Notation(show, read, "number")


def sort_by_limit(editor: YamlEditor, keys: Keys) -> None:
    """Put the variants under the keys in the order of their limits, if these can be compared."""
    variants = editor.get(keys) or {}
    with suppress(NotationError):
        limits = {
            key: tariff_values.QUANTITY.convert(str(text)).size
            for key, variant in variants.items()
            if (text := value_at(variant, "up_to"))
        }
        if len(variants) - len(limits) > 1:
            return
        order = list(variants)
        for position, key in enumerate(sorted(limits, key=limits.__getitem__)):
            for _step in range(order.index(key) - position):
                editor.move_up((*keys, key))
            order.remove(key)
            order.insert(position, key)
