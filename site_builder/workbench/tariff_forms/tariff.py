"""The forms for what a tariff states for all its prices."""

from collections.abc import Iterator

from site_builder.formula.tokens import canonical_name, is_name
from site_builder.model.standard_cases import STANDARD_CASES
from site_builder.model.tariff import Tariff
from site_builder.workbench.current import state, workspace
from site_builder.workbench.tariff_forms import fields
from site_builder.workbench.tariff_forms import notations as n
from site_builder.workbench.tariff_forms.price import price_names, usual_day
from site_builder.workbench.tariff_forms.sections import Control, Editing, Field
from site_builder.workbench.tariff_forms.symbols import Surroundings, SymbolRows


def tariff_names() -> dict[str, str]:
    """Map the id of every tariff, sound or not, to its name, in the order of the names."""
    names = {key: key for key in workspace().files.by_id("tariffs")}
    names |= {key: tariff.name for key, tariff in state().project.tariffs.items()}
    names |= {tariff.id: tariff.name for tariff in state().content.faulty_tariffs}
    return dict(sorted(names.items(), key=lambda pair: pair[1].casefold()))


class TariffForm:
    def __init__(self, editing: Editing) -> None:
        self.editing, self.file, self.form = editing, editing.file, editing.form
        self.root = root = editing.root()
        self.folds = {title: root.bind_all(group) for title, group in fields.TARIFF.items()}
        bases = {key: name for key, name in tariff_names().items() if key != self.file.id}
        hint = "Dieser Tarif übernimmt dann alles, was er nicht selbst angibt."
        extends = Field(
            "extends", "Baut auf diesem Tarif auf", n.choice({"": "keinem", **bases}), hint
        )
        layers, root.layers = root.layers, ()  # what a base extends is not inherited
        self.folds["Grundlage"] = [root.bind(extends)]
        root.layers = layers
        self.cases = {case: list(self._case(case)) for case in STANDARD_CASES}
        for key in ("prices", "symbols", "sheets", "waive"):
            root.cover(key)
        root.finish()
        if editing.is_sent:
            self._check()

    def _case(self, case: str) -> Iterator[Control]:
        tariff = state().project.tariffs.get(self.file.id)
        for price, (name, options) in _choices(tariff).items() if tariff else ():
            key = f"standard_cases.{case}.choose.{price}"
            yield self.root.bind(Field(key, name, n.choice(options)))
        for key, label in fields.CASE_QUANTITIES.items():
            yield self.root.bind(Field(f"standard_cases.{case}.{key}", label, n.COUNT))

    def _check(self) -> None:
        root, errors = self.root, self.form.errors
        if not root.effective("name"):
            errors["name"] = "Bitte geben Sie dem Tarif einen Namen."
        if "prices" not in (root.draft.get("sections") or ["prices"]):
            errors["sections"] = "Die Preise gehören in jedes PDF."
        first, last = (self.editing.read(key, n.DAY) for key in ("from", "until"))
        if first and last and last < first:
            errors["until"] = "Der letzte Tag liegt vor dem ersten."

    def data(self) -> bytes:
        return self.file.data_of(self.file.edited(self.root.draft))


def _choices(tariff: Tariff) -> dict[str, tuple[str, dict[str, str]]]:
    """Return the name and the options of each price for which a customer makes a choice."""
    found: dict[str, tuple[str, dict[str, str]]] = {}
    for terms in tariff.all_terms():
        billing, is_optional = terms.billing, terms.billing.billed == "optional"
        by_quantity = billing.banding or (billing.up_to and not billing.up_to.is_meter_size)
        if billing.billed == "false" or not (is_optional or (terms.variant and not by_quantity)):
            continue
        first = {"": "nein" if is_optional else "wie üblich: die kleinste Größe"}
        option = {terms.variant: terms.variant_name} if terms.variant and not by_quantity else {}
        found.setdefault(terms.price, (terms.name, first))[1].update(option or {"yes": "ja"})
    return found


class SharedSymbolsForm:
    """The symbols that the tariff states for all its prices."""

    def __init__(self, editing: Editing) -> None:
        self.editing, self.file, self.form = editing, editing.file, editing.form
        self.root = root = editing.root()
        hint = "Etwa „L“ oder „L, L₀“. Jede Formel dieses Tarifs kann sie verwenden."
        self.addition = editing.control("more", "Weitere Formelzeichen", "text", hint=hint)
        added = editing.text("more").replace(",", " ").split()
        if not all(is_name(name) and name != "YEAR" for name in added):
            message = "Ein Formelzeichen beginnt mit einem Buchstaben und hat keine Sonderzeichen."
            self.form.errors["more"], added = message, []
        names = [canonical_name(name) for name in (*self.file.keys_under("symbols"), *added)]
        day = usual_day(self.file, state().today)
        indices = state().project.indices
        self.around = Surroundings(workspace().files, indices, price_names(self.file), day)
        self.symbols = SymbolRows(root, names, self.around)

    def data(self) -> bytes:
        return self.file.data_of(self.file.edited(self.root.draft))
