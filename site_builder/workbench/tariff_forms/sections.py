"""Ties fields to the settings of a file. Only a field whose text was changed is written."""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from site_builder.editing.settings_tree import Keys, Settings, as_read, map_at, put, value_at
from site_builder.services.tariff_files import TariffFile
from site_builder.workbench.forms import Form
from site_builder.workbench.tariff_forms.notations import (
    AMBIGUOUS,
    InputError,
    Notation,
    UnshowableError,
)

KEPT = "(wie in der Datei)"  # the choice for a value that the list does not offer
FROM_TARIFF = "aus dem Tarif"
# Inherited settings, the strongest first, each with words for its origin.
Layers = Sequence[tuple[str, Settings]]


@dataclass(frozen=True)
class Field:
    key: str  # such as `name` or `round.net`
    label: str
    notation: Notation
    hint: str = ""

    @property
    def keys(self) -> Keys:
        return tuple(self.key.split("."))


@dataclass
class Control:
    """A field as the page shows it. Its text is in the form, under `name`."""

    name: str
    label: str
    widget: str
    choices: Mapping[str, str] = field(default_factory=dict)
    hint: str = ""
    inherited: str = ""  # says what applies while the field is empty
    line: int = 0  # of a value that only the text view can change
    stated: bool = False


class Editing:
    """One request's work on a file. `form` is what was sent, or None for a fresh page."""

    def __init__(self, file: TariffFile, form: Form | None, faulty_lines: set[int]) -> None:
        self.file, self.faulty_lines = file, faulty_lines
        self.is_sent = form is not None
        self.form = form or Form(files=[file.stored])
        self.labels: dict[str, str] = {}
        self.without_field: list[Keys] = []

    def text(self, name: str, shown: str = "") -> str:
        """Return what the field holds. If it was not sent, it is given the text `shown`."""
        return self.form.values.setdefault(name, shown).strip()

    def control(self, name: str, label: str, widget: str, shown: str = "", **more: Any) -> Control:
        """Make a field that stands for no single setting."""
        self.text(name, shown)
        self.labels[name] = label
        return Control(name, label, widget, **more)

    def read(self, name: str, notation: Notation, old: Any = None) -> Any:
        """Return the field's value, or None if it is empty or has been given a message."""
        try:
            return notation.read(text, old) if (text := self.text(name)) else None
        except InputError as error:
            self.form.errors[name] = str(error)
            return None

    def root(self) -> "Section":
        layers = [(f"aus „{base.name}“", base.settings) for base in self.file.lineage[1:]]
        return Section(self, (), "", self.file.settings, layers)


class Section:
    """A map of the file. `draft` is a copy of it, which takes in what has been typed."""

    def __init__(
        self, editing: Editing, keys: Keys, prefix: str, stored: Settings, layers: Layers = ()
    ) -> None:
        self.editing, self.keys, self.prefix, self.layers = editing, keys, prefix, layers
        self.stored, self.draft = stored, deepcopy(stored)
        self.controls: dict[str, Control] = {}
        self._covered: set[Keys] = set()

    @property
    def changed(self) -> bool:
        return bool(as_read(self.draft) != self.stored)

    def inherited(self, *keys: str) -> tuple[str, Any]:
        """Return the origin and the value that would apply if this map did not state the keys."""
        for origin, settings in self.layers:
            if (value := value_at(settings, *keys)) is not None:
                return origin, value
        return "", None

    def effective(self, *keys: str) -> Any:
        own = as_read(value_at(self.draft, *keys))
        return self.inherited(*keys)[1] if own is None else own

    def layers_under(self, *keys: str) -> Layers:
        return [(origin, map_at(settings, *keys)) for origin, settings in self.layers]

    def cover(self, *keys: str) -> None:
        """Note that the setting is edited elsewhere."""
        self._covered.add(keys)

    def bind_all(self, fields: Sequence[Field]) -> list[Control]:
        return [self.bind(one) for one in fields]

    def bind(self, spec: Field, active: bool = True) -> Control:
        """Make the field, and take in its text if it was changed. An inactive one is only shown."""
        editing, notation, name = self.editing, spec.notation, self.prefix + spec.key
        stored = value_at(self.stored, *spec.keys)
        control = Control(name, spec.label, notation.widget, dict(notation.choices), spec.hint)
        self.controls[spec.key], editing.labels[name] = control, spec.label
        self._show_inherited(spec, control)
        line = editing.file.lines.get((*self.keys, *spec.keys), 0)
        if active:
            self.cover(*spec.keys)
        try:
            shown = notation.show(stored) if stored else ""
        except UnshowableError:
            if notation.widget != "select":
                control.widget, control.line, control.stated = "locked", line, True
                return control
            shown, control.line = KEPT, line
            control.choices = {**control.choices, KEPT: _words_for_kept(stored)}
        if line in editing.faulty_lines and isinstance(stored, str) and AMBIGUOUS.search(stored):
            shown = " ".join(stored.split())  # a comma would decide what the loader leaves open
        if notation.widget == "ticks" and name in editing.form.values:
            ticked = (key for key in notation.choices if editing.form.checked(f"{name}:{key}"))
            editing.form.values[name] = ",".join(ticked)
        text = editing.text(name, shown)
        control.stated = bool(text)
        if active and text != shown:
            value = editing.read(name, notation, stored)
            if name not in editing.form.errors:
                put(self.draft, spec.keys, value)
        return control

    def _show_inherited(self, spec: Field, control: Control) -> None:
        origin, value = self.inherited(*spec.keys)
        if not value:
            return
        try:
            text = spec.notation.show(value)
        except UnshowableError:
            text = "eine besondere Angabe"
        if control.widget in ("select", "ticks"):
            text = ", ".join(control.choices.get(key, key) for key in text.split(","))
        if control.widget == "select":
            control.choices = {**control.choices, "": f"{text} ({origin})"}
        else:
            short = text if len(text) < 200 else f"{text[:200]} …"
            control.inherited = f"{origin[0].upper()}{origin[1:]}: {short}"

    def finish(self) -> None:
        """Note the settings for which no field has been made."""
        self.editing.without_field += self._uncovered(self.stored, ())

    def _uncovered(self, settings: Settings, above: Keys) -> Iterator[Keys]:
        for key, value in settings.items():
            if (keys := (*above, key)) in self._covered:
                continue
            if isinstance(value, dict) and any(one[: len(keys)] == keys for one in self._covered):
                yield from self._uncovered(value, keys)
            elif value_at(self.draft, *keys) is not None:
                yield (*self.keys, *keys)


def _words_for_kept(stored: Any) -> str:
    return f"wie in der Datei: {stored}" if isinstance(stored, str) else "wie in der Datei"
