"""The list of indices, and the way from a download to saved values."""

import secrets
from dataclasses import dataclass, field, replace
from pathlib import PureWindowsPath

from flask import current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from site_builder.importing.fetching import can_be_fetched
from site_builder.importing.genesis import TOKEN_VARIABLE
from site_builder.importing.plan import Plan
from site_builder.importing.reading.download import Offer
from site_builder.importing.rebasing import bases_of
from site_builder.model.addresses import slug
from site_builder.model.index import Index
from site_builder.model.problems import ContentError, Problem, printable
from site_builder.services import downloads
from site_builder.services.downloads import Download, ImportChoice
from site_builder.services.index_edits import IndexEdit, renamed
from site_builder.services.saving import hash_of
from site_builder.workbench.current import state, workspace
from site_builder.workbench.forms import Form, notify
from site_builder.workbench.screens.indices.review import IndexReview
from site_builder.workbench.screens.indices.stored import (
    index_file,
    needs_by_index,
    new_index_file,
    year_in,
)

NEW_INDEX = "/neu"  # no file can have this id
_DOWNLOADS_KEPT = 4


@dataclass
class Row:
    """One series on its way into one index. Its fields end in `number`."""

    number: int
    offer: Offer | None = None
    index: Index | None = None
    plan: Plan | None = None
    edit: IndexEdit | None = None
    problems: list[Problem] = field(default_factory=list)
    bases: tuple[int, int] | None = None  # the older and the newer one, if they differ
    offered_factor: str = ""


def index() -> ResponseReturnValue:
    form = Form.posted() if request.method == "POST" else Form()
    if request.method == "POST":
        with form.catching():
            if download := _posted_download(form):
                return to_review(download)
    project, needs = state().project, needs_by_index()
    indices = sorted(
        project.indices.values(), key=lambda one: (one.id not in needs, slug(one.name))
    )
    return render_template(
        "indices/index.html",
        title="Indexwerte",
        form=form,
        indices=indices,
        needs=needs,
        hashes={
            name: hash_of(project.sources[project.indices[name].location.file]) for name in needs
        },
        fetchable=list(filter(can_be_fetched, indices)),
        tariffs=workspace().overview(),
    ), form.status


def _posted_download(form: Form) -> Download | None:
    project, way = state().project, form.text("weg")
    if way == "genesis":
        token = form.text("token", required=True)
        form.values["token"] = ""
        return _fetched(token) if token else None
    if way == "text":
        return pasted_download(form)
    if not ((upload := request.files.get("datei")) and upload.filename):
        form.errors["datei"] = "Bitte wählen Sie eine Datei."
        return None
    name = printable(PureWindowsPath(upload.filename).name)[-150:]
    return downloads.read_upload(project, upload.read(), name)


def _fetched(token: str) -> Download:
    download = downloads.fetch_download(workspace().folder, token, "GENESIS")
    # The commands take the token from a variable, which means nothing to a clerk.
    cure = "Kopieren Sie den Token noch einmal aus Ihrem Konto bei GENESIS-Online."
    problems = [replace(p, cure=cure) if TOKEN_VARIABLE in p.cure else p for p in download.problems]
    return replace(download, problems=problems)


def pasted_download(form: Form) -> Download | None:
    if not form.text("text", required=True):
        return None
    return downloads.read_pasted(state().project, form.values["text"], "Eingefügter Text")


def to_review(download: Download, into: str = "") -> ResponseReturnValue:
    """Keep the download in memory, and lead to its review. `into` presets the index."""
    if into:
        positions = [position for position, index_id in download.matches if index_id == into]
        download = replace(download, matches=[(positions[0] if positions else -1, into)])
    kept, key = _kept_downloads(), secrets.token_urlsafe(9)
    kept[key] = download
    for old in list(kept)[:-_DOWNLOADS_KEPT]:
        kept.pop(old, None)
    return redirect(url_for(".review_download", key=key), 303)


def _kept_downloads() -> dict[str, Download]:
    kept: dict[str, Download] = current_app.extensions.setdefault("downloads", {})
    return kept


def review_download(key: str) -> ResponseReturnValue:
    if (download := _kept_downloads().get(key)) is None:
        notify("Diese Werte liegen nicht mehr vor. Bitte lesen Sie sie noch einmal ein.", "warning")
        return redirect(url_for(".index"), 303)
    form = Form.posted() if request.method == "POST" else _preset_form(download)
    rows: list[Row] = []
    while f"index-{len(rows)}" in form.values:
        rows.append(_row(form, download, rows))
    review = IndexReview([row.edit for row in rows if row.edit])
    if form.ok and review.edits and not any(row.problems or _waits(row) for row in rows):
        names = ", ".join(edit.after.name for edit in review.edits)
        if review.save_if_confirmed(form, f"Indexwerte für {names}"):
            return redirect(url_for(".index"), 303)
    if not rows or form.text(f"index-{len(rows) - 1}"):
        rows.append(Row(len(rows)))
    indices = sorted(state().project.indices.values(), key=lambda one: slug(one.name))
    series = sorted((str(offer.heading), n) for n, (offer, _) in enumerate(download.series))
    return render_template(
        "indices/import.html",
        title="Werte prüfen",
        form=form,
        download=download,
        rows=rows,
        review=review,
        blocked=not form.ok or any(row.problems or _waits(row) for row in rows),
        series_choices={"": "Bitte wählen"} | {str(n): label for label, n in series},
        index_choices={"": "Nicht übernehmen", NEW_INDEX: "Als neuen Index anlegen"}
        | {one.id: one.name for one in indices},
    ), form.status


def _waits(row: Row) -> bool:
    return row.offer is not None and row.edit is None


def _preset_form(download: Download) -> Form:
    values: dict[str, object] = {}
    for number, (position, index_id) in enumerate(download.matches or [(-1, "")]):
        only = 0 if len(download.series) == 1 else ""
        values[f"reihe-{number}"] = position if position >= 0 else only
        values[f"index-{number}"] = index_id
    return Form(values)


def _row(form: Form, download: Download, earlier: list[Row]) -> Row:
    number = len(earlier)
    row, target = Row(number), form.text(f"index-{number}")
    if not target:
        return row
    positions = {str(position): position for position in range(len(download.series))}
    if (position := positions.get(form.text(f"reihe-{number}"))) is None:
        if request.method == "POST":
            form.errors[f"reihe-{number}"] = "Bitte wählen Sie die Reihe."
        return row
    row.offer, name = download.series[position][0], ""
    if target == NEW_INDEX:
        parts = [part.label for part in row.offer.heading.parts if part.label]
        form.values.setdefault(f"name-{number}", parts[0] if parts else "")
        if not (name := form.text(f"name-{number}", required=f"name-{number}" in request.form)):
            return row
    file = new_index_file(name) if name else index_file(target)
    if any(other.edit and other.edit.file.id == file.id for other in earlier):
        form.errors[f"index-{number}"] = "Dieser Index ist schon für eine andere Reihe gewählt."
        return row
    try:
        row.index = file.index
        row.plan = downloads.plan_series(download, position, file, _choice(form, row))
        edit = IndexEdit(file, row.plan.data or b"", row.plan.after)
        row.edit = renamed(edit, name) if name else edit
    except ContentError as error:
        if error.problems[0].needs == "rebase":
            _ask_for_rebasing(form, row, error.problems[0])
        else:
            row.problems += error.problems
    return row


def _choice(form: Form, row: Row) -> ImportChoice:
    assert row.offer
    number, heading = row.number, row.offer.heading
    known = bases_of(row.index) if row.index else {}
    if known:
        form.values.setdefault(f"basis-{number}", str(max(known)))
    typed_base = year_in(form, f"basis-{number}") if known or not row.index else None
    choice = ImportChoice(form.text(f"produkt-{number}"), typed_base)
    year = heading.base or (None if heading.unit else typed_base)
    if not (year and known and year not in known):
        return choice
    row.bases = (max(known), year) if year > max(known) else (year, min(known))
    start = form.day(f"ab-{number}", required=f"ab-{number}" in request.form)
    return replace(choice, rebase_from=start, factor=form.number(f"faktor-{number}"))


def _ask_for_rebasing(form: Form, row: Row, problem: Problem) -> None:
    factor = problem.details["factor"]
    row.offered_factor = factor.replace(".", ",") if factor[0].isdigit() else ""
    form.values.setdefault(f"faktor-{row.number}", row.offered_factor)
