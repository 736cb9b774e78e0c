"""The screen Preisblätter: drafts, their review, their own keys and their findings."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from site_builder.checks.finding import Finding
from site_builder.editing.yaml_text import Value
from site_builder.loading.renames import deleted_tariffs
from site_builder.model.addresses import slug
from site_builder.model.problems import ContentError
from site_builder.model.tariff import SECTIONS, Tariff
from site_builder.services import sheets
from site_builder.services.saving import Change, StoredFile, hash_of
from site_builder.services.sheets import ListedSheet
from site_builder.sheets import german
from site_builder.workbench.current import state, workspace
from site_builder.workbench.forms import Form, notify
from site_builder.workbench.hints import Link

blueprint = Blueprint("sheets", __name__, url_prefix="/preisblaetter")


@dataclass(frozen=True)
class Listing:
    """A tariff with its sheets. One whose file is gone has only its releases."""

    id: str
    name: str
    sheets: list[ListedSheet]


def listings() -> list[Listing]:
    project = state().project
    faulty = {slug(tariff.id) for tariff in state().content.faulty_tariffs}
    names = {tariff.id: tariff.name for tariff in project.tariffs.values()}
    names |= {name: name for name in deleted_tariffs(project) if name not in faulty}
    found = (Listing(id_, name, sheets.listed_sheets(project, id_)) for id_, name in names.items())
    return sorted(found, key=lambda listing: slug(listing.name))


def find_sheet(tariff_id: str, stand: date) -> tuple[Listing, ListedSheet]:
    """Return the sheet, or raise the problems of its tariff, or answer with 404."""
    project = state().content.usable()
    if tariff_id in project.incomplete:
        raise project.incomplete[tariff_id]
    tariff = project.tariffs.get(tariff_id)
    if not tariff and tariff_id not in deleted_tariffs(project):
        abort(404)
    listed = sheets.listed_sheets(project, tariff_id)
    sheet = next((sheet for sheet in listed if sheet.stand == stand), None) or abort(404)
    return Listing(tariff_id, tariff.name if tariff else tariff_id, listed), sheet


@blueprint.get("/")
def index() -> ResponseReturnValue:
    return _list_page(Form({"tariff": request.args.get("tarif")}))


def _list_page(form: Form) -> ResponseReturnValue:
    overview = workspace().overview()
    by_id = {tariff.id: tariff for tariff in overview}
    shown = [listing for listing in listings() if listing.sheets or listing.id in by_id]
    return render_template(
        "sheets/index.html",
        title="Preisblätter",
        form=form,
        overview=overview,
        by_id=by_id,
        listings=shown,
        choices={one.id: one.name for one in shown if one.id in by_id},
    ), form.status


@blueprint.post("/entwuerfe")
def create_drafts() -> ResponseReturnValue:
    form, project = Form.posted(), state().project
    wanted: list[tuple[Tariff, date]] = []
    for tariff_id, text in zip(*map(request.form.getlist, ("tariff", "stand")), strict=False):
        form.values |= {"tariff": tariff_id, "stand": text}
        with form.catching():
            tariff, stand = project.tariff(tariff_id), form.day("stand", required=True)
            if stand and not tariff.applies_on(stand):
                validity = german.validity(tariff.start or stand, tariff.until)
                ended = f"bis {german.day(tariff.until or stand)}"
                form.errors["stand"] = f"Der Tarif gilt nur {validity if tariff.start else ended}."
            elif stand:
                wanted.append((tariff, stand))
    if not form.ok:
        return _list_page(form)
    if not wanted:
        abort(400)
    edited: dict[str, bytes] = {}
    with form.catching():
        for tariff, stand in wanted:
            file = tariff.files[0]
            edited[file] = sheets.with_draft(edited.get(file, project.sources[file]), tariff, stand)
        _refuse_new_faults(edited)
    # An added entry overwrites nothing, so the file counts as seen as it is at this moment.
    changes = [Change(file, hash_of(project.sources[file]), data) for file, data in edited.items()]
    (tariff, stand), *others = wanted
    label = f"{len(wanted)} Entwürfe" if others else f"Entwurf {_name(tariff, stand)}"
    if not form.save(label, changes):
        return _list_page(form)
    return redirect(url_for(".index") if others else _show_url(tariff.id, stand), 303)


@blueprint.route("/<tariff_id>/<day:stand>/", methods=["GET", "POST"])
def show(tariff_id: str, stand: date) -> ResponseReturnValue:
    listing, sheet = find_sheet(tariff_id, stand)
    project = state().project
    tariff, report = project.tariffs.get(tariff_id), sheets.sheet_report(project, tariff_id, stand)
    form = _form_for(tariff, {})
    if request.method == "POST" and tariff:
        form = Form.posted()
        with form.catching():
            if form.checked("verwerfen"):
                change = form.change(tariff.files[0], sheets.without_draft(project, tariff, stand))
                if form.save(f"Entwurf {_name(tariff, stand)} verworfen", [change]):
                    return redirect(url_for(".index"), 303)
            elif _save_waiver(form, report.findings, _name(tariff, stand)):
                return redirect(_show_url(tariff_id, stand), 303)
    return render_template(
        "sheets/show.html",
        title=f"{listing.name}, Stand {german.short_day(stand)}",
        listing=listing,
        sheet=sheet,
        has_entry=bool(tariff and stand in tariff.sheets),
        report=report,
        form=form,
        finding_key=_finding_key,
        can_be_waived=sheets.can_be_waived,
        field_of=lambda finding: _field_of(finding, tariff, stand),
    ), form.status


def _finding_key(finding: Finding) -> str:
    """Name a finding in a way that stays the same when others come and go."""
    facts = (finding.name, finding.index, finding.sheet, finding.subject or finding.message)
    return hash_of(repr((facts, finding.location)).encode())[:12]


def _save_waiver(form: Form, findings: list[Finding], sheet_name: str) -> bool:
    key, project = form.text("befund"), state().project
    finding = next((one for one in findings if _finding_key(one) == key), None)
    if finding is None or (finding.waived is None) == form.checked("aufheben"):
        notify(
            "Dieser Befund hat sich inzwischen geändert. Es wurde nichts gespeichert.", "warning"
        )
        return True
    if form.checked("aufheben"):
        change = form.change(*sheets.without_waiver(project, finding))
        return form.save(f"Ausnahme aufgehoben, {sheet_name}", [change])
    if not (reason := form.text(f"grund-{key}", required=True)):
        return False
    change = form.change(*sheets.with_waiver(project, finding, reason))
    return form.save(f"Warnung hingenommen, {sheet_name}", [change])


def _field_of(finding: Finding, tariff: Tariff | None, stand: date) -> Link | None:
    """Lead to the field of a sheet or an index. `hints.place_of` leads to all the rest."""
    entry, where = tariff.sheets.get(stand) if tariff else None, finding.location
    if tariff and entry and where in (entry.location, *(one.location for one in entry.expect)):
        url = url_for(".edit", tariff_id=tariff.id, stand=stand)
        return Link("Angaben zum Preisblatt bearbeiten", url)
    for one in state().project.indices.values():
        if one.location.file == where.file or one.id == finding.details.get("index"):
            is_about_source = finding.name in ("missing-source", "source-without-link")
            endpoint = "indices.edit" if is_about_source else "indices.show"
            return Link(f"Zum Index „{one.name}“", url_for(endpoint, index_id=one.id))
    return None


@blueprint.route("/<tariff_id>/<day:stand>/angaben", methods=["GET", "POST"])
def edit(tariff_id: str, stand: date) -> ResponseReturnValue:
    listing, sheet = find_sheet(tariff_id, stand)
    project = state().project
    tariff = project.tariffs.get(tariff_id) or abort(404)
    entry = tariff.sheets.get(stand) or abort(404)
    expected, names = sheets.expected_prices(entry), sheets.price_names(tariff)
    names |= {label: label for label, _figure in expected if label not in names}
    values: dict[str, object] = {
        **{key: getattr(entry, key) for key in ("draft", "until", "vat", "title", "note")},
        **{f"{figure}-{label}": amount for (label, figure), amount in expected.items()},
        **{f"teil-{name}": name in (entry.sections or tariff.sections) for name in SECTIONS},
        "teile": "eigene" if entry.sections else "tarif",
    }
    form = _form_for(tariff, values)
    if request.method == "POST":
        form = Form.posted()
        keys = _posted_keys(form, stand)
        pairs = [(label, figure) for label in names for figure in ("net", "gross")]
        typed = {pair: n for pair in pairs if (n := form.number(f"{pair[1]}-{pair[0]}"))}
        with form.catching():
            if form.ok:
                data = sheets.with_sheet_keys(project, tariff, stand, keys, typed)
                _refuse_new_faults({tariff.files[0]: data})
                label = f"Angaben zum Preisblatt {_name(tariff, stand)}"
                if form.save(label, [form.change(tariff.files[0], data)]):
                    return redirect(_show_url(tariff_id, stand), 303)
    return render_template(
        "sheets/edit.html",
        title="Angaben zum Preisblatt",
        listing=listing,
        sheet=sheet,
        tariff=tariff,
        names=names,
        form=form,
    ), form.status


def _posted_keys(form: Form, stand: date) -> dict[str, Value]:
    until = form.day("until")
    if until and until < stand:
        form.errors["until"] = f"Das Preisblatt beginnt erst am {german.short_day(stand)}."
    chosen = [name for name in SECTIONS if name == "prices" or form.checked(f"teil-{name}")]
    return {
        "draft": form.checked("draft"),
        "until": until,
        "vat": form.number("vat"),
        "title": form.text("title"),
        "note": form.text("note"),
        "sections": chosen if form.text("teile") == "eigene" else None,
    }


def _form_for(tariff: Tariff | None, values: Mapping[str, object]) -> Form:
    """Return a form that has seen the tariff's files and its indices."""
    project = state().project
    indices = [project.indices[name].location.file for name in tariff.index_ids] if tariff else []
    names = [*(tariff.files if tariff else ()), *indices]
    return Form(values, [StoredFile(name, project.sources[name]) for name in names])


def _refuse_new_faults(edited: Mapping[str, bytes]) -> None:
    after = workspace().load_with(edited)
    if problems := [problem for file in edited for problem in after.problems_in(file)]:
        raise ContentError(problems)


def _name(tariff: Tariff, stand: date) -> str:
    return f"„{tariff.name}“ zum {german.short_day(stand)}"


def _show_url(tariff_id: str, stand: date) -> str:
    return url_for("sheets.show", tariff_id=tariff_id, stand=stand)
