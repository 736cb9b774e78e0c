"""Any content file as text, with the messages at their lines."""

from collections.abc import Sequence

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from site_builder.model.problems import Problem
from site_builder.services.texts import text_of, with_text
from site_builder.workbench.current import state, workspace
from site_builder.workbench.forms import Form
from site_builder.workbench.hints import file_label

blueprint = Blueprint("files", __name__, url_prefix="/dateien")

_GROUPS = {"tariffs": "Tarife", "indices": "Indizes", "pages": "Seiten"}
_OTHERS = "Einstellungen und Weiteres"


@blueprint.get("/")
def index() -> str:
    groups: dict[str, list[str]] = {title: [] for title in (*_GROUPS.values(), _OTHERS)}
    for name in workspace().files.names():
        groups[_GROUPS.get(name.split("/")[1], _OTHERS)].append(name)
    return render_template("files/index.html", title="Alle Dateien als Text", groups=groups)


@blueprint.route("/<path:name>", methods=["GET", "POST"])
def edit(name: str) -> ResponseReturnValue:
    stored, known = workspace().files.read(name), state().content.problems
    text = text_of(stored.data or b"")
    if text is None:
        return _page(name, None, state().content.problems_in(name))
    if request.method == "GET":
        if stored.data is None:
            abort(404)
        return _page(name, Form({"text": text}, [stored]), state().content.problems_in(name))
    form = Form.posted()
    data = with_text(stored.data or b"", name, form.values.get("text", ""))
    problems = workspace().load_with({name: data}).problems
    # Lines move as the text is edited, so a problem is recognised by its file and its words.
    old = {(problem.location.file, problem.message) for problem in known}
    new = [p for p in problems if (p.location.file, p.message) not in old]
    action = form.values.get("action", "")
    held_back = action == "check" or (bool(new) and action != "force")
    if not held_back and form.save(f"{file_label(name)} als Text", [form.change(name, data)]):
        return redirect(url_for(".edit", name=name), 303)
    shown = [problem for problem in problems if problem.location.file == name or problem in new]
    return _page(name, form, shown, refused=held_back and bool(new))


def _page(
    name: str, form: Form | None, problems: Sequence[Problem], refused: bool = False
) -> ResponseReturnValue:
    page = render_template(
        "files/edit.html",
        title=file_label(name),
        name=name,
        form=form,
        own=[problem for problem in problems if problem.location.file == name],
        others=[problem for problem in problems if problem.location.file != name],
        refused=refused,
    )
    return page, 422 if refused else form.status if form else 200
