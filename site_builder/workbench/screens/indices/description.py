"""Creates an index, and edits what describes it."""

import re
from dataclasses import asdict

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from site_builder.loading.values import URL
from site_builder.model.index import Index, Source
from site_builder.model.notation import NotationError
from site_builder.services.index_edits import KINDS, IndexEditor
from site_builder.workbench.forms import Form, typed
from site_builder.workbench.screens.indices.review import IndexReview
from site_builder.workbench.screens.indices.stored import (
    as_stored,
    index_file,
    new_index_file,
    year_in,
)

# The keys that take text as it is typed. Each field has its last key as its name.
_TEXTS = [("name",), ("description",), ("unit",), *(("source", key) for key in asdict(Source()))]
_LEAST_BASE_ROWS = 3


def new() -> ResponseReturnValue:
    form = Form({"art": "values", "name": request.args.get("name", "")})
    if request.method == "POST":
        form = Form.posted()
        editor = IndexEditor(new_index_file(form.text("name")))
        with form.catching():
            if _apply(form, editor, {}):
                created = editor.finish()
                change = form.change(created.file.name, created.data)
                if form.save(f"Index „{created.after.name}“ angelegt", [change]):
                    return redirect(url_for(".show", index_id=created.file.id), 303)
    return _page("Neuer Index", form, None, None)


def edit(index_id: str) -> ResponseReturnValue:
    editor = IndexEditor(index_file(index_id))
    index = editor.file.index or abort(404)
    form, review = Form(_stored_values(editor, index), [as_stored(editor.file)]), None
    if request.method == "POST":
        stored, form = form.values, Form.posted()
        with form.catching():
            if _apply(form, editor, stored):
                edited = editor.finish()
                label = f"Angaben zum Index „{edited.after.name}“"
                changes = [form.change(edited.file.name, edited.data)]
                review = IndexReview([edited])
                # Most keys move no price, and need no second look.
                if not any(e.moves or e.was_computable for e in review.effects()):
                    review = None
                confirmed = review is None or form.text("geprueft") == review.fingerprint
                if confirmed and form.save(label, changes):
                    return redirect(url_for(".show", index_id=index_id), 303)
    return _page("Angaben zum Index", form, index, review)


def _page(
    title: str, form: Form, index: Index | None, review: IndexReview | None
) -> ResponseReturnValue:
    filled = [number for number in range(_base_rows(form)) if form.text(f"jahr-{number}")]
    return render_template(
        "indices/edit.html",
        title=title,
        form=form,
        index=index,
        review=review,
        base_rows=max(max(filled, default=0) + 2, _LEAST_BASE_ROWS),
    ), form.status


def _base_rows(form: Form) -> int:
    return sum(name.startswith("jahr-") for name in form.values)


def _stored_values(editor: IndexEditor, index: Index) -> dict[str, object]:
    values: dict[str, object] = {path[-1]: editor.stated(*path).strip() for path in _TEXTS}
    values |= {
        "name": index.name,
        "art": editor.kind,
        "base": index.base,
        "retrieved": Form({"day": editor.stated("retrieved")}).day("day"),
        "known_until": index.series and index.series.known_until,
        "withhold_quotes": index.withhold_quotes,
        "produkte": "\n".join(index.products),
        "jahr-0": index.base,
    }
    for number, base in enumerate(index.bases):
        values[f"jahr-{number}"] = base.year
        values[f"ab-{number}"], values[f"faktor-{number}"] = base.start, base.factor
    return values


def _apply(form: Form, editor: IndexEditor, stored: dict[str, str]) -> bool:
    """Write the fields that differ from `stored`. Return whether the form has no messages."""
    kind = next((kind for kind in KINDS if kind == form.text("art")), None) or abort(400)
    form.text("name", required=True)
    keys = {path: form.text(path[-1]) for path in _TEXTS}
    try:
        if address := form.text("url"):
            URL.convert(address)
    except NotationError:
        form.errors["url"] = "Bitte geben Sie die ganze Adresse ein, mit https:// am Anfang."
    others = {
        "base": year_in(form, "base") if kind != "bases" else None,
        "retrieved": form.day("retrieved"),
        "known_until": form.day("known_until") if kind == "valid_from" else None,
        "withhold_quotes": form.checked("withhold_quotes"),
    }
    products = [" ".join(name.split()) for name in re.split(r"[\n;]", form.text("produkte"))]
    if kind == "products" and not any(products):
        form.errors["produkte"] = "Bitte nennen Sie mindestens ein Produkt."
    bases = {
        year: (form.day(f"ab-{number}"), form.number(f"faktor-{number}"), number)
        for number in range(_base_rows(form) if kind == "bases" else 0)
        if (year := year_in(form, f"jahr-{number}"))
    }
    if kind == "bases" and not bases:
        form.errors.setdefault("jahr-0", "Bitte nennen Sie mindestens ein Basisjahr.")
    for year, (start, _factor, number) in bases.items():
        if start is None and year > min(bases):
            form.errors.setdefault(f"ab-{number}", "Bitte geben Sie an, ab wann diese Basis gilt.")
    if not form.ok:
        return False

    for path, text in keys.items():
        if text != stored.get(path[-1], ""):
            editor.set(path, text)
    editor.set_kind(kind)
    for key, value in others.items():
        if typed(value) != stored.get(key, ""):
            editor.set([key], value)
    for year, (start, factor, _number) in sorted(bases.items()):
        editor.set_base(year, start, factor)
    if kind == "products":
        for product in products:
            editor.add_series(product)
    if kind in ("products", "bases"):
        editor.keep_only_series(products if kind == "products" else map(str, bases))
    return True
