"""One index: its chart, and typing, changing and deleting values."""

from collections import defaultdict
from datetime import date

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from site_builder.importing.changes import stored_in
from site_builder.model.index import Index, Observation
from site_builder.model.notation import NotationError
from site_builder.model.periods import Period, add_months
from site_builder.rendering.charts.timeline import Timeline, timeline
from site_builder.rendering.site.index_values import ShownSeries
from site_builder.services.downloads import pasted_means, read_typed_period
from site_builder.services.index_edits import IndexEditor
from site_builder.sheets import german
from site_builder.workbench.current import state
from site_builder.workbench.forms import Form
from site_builder.workbench.screens.indices.imports import pasted_download, to_review
from site_builder.workbench.screens.indices.review import IndexReview
from site_builder.workbench.screens.indices.stored import (
    Needs,
    as_stored,
    index_file,
    needs_by_index,
)

_EMPTY_ROWS = 3
_MOST_PRESET_ROWS = 24
_CHART_MONTHS = 120


def show(index_id: str) -> ResponseReturnValue:
    if faulty := state().content.faulty_indices.get(index_id):
        return redirect(url_for("files.edit", name=faulty), 303)
    editor = IndexEditor(index_file(index_id))
    index = editor.file.index or abort(404)
    needs = needs_by_index().get(index_id, Needs())
    form, paste, review = _preset_form(editor, index, needs), Form(), None
    if means := pasted_means(request.form.get("text", "")):
        form = _form_with_rows(editor, index, means)
    elif request.form.get("weg") == "text":
        paste = Form.posted()
        with paste.catching():
            if download := pasted_download(paste):
                return to_review(download, into=index_id)
    elif request.method == "POST":
        form = Form.posted()
        with form.catching():
            review = _typed_values(form, editor, index)
        if review and review.save_if_confirmed(form, f"Indexwerte für {index.name}"):
            return redirect(url_for(".show", index_id=index_id), 303)
    filled = [
        n for n in range(_row_count(form)) if form.text(f"zeitraum-{n}") or form.text(f"wert-{n}")
    ]
    return render_template(
        "indices/show.html",
        title=index.name,
        index=index,
        editor=editor,
        form=form,
        paste=paste,
        review=review,
        needs=needs,
        row_count=max(filled, default=-1) + 1 + (1 if filled else _EMPTY_ROWS),
        charts=_charts(index),
        users=[t for t in state().project.tariffs.values() if index_id in t.index_ids],
    ), max(form.status, paste.status)


def _form_with_rows(editor: IndexEditor, index: Index, rows: list[list[str]]) -> Form:
    form = _preset_form(editor, index, Needs())
    for number, (period, value) in enumerate(rows):
        form.values |= {f"zeitraum-{number}": period, f"wert-{number}": value}
    form.unsaved = True
    return form


def _preset_form(editor: IndexEditor, index: Index, needs: Needs) -> Form:
    values: dict[str, object] = {"abgerufen": date.today()}
    missing = [(name, period) for name, gaps in needs.missing.items() for period in sorted(gaps)]
    for number, (name, period) in enumerate(missing[:_MOST_PRESET_ROWS]):
        values[f"reihe-{number}"] = name
        values[f"zeitraum-{number}"] = german.period(period)
    if index.series:
        values["bekannt"] = index.series.known_until
    return Form(values, [as_stored(editor.file)])


def _row_count(form: Form) -> int:
    return sum(name.startswith("zeitraum-") for name in form.values)


def _typed_values(form: Form, editor: IndexEditor, index: Index) -> IndexReview | None:
    typed: dict[str, list[Observation]] = defaultdict(list)
    retrieved = form.day("abgerufen")
    for number in range(_row_count(form)):
        if not form.text(f"wert-{number}"):
            continue
        series = form.text(f"reihe-{number}", required=True) if not index.series else ""
        if index.bases and series not in index.all_series():
            form.errors[f"reihe-{number}"] = "Bitte wählen Sie das Basisjahr."
        if value := _observation(form, f"-{number}", editor.stays_in_force(series), retrieved):
            if any(other.period == value.period for other in typed[series]):
                form.errors[f"zeitraum-{number}"] = "Dieser Zeitraum steht schon weiter oben."
            typed[series].append(value)
    if index.series and editor.kind == "valid_from":
        if (known_until := form.day("bekannt")) != index.series.known_until:
            editor.set_known_until("", known_until)
    elif form.ok and not typed:
        form.errors["wert-0"] = "Bitte tragen Sie mindestens einen Wert ein."
    if not form.ok:
        return None
    editor.set_values(typed)
    return IndexReview([editor.finish()])


def _observation(
    form: Form, suffix: str, in_force: bool, retrieved: date | None
) -> Observation | None:
    name, period = f"zeitraum{suffix}", None
    if in_force:
        day = form.day(name, required=True)
        period = Period(day, day) if day else None
    elif text := form.text(name, required=True):
        try:
            period = read_typed_period(text)
        except NotationError:
            form.errors[name] = (
                "Bitte schreiben Sie zum Beispiel Juli 2024, 3. Quartal 2024, 2024, 15.07.2024 "
                "oder Oktober 2023 bis März 2024."
            )
    amount = form.number(f"wert{suffix}", required=True)
    if period is None or amount is None:
        return None
    return Observation(period, amount, retrieved, form.checked(f"vorlaeufig{suffix}"))


def change(index_id: str) -> ResponseReturnValue:
    editor = IndexEditor(index_file(index_id))
    index = editor.file.index or abort(404)
    series = request.args.get("reihe", "")
    stored = stored_in(index.all_series().get(series))
    by_key = {str(period): value for period, value in stored.items()}
    old = by_key.get(request.args.get("zeitraum", "")) or abort(404)
    values = {
        "zeitraum": german.period(old.period),
        "wert": old.amount,
        "vorlaeufig": old.provisional,
        "abgerufen": old.retrieved,
    }
    form, review = Form(values, [as_stored(editor.file)]), None
    if request.method == "POST":
        form = Form.posted()
        with form.catching():
            if form.checked("loeschen"):
                editor.remove_value(series, old.period)
            elif new := _observation(
                form, "", editor.stays_in_force(series), form.day("abgerufen")
            ):
                editor.set_values({series: [new]})
                if new.period != old.period:
                    editor.remove_value(series, old.period)
            review = IndexReview([editor.finish()]) if form.ok else None
        verb = "gelöscht" if form.checked("loeschen") else "geändert"
        label = f"{index.name}: Wert für {german.period(old.period)} {verb}"
        if review and review.save_if_confirmed(form, label):
            return redirect(url_for(".show", index_id=index_id), 303)
    return render_template(
        "indices/change.html",
        title="Wert ändern",
        index=index,
        series=series,
        old=old,
        in_force=editor.stays_in_force(series),
        form=form,
        review=review,
    ), form.status


def confirm(index_id: str) -> ResponseReturnValue:
    """Record that the last value of a wage or levy still holds on a day."""
    editor, form = IndexEditor(index_file(index_id)), Form.posted()
    day = form.day("bis") or abort(400)
    editor.set_known_until(form.text("reihe"), day)
    edit = editor.finish()
    label = f"{edit.after.name} gilt bis {german.short_day(day)}"
    if form.save(label, [form.change(edit.file.name, edit.data)]):
        return redirect(url_for(".index"), 303)
    return render_template(
        "indices/confirm.html", title=edit.after.name, form=form, day=day
    ), form.status


def _charts(index: Index) -> list[tuple[str, Timeline]]:
    """Return a chart of the last ten years for each base, or one for all products."""
    groups: dict[str, list[ShownSeries]] = defaultdict(list)
    for name, series in reversed(index.all_series().items()):
        if values := series.observations:
            start = add_months(values[-1].period.first.replace(day=1), -_CHART_MONTHS)
            recent = [value for value in values if value.period.first >= start]
            title = f"{name} = 100" if index.bases else ""
            groups[title].append(ShownSeries(name, None, recent, bool(series.valid_from)))
    charts = []
    for title, members in groups.items():
        if sum(len(member.observations) for member in members) > 1:
            last = max(member.observations[-1].period.last for member in members)
            until = (index.series and index.series.known_until) or state().today
            traces = [trace for member in members for trace in member.traces(max(last, until))]
            charts.append((title, timeline(traces)))
    return charts
