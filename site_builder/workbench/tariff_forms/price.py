"""The form of a price, which also serves for a dated change of it."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any

from site_builder.editing.settings_tree import Settings, as_read, map_at, put, spelling, value_at
from site_builder.formula.pasting import FUNCTIONS, left_side, names_of, tidied
from site_builder.formula.tokens import canonical_name, is_name
from site_builder.loading.overriding import VALUE_KEYS
from site_builder.loading.tariff_keys import INHERITED
from site_builder.model.notation import NotationError, read_date
from site_builder.services.tariff_files import TariffFile, forget
from site_builder.workbench.current import state, workspace
from site_builder.workbench.forms import typed
from site_builder.workbench.tariff_forms import fields, variants
from site_builder.workbench.tariff_forms import notations as n
from site_builder.workbench.tariff_forms.comparison import Comparison
from site_builder.workbench.tariff_forms.sections import (
    FROM_TARIFF,
    Editing,
    Field,
    Layers,
    Section,
)
from site_builder.workbench.tariff_forms.symbols import Surroundings, SymbolRows

KINDS = {"formula": "Nach einer Formel", "net": "Fest, netto", "gross": "Fest, brutto"}
# Each has its words and its right-hand side, in which P is the price.
USUAL_FORMS = {
    "fuel": ("Brennstoff und Wärmemarkt", "{P}₀ × (0,2 + 0,5 × B/B₀ + 0,3 × W/W₀)"),
    "co2": ("Brennstoff, Wärmemarkt und CO₂", "{P}₀ × (0,2 + 0,5 × B/B₀ + 0,3 × W/W₀) + EF × CO2"),
    "wage": ("Lohn und Investitionsgüter", "{P}₀ × (0,2 + 0,4 × L/L₀ + 0,4 × I/I₀)"),
    "single": ("Ein einziger Index", "{P}₀ × I/I₀"),
    "levy": ("Umlage, die weitergegeben wird", "U / UF"),
}
_USUAL_IDS = {
    **{"arbeit": "AP", "grund": "GP", "leistung": "LP", "mess": "MP", "verrechnung": "VP"},
    **{"emission": "EP", "umlage": "UP"},
}


def price_names(file: TariffFile) -> dict[str, str]:
    """Map the ids of the tariff's prices to their names."""
    names = {}
    for key in file.keys_under("prices"):
        stated = (value_at(base.settings, "prices", key, "name") for base in file.lineage)
        names[canonical_name(key)] = next((x for x in stated if x and isinstance(x, str)), key)
    return names


def dates_under(file: TariffFile, *keys: str, own: bool = False) -> list[date]:
    days = []
    for key in map_at(file.settings, *keys) if own else file.keys_under(*keys):
        with suppress(NotationError):
            days.append(read_date(key))
    return sorted(days)


def usual_day(file: TariffFile, today: date) -> date:
    """Return the day for which prices are shown at first: that of the latest sheet."""
    if sheets := dates_under(file, "sheets", own=True):
        return max((day for day in sheets if day <= today), default=sheets[0])
    for base in file.lineage:
        with suppress(NotationError):
            return read_date(str(base.settings.get("from")))
    return today


def formula_names(settings: Any) -> Iterator[str]:
    """Yield the names that any formula in the settings uses."""
    for key, value in settings.items() if isinstance(settings, dict) else ():
        is_formula = key == "formula" and isinstance(value, str)
        yield from names_of(value) if is_formula else formula_names(value)


class PriceForm:
    """`price` is None for a new price. With `is_change`, `day` is None for a new change."""

    def __init__(
        self, editing: Editing, price: str | None, is_change: bool = False, day: date | None = None
    ) -> None:
        self.editing, self.file, self.form = editing, editing.file, editing.form
        self.is_new, self.is_change = (day if is_change else price) is None, is_change
        self.root = editing.root()
        self.price = spelling(map_at(self.root.stored, "prices"), price or self._new_id())
        self.others = price_names(self.file)
        self.name = self.others.pop(canonical_name(self.price), self.price)
        self._stored_day, self.day = day, self._change_day(day) if is_change else None
        self.level = level = self._level()
        self.comparison = Comparison(editing, self._first_day())
        level.bind_all([fields.PRICE_NAME, fields.UNIT, fields.ADJUSTS])
        self._bind_value()
        self._bind_rows()
        self.folds = {title: level.bind_all(group) for title, group in fields.PRICE.items()}
        links = n.ticks(self.others)
        for key, (label, hint) in fields.LINKS.items():
            level.bind(Field(key, label, links, hint))
        self.folds["Abrechnung"] += [level.controls["instead_of"]] * bool(self.others)
        if not is_change:
            level.cover("changes")
        level.finish()
        self._commit()
        self.comparison.bind(self.root.draft, canonical_name(self.price), self.variants.names)

    def _new_id(self) -> str:
        editing, taken = self.editing, price_names(self.file)
        if not (key := editing.text("id")):
            name = editing.text("name").lower()
            usual = next((key for word, key in _USUAL_IDS.items() if name.startswith(word)), "P")
            stem = left_side(tidied(editing.text("formula"))) or usual
            choices = (stem, *(f"{stem}{number}" for number in range(2, len(taken) + 3)))
            return next(key for key in choices if key not in taken)
        editing.labels["id"] = "Kürzel"
        if not is_name(key) or key == "YEAR" or key.lower() in FUNCTIONS:
            message = "Ein Kürzel beginnt mit einem Buchstaben und hat nur Buchstaben und Ziffern."
        elif canonical_name(key) in taken:
            message = f"Das Kürzel {key} hat schon der Preis „{taken[canonical_name(key)]}“."
        else:
            return canonical_name(key)
        self.form.errors["id"] = message
        return "_"

    def _change_day(self, stored: date | None) -> date | None:
        self.editing.control("day", "Die Änderung gilt ab", "day", typed(stored))
        day: date | None = self.editing.read("day", n.DAY)
        if day != stored and day in dates_under(self.file, "prices", self.price, "changes"):
            self.form.errors["day"] = "Zu diesem Tag gibt es schon eine Änderung dieses Preises."
            return stored
        return day

    def _first_day(self) -> date:
        return self.day or usual_day(self.file, state().today)

    def _level(self) -> Section:
        keys: tuple[str, ...] = ("prices", self.price)
        tariff = [(FROM_TARIFF, self.root.stored), *self.root.layers]
        layers: Layers = [
            *self.root.layers_under(*keys),
            *(
                (origin, {key: one[key] for key in INHERITED if key in one})
                for origin, one in tariff
            ),
        ]
        if self.is_change:
            layers = [*self._earlier_settings(), *layers]
            day = str(self._stored_day or self.day or date.max)
            keys += ("changes", spelling(map_at(self.root.stored, *keys, "changes"), day))
        return Section(self.editing, keys, "", map_at(self.root.stored, *keys), layers)

    def _earlier_settings(self) -> Iterator[tuple[str, Settings]]:
        changes = ("prices", self.price, "changes")
        for day in reversed(dates_under(self.file, *changes)):
            for file in self.file.lineage if day <= (self.day or date.max) else ():
                if file is not self.file or day != self._stored_day:
                    yield "wie bisher", map_at(file.settings, *changes, str(day))
        yield "wie bisher", map_at(self.root.stored, "prices", self.price)

    def _stored_kind(self) -> str:
        for settings in (self.level.stored, *(layer for __, layer in self.level.layers)):
            for stating in (settings, *map_at(settings, "variants").values()):
                if key := next((key for key in KINDS if value_at(stating, key)), None):
                    return key
        return "net" if variants.variant_ids(self.level) else "formula"

    def _bind_value(self) -> None:
        level, shown = self.level, self._stored_kind()
        kind = self.editing.text("kind", shown)
        self.kind = kind if kind in KINDS else shown
        self._dropped = [key for key in KINDS if key != self.kind] if self.kind != shown else []
        for key in self._dropped:
            level.draft.pop(key, None)
        for key, spec in fields.VALUES.items():
            level.bind(spec, key == self.kind)

    def _bind_rows(self) -> None:
        level, names = self.level, []
        if self.kind == "formula":
            own = tidied(self.editing.text("formula"))
            names = names_of(own or str(level.effective("formula") or ""))
        by_variant = variants.symbols_by_variant(level)
        own_id = canonical_name(self.price)
        if "previous" in str(level.effective("formula")):
            names = [name for name in names if name != own_id]
        self.around = Surroundings(
            workspace().files, state().project.indices, self.others, self.comparison.day, by_variant
        )
        stated = map_at(self.root.stored, "prices", self.price)
        elsewhere = [stated.get("variants"), stated.get("changes")]
        used = {name for part in elsewhere for name in formula_names(part)}
        self.symbols = SymbolRows(level, names, self.around, used)
        rows = self.symbols.rows
        # A symbol that is given one value for the whole price leaves the variants.
        unified = [
            name
            for name in by_variant
            if name in rows
            and rows[name].kind != "variants"
            and value_at(level.stored, "symbols", name) is None
        ]
        columns = [
            name
            for name, row in rows.items()
            if row.kind == "variants" or (name in by_variant and name not in unified)
        ]
        level.bind(fields.BANDING)
        dropped = self._dropped + [f"symbols.{name}" for name in unified]
        self.variants = variants.VariantRows(level, self.kind, columns, dropped)

    def _commit(self) -> None:
        level, settings = self.level, self.root.draft
        if level.changed:
            put(settings, level.keys, level.draft)
        for variant in self.variants.removed:
            forget(settings, self.price, variant)
            for day in list(map_at(settings, "prices", self.price, "changes")):
                if not self.is_change or day > level.keys[-1]:
                    put(settings, ("prices", self.price, "changes", day, "variants", variant), None)

    def require_essentials(self) -> None:
        """Give a message to each field without which nothing can be saved."""
        errors = self.form.errors
        if self.is_change and not self.day:
            errors.setdefault("day", "Bitte geben Sie den Tag ein, ab dem die Änderung gilt.")
        elif self.is_change and self.is_new and not (self.level.draft or errors):
            errors["day"] = "Bitte tragen Sie unten ein, was sich an diesem Tag ändert."
        elif self.is_new and not self.is_change and not self.level.draft.get("name"):
            errors["name"] = "Bitte geben Sie dem Preis einen Namen."

    def open_points(self) -> list[tuple[str, str]]:
        """List what the price still lacks, each as the name of a field and a sentence."""
        level, points = self.level, []
        rows = [row for row in self.variants.rows if row.id in self.variants.names]
        if self.is_change and not self.day:
            points.append(("day", "Der Tag der Änderung fehlt."))
        stating = [level.draft, *map_at(level.draft, "variants").values()]
        stating += [*(layer for __, layer in level.layers), *variants.variant_settings(level)]
        stating += map_at(level.draft, "changes").values()
        if not any(value_at(settings, "unit") for settings in stating):
            points.append(("unit", "Die Einheit fehlt."))
        if not any(value_at(settings, key) for settings in stating for key in VALUE_KEYS):
            points.append(
                (self.kind, f"{'Die Formel' if self.kind == 'formula' else 'Der Preis'} fehlt.")
            )
        symbols = [row for row in self.symbols.rows.values() if not row.is_unused]
        points += [
            (row.controls[row.missing[0]].name, row.missing[1]) for row in symbols if row.missing
        ]
        if any(row.needs_schedule for row in symbols):
            points.append(("adjusts", "Die Anpassungstermine fehlen."))
        if not rows and any(row.kind == "variants" for row in symbols):
            points.append(("new_variant.1.name", "Die Stufen oder Zähler fehlen."))
        points += [
            (row.missing.name, f"Für „{row.name}“ fehlt ein Wert.") for row in rows if row.missing
        ]
        limits = [str(value_at(settings, "up_to") or "m3/h") for settings in as_read(stating)]
        if not level.effective("banding") and any(
            "3/h" not in x and "³/h" not in x for x in limits
        ):
            points.append(("banding", "Sind es Stufen oder Zonen?"))
        if level.effective("unit") == "%" and not any(
            map(level.effective, ("of", "scales", "billed"))
        ):
            points.append(("of", "Auf welche Preise bezieht sich der Prozentsatz?"))
        return points

    def data(self) -> bytes:
        """Return the file with what has been typed. Raises ContentError if it cannot be edited."""
        editor, keys = self.file.edited(self.root.draft), self.level.keys
        if self.variants.added:
            variants.sort_by_limit(editor, (*keys, "variants"))
        if self._stored_day and self.day not in (None, self._stored_day) and editor.get(keys):
            editor.rename(keys, str(self.day))
        return self.file.data_of(editor)

    def insert_usual_form(self) -> None:
        if form := USUAL_FORMS.get(self.editing.text("usual_form")):
            self.form.values["formula"] = f"{self.price} = {form[1].format(P=self.price)}"
