"""A row of fields for each symbol of a formula."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from site_builder.editing.editor import YamlEditor
from site_builder.editing.settings_tree import Settings, as_read, map_at, put, spelling, value_at
from site_builder.editing.yaml_text import Inline
from site_builder.formula.pasting import base_values, names_of, printed_names, tidied
from site_builder.formula.tokens import canonical_name
from site_builder.model.index import Index
from site_builder.model.schedule import Schedule
from site_builder.services.saving import ContentFiles
from site_builder.workbench.tariff_forms import notations as n
from site_builder.workbench.tariff_forms import windows
from site_builder.workbench.tariff_forms.sections import FROM_TARIFF, Control, Field, Section

NEW_INDEX = "(neu)"
_MAX_ROWS = 100
_KINDS = {
    "value": "fester Wert",
    "index": "Wert eines Index",
    "formula": "eigene Teilformel",
    "by_year": "fester Wert je Jahr",
    "price": "anderer Preis dieses Tarifs",
}
_ROLES = {
    "": "keine Angabe",
    "fuel": "Brennstoffkosten",
    "cost": "andere Kosten",
    "market": "Wärmemarkt",
}
_OF_KIND = {
    "value": ("value", "chain_from", "base"),
    "index": ("index", "mean", "at", "weights", "product", "chain_from", "base"),
    "formula": ("formula",),
    "price": ("formula",),
    "by_year": ("by_year",),
}
_DEFINING = {key for keys in _OF_KIND.values() for key in keys}
_FIELDS = (
    Field("value", "Wert", n.CONSTANT),
    Field("formula", "Teilformel", n.FORMULA),
    Field("by_year", "Werte", n.pairs(n.YEAR, n.CONSTANT, "2025: 55"), "Je Zeile etwa „2025: 55“."),
    Field("product", "Börsenprodukt", n.PRODUCT, "Fest wie Win-23, oder wie {Saison}-{JJ}."),
    Field("name", "Bezeichnung", n.LINE, "Etwa „Gaspreis“."),
    Field("unit", "Einheit", n.UNIT),
    Field("role", "Steht für", n.choice(_ROLES), "Daraus folgt der Brennstoffanteil."),
    Field("round", "Wert runden", n.rounding("ungerundet")),
    Field("chain_from", "Umbasieren ab Basisjahr", n.YEAR, "Auf dieser Basis gilt der Wert."),
    Field("base", "Festes Basisjahr", n.YEAR, "Bleibt auf dieser Basis."),
    Field("adjusts", "Eigene Anpassungstermine", n.SCHEDULE),
    Field("show", "Gedruckt als", n.LINE, "Etwa „EG(HG)“."),
    Field("description", "Erläuterung", n.TEXT),
)


@dataclass
class SymbolRow:
    name: str
    controls: dict[str, Control]
    kind: str  # "" if the symbol is inherited, a price, or still open
    base_of: str = ""
    summary: str = ""  # of what is inherited
    windows: list[str] = field(default_factory=list)
    is_shared: bool = False  # it is inherited from the tariff's own symbols
    base_years: list[int] = field(default_factory=list)  # of its index, if it may need rebasing
    has_products: bool = False
    is_unused: bool = False
    missing: tuple[str, str] | None = None  # the field that is still needed, and a sentence
    needs_schedule: bool = False


@dataclass
class Surroundings:
    """What the rows need to know about the project and the price."""

    files: ContentFiles
    indices: Mapping[str, Index]
    prices: Mapping[str, str]  # the names of the other prices, by id
    day: date
    by_variant: Collection[str] | None = None  # the symbols that variants state; None: no variants
    new_indices: dict[str, bytes] = field(default_factory=dict)

    def __post_init__(self) -> None:
        ids = self.files.by_id("indices")
        names = {key: self.indices[key].name if key in self.indices else key for key in ids}
        self.index_names = dict(sorted(names.items(), key=lambda pair: pair[1].casefold()))


class SymbolRows:
    """The rows for `names`, for the names in their sub-formulas, and for the section's symbols."""

    def __init__(
        self, level: Section, names: Sequence[str], around: Surroundings, used: Collection[str] = ()
    ) -> None:
        self._level, self._around = level, around
        self._printed = printed_names(level.editing.form.values.get("formula", ""))
        self._names = list(names)
        self._quotients = base_values(str(level.effective("formula")))
        self.rows: dict[str, SymbolRow] = {}
        level.cover("symbols")
        self._add_rows()
        needed = {*self.rows, *used}
        self._names += [canonical_name(name) for name in map_at(level.stored, "symbols")]
        self._add_rows()
        for name, row in self.rows.items():
            row.is_unused = name not in needed

    @property
    def groups(self) -> list[list[SymbolRow]]:
        """The rows, with each base value after its symbol."""
        rows = self.rows.values()
        return [
            [row, *(base for base in rows if base.base_of == row.name)]
            for row in rows
            if not row.base_of
        ]

    def _add_rows(self) -> None:
        for name in self._names:  # a sub-formula makes the list grow
            for needed in filter(None, (self._base_of(name), name)):
                if needed not in self.rows and len(self.rows) < _MAX_ROWS:
                    self.rows[needed] = self._row(needed)

    def _base_of(self, name: str) -> str:
        stem = name.removesuffix("0").removesuffix("_") if name.endswith("0") else ""
        candidates = (one for one in (stem, self._quotients.get(name, "")) if one in self._names)
        return next((one for one in candidates if not one.endswith("0")), "")

    def _row(self, name: str) -> SymbolRow:
        level, editing = self._level, self._level.editing
        key = spelling(map_at(level.stored, "symbols"), name)
        stored = value_at(level.stored, "symbols", key)
        origin, inherited = level.inherited("symbols", name)
        # A symbol is replaced whole, so one that overrides another starts as its copy.
        start = _as_map(inherited if stored is None else stored)
        symbol = Section(editing, (*level.keys, "symbols", key), f"symbols.{name}.", start)
        shown = self._first_kind(name, stored, inherited)
        kind = editing.text(f"{symbol.prefix}kind", shown)
        choices = self._kinds(name, stored, origin)
        symbol.controls["kind"] = editing.control(
            f"{symbol.prefix}kind", "Art", "select", choices=choices
        )
        row = SymbolRow(name, symbol.controls, kind, self._base_of(name))
        row.is_shared = origin == FROM_TARIFF
        if kind != self._kind_of(start):
            for other in _DEFINING - set(_OF_KIND.get(kind, ())):
                symbol.draft.pop(other, None)
        schedule = self._bind(symbol, row)
        if kind not in _KINDS:
            if kind != shown:
                put(level.draft, ("symbols", key), None)
        elif symbol.changed or (stored is None and inherited is not None):
            if stored is None and symbol.draft and name in self._printed:
                symbol.draft.setdefault("show", self._printed[name])
            is_bare = [*symbol.draft] == ["value"] and not isinstance(stored, dict)
            value = symbol.draft["value"] if is_bare else _in_usual_order(symbol.draft)
            put(level.draft, ("symbols", key), value or None)
        if stored is not None and kind in _KINDS:
            symbol.finish()
        self._describe(row, schedule)
        for control in row.controls.values():
            editing.labels[control.name] = f"{name}, {control.label}"
        return row

    def _first_kind(self, name: str, stored: Any, inherited: Any) -> str:
        if stored is not None:
            return self._kind_of(_as_map(stored))
        if name in (self._around.by_variant or ()):
            return "variants"
        if inherited is not None or name in self._around.prices:
            return ""
        if name.endswith("0"):
            return "value"
        return "index" if any(self._base_of(other) == name for other in self._names) else ""

    def _kind_of(self, symbol: Settings) -> str:
        if isinstance(formula := symbol.get("formula"), str):
            return "price" if formula in self._around.prices else "formula"
        if "by_year" in symbol:
            return "by_year"
        reads_index = "value" not in symbol and symbol.keys() & {"index", "mean", "at"}
        return "index" if reads_index else "value"

    def _kinds(self, name: str, stored: Any, origin: str) -> dict[str, str]:
        if origin:
            first = origin
        elif name in self._around.prices:
            first = f"der Preis „{self._around.prices[name]}“"
        else:
            first = "Bitte wählen" if stored is None else "entfernen"
        kinds = {"": first, **_KINDS}
        if self._around.by_variant is not None:
            kinds["variants"] = "fester Wert je Stufe oder Zähler"
        return kinds

    def _bind(self, symbol: Section, row: SymbolRow) -> Schedule | None:
        """Make the row's fields. Return the days on which the symbol is adjusted."""
        editing, kind = symbol.editing, row.kind
        self._bind_index(symbol, row)
        for spec in _FIELDS:
            belongs = spec.key in _OF_KIND.get(kind, ()) or spec.key not in _DEFINING
            symbol.bind(
                spec, kind in _KINDS and belongs and (kind, spec.key) != ("price", "formula")
            )
        prices = {"": "Bitte wählen", **self._around.prices}
        shown = symbol.stored["formula"] if self._kind_of(symbol.stored) == "price" else ""
        name = f"{symbol.prefix}price"
        symbol.controls["price"] = editing.control(name, "Preis", "select", shown, choices=prices)
        if kind == "price":
            symbol.cover("formula")
            put(symbol.draft, ("formula",), editing.read(name, n.choice(prices)))
        adjusts = as_read(symbol.draft.get("adjusts")) or self._level.effective("adjusts")
        schedule = windows.schedule_of(adjusts)
        windows.bind_window(symbol, schedule, row.name.endswith("0"), kind == "index")
        if kind == "index" and row.base_of and symbol.draft and "index" not in symbol.draft:
            index = self._effective(row.base_of).get("index")
            if symbol.changed or index != value_at(
                self._level.stored, "symbols", row.base_of, "index"
            ):
                put(symbol.draft, ("index",), index)
        if kind == "formula":
            self._names += names_of(tidied(editing.text(f"{symbol.prefix}formula")))
        return schedule

    def _bind_index(self, symbol: Section, row: SymbolRow) -> None:
        editing, around = symbol.editing, self._around
        first = f"derselbe wie bei {row.base_of}" if row.base_of else "Bitte wählen"
        choices = {"": first, **around.index_names, NEW_INDEX: "Neuen Index anlegen …"}
        symbol.bind(Field("index", "Index", n.choice(choices)), row.kind == "index")
        name, unit = f"{symbol.prefix}index_name", f"{symbol.prefix}index_unit"
        hint = "Seine Werte tragen Sie danach unter „Indexwerte“ ein."
        symbol.controls["index_name"] = editing.control(name, "Name des Index", "text", hint=hint)
        symbol.controls["index_unit"] = editing.control(
            unit, "Einheit des Index", "short", choices=n.UNIT.choices, hint="Nur bei Preisen"
        )
        if row.kind != "index" or editing.text(f"{symbol.prefix}index") != NEW_INDEX:
            return
        if not (title := editing.read(name, n.LINE)):
            editing.form.errors[name] = "Bitte geben Sie dem neuen Index einen Namen."
            symbol.draft.pop("index", None)
            return
        index = YamlEditor(b"", "")
        index.merge((), {"name": title, "unit": editing.read(unit, n.UNIT), "values": {}})
        # Two rows that describe the same new index share it.
        titles = (title, *(f"{title[:40]} {number}" for number in range(2, _MAX_ROWS + 2)))
        for index_id in (around.files.unused_id("indices", one) for one in titles):
            if around.new_indices.setdefault(index_id, index.to_bytes()) == index.to_bytes():
                break
        symbol.draft["index"] = index_id

    def _effective(self, name: str) -> Settings:
        return _as_map(self._level.effective("symbols", name))

    def _describe(self, row: SymbolRow, schedule: Schedule | None) -> None:
        symbol, around = self._effective(row.name), self._around
        kind = self._kind_of(symbol) if symbol else row.kind
        index_id = str(symbol.get("index") or self._effective(row.base_of).get("index"))
        index = around.indices.get(index_id)
        row.has_products = (
            bool(
                (index and index.products)
                or (index_id not in around.index_names and symbol.get("index"))
            )
            or row.controls["product"].stated
        )
        if index and index.bases[1:] and row.base_of and not symbol.keys() & {"chain_from", "base"}:
            row.base_years = [base.year for base in index.bases]
        row.windows = windows.coming_windows(symbol, schedule, around.day)
        row.needs_schedule = not schedule and windows.is_counted_back(symbol)
        if not row.kind and symbol:
            row.summary = self._summary(symbol, kind, schedule)
            if isinstance(formula := symbol.get("formula"), str):
                self._names += names_of(formula)
        elif row.kind != "variants" and row.name not in (around.by_variant or ()):
            row.missing = self._missing(row, symbol)

    def _summary(self, symbol: Settings, kind: str, schedule: Schedule | None) -> str:
        if kind == "index":
            index = str(symbol.get("index", ""))
            name = self._around.index_names.get(index, index)
            return f"{name}, {windows.in_words(symbol, schedule)}"
        spec = next(one for one in _FIELDS if one.key == _OF_KIND[kind][0])
        try:
            return spec.notation.show(symbol.get(spec.key)).replace("\n", "; ")
        except n.UnshowableError:
            return ""

    def _missing(self, row: SymbolRow, symbol: Settings) -> tuple[str, str] | None:
        name = row.name
        if not row.kind:
            return None if name in self._around.prices else ("kind", f"Wofür steht {name}?")
        if row.kind != "index":
            if _OF_KIND.get(row.kind, ("",))[0] in symbol:
                return None
            return row.kind if row.kind in _KINDS else "kind", f"Für {name} fehlt der Wert."
        if "index" not in symbol and not row.base_of:
            return "index", f"Für {name} fehlt der Index."
        if not symbol.keys() & {"mean", "at"}:
            return "mode", f"Für {name} fehlt der Bezugszeitraum."
        index = self._around.indices.get(str(symbol.get("index")))
        if index and index.products and "product" not in symbol:
            return "product", f"Für {name} fehlt das Börsenprodukt."
        return None


def _in_usual_order(symbol: Settings) -> Inline:
    first = ("value", "by_year", "formula", *_OF_KIND["index"])
    return Inline({key: symbol[key] for key in (*first, *symbol) if key in symbol})


def _as_map(symbol: Any) -> Settings:
    return symbol if isinstance(symbol, dict) else {"value": symbol} if symbol else {}
