"""The screen Tarife: the list, a tariff with its prices, and the forms that edit it."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from site_builder.editing.settings_tree import map_at, value_at
from site_builder.formula.tokens import canonical_name
from site_builder.model.problems import ContentError
from site_builder.services.saving import ABSENT, Change
from site_builder.services.tariff_files import TariffFile, require_deletable
from site_builder.services.tariff_trial import Trial, TrialTariff
from site_builder.workbench.current import state, workspace
from site_builder.workbench.forms import Form, announce_save, notify
from site_builder.workbench.tariff_forms import fields
from site_builder.workbench.tariff_forms.addresses import fields_of
from site_builder.workbench.tariff_forms.price import (
    KINDS,
    USUAL_FORMS,
    PriceForm,
    dates_under,
    price_names,
    usual_day,
)
from site_builder.workbench.tariff_forms.sections import Editing
from site_builder.workbench.tariff_forms.tariff import SharedSymbolsForm, TariffForm, tariff_names

blueprint = Blueprint("tariffs", __name__, url_prefix="/tarife")

_BOTH = ["GET", "POST"]
# What the form of a new price starts with, by the button that led to it.
_STARTS = {
    "fest": {"kind": "net"},
    "zaehler": {"kind": "net", "unit": "€/Jahr"},
    "prozent": {"kind": "net", "unit": "%"},
}


@dataclass(frozen=True)
class PriceLine:
    id: str
    name: str
    trial: Trial
    open_points: list[tuple[str, str]]
    changes: list[date]
    is_own: bool
    base: TariffFile | None  # the tariff from which it is inherited


@blueprint.get("/")
def index() -> str:
    return render_template("tariffs/index.html", title="Tarife", names=tariff_names())


@blueprint.route("/neu", methods=_BOTH)
def new() -> ResponseReturnValue:
    file = TariffFile.new(workspace().files, request.form.get("name", ""))
    editing = Editing(file, _sent() or Form(), set())
    root, form = editing.root(), editing.form
    start = replace(fields.FROM, hint="Das Datum des ältesten Preisblatts, das Sie erfassen.")
    controls = root.bind_all([fields.NAME, start])
    if request.method == "POST" and form.text("name", required=True):
        data = file.edited(root.draft).to_bytes()
        if form.save(
            f"Tarif „{form.text('name')}“ angelegt", [form.change(file.stored.name, data)]
        ):
            return _to_tariff(file.id)
    return _page("new", "Neuer Tarif", form, controls=controls)


@blueprint.get("/<tariff_id>/")
def edit(tariff_id: str) -> str:
    try:
        file = _open(tariff_id)
    except ContentError as error:
        stored = workspace().files.read(workspace().files.by_id("tariffs")[tariff_id])
        values = {"tariff_id": tariff_id, "stored": stored, "problems": error.problems}
        return render_template("tariffs/unreadable.html", title=f"Tarif „{tariff_id}“", **values)
    day = usual_day(file, state().today)
    faulty = next((one for one in state().content.faulty_tariffs if one.id == tariff_id), None)
    prices = _price_lines(file, day, is_faulty=faulty is not None)
    said = {problem for line in prices for problem in line.trial.problems}
    problems = [one for one in faulty.problems if one not in said] if faulty and prices else []
    values = {"file": file, "day": day, "prices": prices, "problems": problems, "faulty": faulty}
    sheets = dates_under(file, "sheets", own=True)
    return render_template("tariffs/show.html", title=file.name, sheets=sheets, **values)


def _price_lines(file: TariffFile, day: date, is_faulty: bool) -> list[PriceLine]:
    tariff, lines = _trial_tariff(file, file.stored.data or b""), []
    for key, name in price_names(file).items():
        trial = tariff.price_on(key, day, worked=False)
        is_open = is_faulty and trial.problems
        points = PriceForm(_editing(file, None), key).open_points() if is_open else []
        stating = [one for one in file.lineage if value_at(one.settings, "prices", key) is not None]
        base = next((one for one in stating if one is not file), None)
        changes = dates_under(file, "prices", key, "changes")
        lines.append(PriceLine(key, name, trial, points, changes, file in stating, base))
    return lines


@blueprint.route("/<tariff_id>/angaben", methods=_BOTH)
def data(tariff_id: str) -> ResponseReturnValue:
    page = TariffForm(_editing(_open(tariff_id), _sent()))
    if request.method == "POST" and _save(page, f"Angaben zum Tarif „{page.file.name}“"):
        return _to_tariff(tariff_id)
    return _page("data", "Angaben zum Tarif", page.form, page=page, file=page.file)


@blueprint.route("/<tariff_id>/formelzeichen", methods=_BOTH)
def shared_symbols(tariff_id: str) -> ResponseReturnValue:
    page = SharedSymbolsForm(_editing(_open(tariff_id), _sent()))
    if _wants_save() and _save(page, f"Formelzeichen des Tarifs „{page.file.name}“"):
        return _to_tariff(tariff_id)
    return _page("symbols", "Gemeinsame Formelzeichen", page.form, page=page, file=page.file)


@blueprint.route("/<tariff_id>/kopieren", methods=_BOTH)
def copy(tariff_id: str) -> ResponseReturnValue:
    original = _open(tariff_id)
    file = TariffFile.new(workspace().files, request.form.get("name", ""))
    editing = Editing(file, _sent() or Form({"how": "copy"}), set())
    root, form = editing.root(), editing.form
    controls = root.bind_all([fields.NAME, fields.PLACES])
    if request.method == "POST" and (name := form.text("name", required=True)):
        with form.catching():
            if form.text("how") == "extend":
                text = file.edited({**root.draft, "extends": tariff_id}).to_bytes()
            else:
                text = original.copy(root.draft.get("name", name), root.draft.get("places", []))
            if form.save(
                f"Tarif „{name}“ als Kopie angelegt", [form.change(file.stored.name, text)]
            ):
                return _to_tariff(file.id)
    return _page("copy", "Tarif kopieren", form, controls=controls, file=original)


@blueprint.post("/<tariff_id>/loeschen")
def delete(tariff_id: str) -> ResponseReturnValue:
    files = workspace().files
    name = files.by_id("tariffs").get(tariff_id) or abort(404)
    require_deletable(workspace().folder, files, tariff_id)
    label = f"Tarif „{tariff_names()[tariff_id]}“ gelöscht"
    announce_save(files.save(label, [Form.posted().change(name, None)]))
    return redirect(url_for(".index"), 303)


@blueprint.route("/<tariff_id>/neuer-preis", methods=_BOTH)
def new_price(tariff_id: str) -> ResponseReturnValue:
    return _price_page(_open(tariff_id), None)


@blueprint.route("/<tariff_id>/preise/<price>/", methods=_BOTH)
def price(tariff_id: str, price: str) -> ResponseReturnValue:
    return _price_page(_open(tariff_id, price), price)


@blueprint.route("/<tariff_id>/preise/<price>/aenderung", methods=_BOTH)
@blueprint.route("/<tariff_id>/preise/<price>/aenderung/<day:day>", methods=_BOTH)
def change(tariff_id: str, price: str, day: date | None = None) -> ResponseReturnValue:
    return _price_page(_open(tariff_id, price), price, is_change=True, day=day)


@blueprint.post("/<tariff_id>/preise/<price>/nach-oben")
def move_price(tariff_id: str, price: str) -> ResponseReturnValue:
    file = _open(tariff_id, price)
    return _edit_at_once(file, "Reihenfolge der Preise", file.with_price_moved_up(price))


@blueprint.post("/<tariff_id>/preise/<price>/entfernen")
def remove_price(tariff_id: str, price: str) -> ResponseReturnValue:
    file = _open(tariff_id, price)
    label = f"Preis „{price_names(file)[canonical_name(price)]}“ entfernt"
    return _edit_at_once(file, label, file.without_price(price))


@blueprint.post("/<tariff_id>/preise/<price>/aenderung/<day:day>/entfernen")
def remove_change(tariff_id: str, price: str, day: date) -> ResponseReturnValue:
    file = _open(tariff_id, price)
    label = f"Änderung von {price} zum {day:%d.%m.%Y} entfernt"
    return _edit_at_once(file, label, file.without_change(price, str(day)))


def _price_page(
    file: TariffFile, price: str | None, is_change: bool = False, day: date | None = None
) -> ResponseReturnValue:
    editing = _editing(file, _sent())
    if request.method == "GET" and price is None:
        editing.form.values |= _STARTS.get(request.args.get("art", ""), {})
    page = PriceForm(editing, price, is_change, day)
    if request.form.get("action") == "usual":
        page.insert_usual_form()
        page.form.errors.clear()
        page = PriceForm(_editing(file, page.form), price, is_change, day)
    points, form = page.open_points(), page.form
    if _wants_save():
        page.require_essentials()
        name = page.level.effective("name") or page.name
        if _save(page, f"{'Änderung am ' * is_change}Preis „{name}“ im Tarif „{file.name}“"):
            if points:
                notify(
                    "Der Preis ist noch nicht vollständig. Sie können später weitermachen.",
                    "warning",
                )
            return _to_tariff(file.id)
    trial, problem_fields = Trial(), {}
    if not (points or form.errors):
        try:
            tariff = _trial_tariff(file, text := page.data(), page.around.new_indices)
            trial = tariff.price_on(page.price, page.comparison.day)
            problem_fields = fields_of(trial.problems, file.stored.name, text, page.level.keys)
        except ContentError as error:
            trial = Trial(problems=error.problems)
    title = f"{page.name} ändern" if is_change else "Neuer Preis" if page.is_new else page.name
    return _page(
        "price",
        title,
        form,
        page=page,
        file=file,
        trial=trial,
        points=points,
        problem_fields=problem_fields,
        faults=dict(form.errors),
        kinds=KINDS,
        usual_forms={key: words for key, (words, __) in USUAL_FORMS.items()},
        changes=dates_under(file, "prices", page.price, "changes"),
        is_own=bool(map_at(file.settings, *page.level.keys)),
    )


def _open(tariff_id: str, price: str | None = None) -> TariffFile:
    file = TariffFile.open(workspace().files, tariff_id) or abort(404)
    if price is not None and canonical_name(price) not in price_names(file):
        abort(404)
    return file


def _sent() -> Form | None:
    return Form.posted() if request.method == "POST" else None


def _wants_save() -> bool:
    """Whether the form was sent to be saved, and not only to be shown with what it leads to."""
    return request.method == "POST" and not request.form.get("action")


def _editing(file: TariffFile, form: Form | None) -> Editing:
    problems = state().content.problems_in(file.stored.name)
    return Editing(file, form, {problem.location.line for problem in problems})


def _trial_tariff(
    file: TariffFile, text: bytes, new_indices: dict[str, bytes] | None = None
) -> TrialTariff:
    return TrialTariff(state().content, workspace().files.by_id("indices"), file, text, new_indices)


def _save(page: TariffForm | SharedSymbolsForm | PriceForm, label: str) -> bool:
    form = page.form
    indices = {} if isinstance(page, TariffForm) else page.around.new_indices
    changes = [Change(f"content/indices/{key}.yaml", ABSENT, indices[key]) for key in indices]
    if form.ok:
        with form.catching():
            form.save(label, [form.change(page.file.stored.name, page.data()), *changes])
    return form.ok


def _edit_at_once(file: TariffFile, label: str, text: bytes) -> ResponseReturnValue:
    wanted = Form.posted().change(file.stored.name, text)
    announce_save(workspace().files.save(f"{label} im Tarif „{file.name}“", [wanted]))
    return _to_tariff(file.id)


def _to_tariff(tariff_id: str) -> ResponseReturnValue:
    return redirect(url_for(".edit", tariff_id=tariff_id), 303)


def _page(template: str, title: str, form: Form, **values: Any) -> ResponseReturnValue:
    is_live = request.form.get("action") == "live"
    if is_live:  # the field that is being typed in gets its message when it is left
        form.errors.pop(request.form.get("typing", ""), None)
    page = render_template(f"tariffs/{template}.html", title=title, form=form, **values)
    return page, 200 if is_live else form.status
