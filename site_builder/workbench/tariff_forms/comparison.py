"""The day for which a price is worked out, and the published figures that it should meet."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from site_builder.editing.settings_tree import Settings, map_at, put, spelling, value_at
from site_builder.editing.yaml_text import Inline
from site_builder.model.amounts import Amount
from site_builder.model.notation import read_number
from site_builder.model.tariff import price_label
from site_builder.services.tariff_trial import Trial
from site_builder.sheets import german
from site_builder.workbench.forms import typed
from site_builder.workbench.tariff_forms import notations as n
from site_builder.workbench.tariff_forms.sections import Editing

_FIGURES = {"net": "netto", "gross": "brutto"}


@dataclass(frozen=True)
class Verdict:
    is_met: bool
    text: str


class Comparison:
    def __init__(self, editing: Editing, usual_day: date) -> None:
        self._editing = editing
        hint = f"Ohne Angabe: {typed(usual_day)}"
        self.day_control = editing.control("check.day", "Rechnen für den", "day", hint=hint)
        self.day: date = editing.read("check.day", n.DAY) or usual_day

    def bind(self, settings: Settings, price: str, variants: Mapping[str, str]) -> None:
        """Make the fields. If the clerk asks for it, the figures go to the sheet of that day."""
        editing = self._editing
        self.controls = [
            editing.control(f"check.{key}", f"Veröffentlicht, {word}", "number")
            for key, word in _FIGURES.items()
        ]
        self._variant = None
        if variants:
            self.controls.append(
                editing.control("check.variant", "Für", "select", choices=variants)
            )
            chosen = editing.text("check.variant")
            self._variant = chosen if chosen in variants else next(iter(variants))
        self.controls.append(
            editing.control(
                "check.keep",
                "Als Kontrollwert speichern",
                "tick",
                hint=f"Das Preisblatt vom {typed(self.day)} muss ihn dann treffen. Fehlt es, wird "
                "es als Entwurf angelegt. Leere Felder entfernen den Kontrollwert.",
            )
        )
        read = {key: editing.read(f"check.{key}", n.NUMBER) for key in _FIGURES}
        self._typed = {key: value for key, value in read.items() if value is not None}
        if editing.form.checked("check.keep"):
            self._keep(settings, price_label(price, self._variant))

    def _keep(self, settings: Settings, label: str) -> None:
        day = spelling(map_at(settings, "sheets"), str(self.day))
        is_new = value_at(settings, "sheets", day) is None
        if self._typed and is_new:
            put(settings, ("sheets", day, "draft"), True)
        if self._typed:
            put(settings, ("sheets", day, "expect", label), Inline(self._typed))
        else:
            put(map_at(settings, "sheets", day), ("expect", label), None)

    def verdicts(self, trial: Trial) -> list[Verdict]:
        """Compare the price with what has been typed, and with what its sheet expects."""
        wanted: dict[tuple[str | None, str], tuple[str, Amount]] = {
            (one.variant, one.figure): ("Kontrollwert", one.amount) for one in trial.expected
        }
        for key, value in self._typed.items():
            wanted[self._variant, key] = ("Veröffentlicht", read_number(str(value)))
        found = []
        for (variant, key), (source, amount) in wanted.items():
            for value in (value for value in trial.values if value.variant == variant):
                ours = value.net if key == "net" else value.gross
                which = f" ({value.variant_name})" if variant else ""
                text = f"{source}{which}: {german.with_unit(amount, value.unit)} {_FIGURES[key]}."
                if ours.value != amount.value:
                    gap = german.signed(Amount.exact(ours.value - amount.value))
                    text += f" Die Rechnung ergibt {german.number(ours)} ({gap})."
                found.append(Verdict(ours.value == amount.value, text))
        return found
