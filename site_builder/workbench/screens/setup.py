"""The screen Einrichten, for a folder that holds no project."""

from contextlib import suppress

from flask import Blueprint, current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from site_builder.services.settings import NEW_FILE, SETTINGS, stated_settings
from site_builder.services.setup import example_project, new_project
from site_builder.workbench.current import workspace
from site_builder.workbench.forms import Form
from site_builder.workbench.screens.settings import ask_for_uploads_again, leave_launcher, read_form

blueprint = Blueprint("setup", __name__, url_prefix="/einrichten")

_TYPED = [name for name in SETTINGS if name.startswith("publisher.") or name == "colour"]


@blueprint.route("/", methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    if request.method == "GET":
        if workspace().has_project():
            return redirect(url_for("overview.index"))
        return _page(Form({**stated_settings(workspace().files.read(NEW_FILE)), "launcher": True}))
    form = Form.posted()
    typed, uploads = read_form(form, _TYPED)
    with form.catching():
        if form.ok and form.save("Projekt eingerichtet", new_project(typed, uploads)):
            return _finish(form.checked("launcher"))
    ask_for_uploads_again(form)
    return _page(form)


@blueprint.post("/beispiel")
def example() -> ResponseReturnValue:
    form = Form()
    if form.save("Beispiel geöffnet", example_project()):
        return _finish(with_launcher=False)
    return _page(form)


def _finish(with_launcher: bool) -> ResponseReturnValue:
    if with_launcher and current_app.config["START_COMMAND"]:
        with suppress(OSError):  # the project is saved, and the settings offer the launcher again
            leave_launcher()
    return redirect(url_for("overview.index"), 303)


def _page(form: Form) -> ResponseReturnValue:
    status, in_the_way = form.status, [conflict.name for conflict in form.conflicts]
    form.conflicts = ()  # setting up never replaces a file, not even at a second try
    values = {"form": form, "in_the_way": in_the_way}
    return render_template("setup/index.html", title="Einrichten", **values), status
