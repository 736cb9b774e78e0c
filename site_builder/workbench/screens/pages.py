"""The screen Seiten: imprint, terms and other free pages."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from site_builder.model.addresses import slug
from site_builder.services.pages import edited_page, title_and_text
from site_builder.services.saving import StoredFile
from site_builder.workbench.current import state, workspace
from site_builder.workbench.forms import Form, announce_save

blueprint = Blueprint("pages", __name__, url_prefix="/seiten")

# The pages that most utilities need, each with a word by which an existing one is recognised.
_USUAL = {
    "Impressum": "impressum",
    "Datenschutz": "datenschutz",
    "Barrierefreiheit": "barrierefrei",
    "Versorgungsbedingungen": "bedingungen",
}


@blueprint.get("/")
def index() -> str:
    sound = state().project.pages
    titles = {name: sound[name].title if name in sound else name for name in _files()}
    known = slug(" ".join([*titles, *titles.values()]))
    lacking = [title for title, word in _USUAL.items() if word not in known]
    return render_template("pages/index.html", title="Seiten", titles=titles, lacking=lacking)


@blueprint.route("/neu", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    if request.method == "GET":
        return _page(Form({"title": request.args.get("titel", "")}), None)
    form = Form.posted()
    page_id = workspace().files.unused_id("pages", form.text("title"))
    return _save(form, page_id, StoredFile(f"content/pages/{page_id}.md", None)) or _page(
        form, None
    )


@blueprint.route("/<page_id>/", methods=["GET", "POST"])
def edit(page_id: str) -> ResponseReturnValue:
    if request.method == "GET":
        stored = workspace().files.read(_files().get(page_id) or abort(404))
        title, text = title_and_text(stored)
        values = {"text": text} if title is None else {"title": title, "text": text}
        return _page(Form(values, [stored]), page_id)
    form = Form.posted()
    # If the page was deleted meanwhile, that is a conflict, and the typing is kept.
    stored = workspace().files.read(_files().get(page_id, f"content/pages/{page_id}.md"))
    return _save(form, page_id, stored) or _page(form, page_id)


@blueprint.post("/<page_id>/loeschen")
def delete(page_id: str) -> ResponseReturnValue:
    form, name = Form.posted(), _files().get(page_id) or abort(404)
    announce_save(workspace().files.save(f"Seite „{page_id}“ gelöscht", [form.change(name, None)]))
    return redirect(url_for(".index"), 303)


def _files() -> dict[str, str]:
    return workspace().files.by_id("pages")


def _save(form: Form, page_id: str, stored: StoredFile) -> ResponseReturnValue | None:
    title = form.text("title", required=True) if "title" in form.values else None
    with form.catching():
        data = edited_page(stored, title, form.values.get("text", ""))
        if form.save(f"Seite „{title or page_id}“", [form.change(stored.name, data)]):
            return redirect(url_for(".edit", page_id=page_id), 303)
    return None


def _page(form: Form, page_id: str | None) -> ResponseReturnValue:
    page = state().project.pages.get(page_id or "")
    title = page.title if page else page_id or "Neue Seite"
    return render_template("pages/edit.html", title=title, form=form, page_id=page_id), form.status
