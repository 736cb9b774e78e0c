"""The screen Einstellungen: every key of site.yaml."""

from base64 import b64encode
from collections.abc import Iterable

from flask import Blueprint, abort, current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from site_builder.model.problems import ContentError
from site_builder.services import settings
from site_builder.services.launcher import write_launcher
from site_builder.services.saving import StoredFile
from site_builder.workbench.current import state, workspace
from site_builder.workbench.forms import Form, notify

blueprint = Blueprint("settings", __name__, url_prefix="/einstellungen")

_TYPED = [name for name in settings.SETTINGS if name not in ("format", *settings.UPLOADS)]
_FOLLOWING = "letterhead.following.file"
_WEB_ADDRESS = "Bitte geben Sie die ganze Adresse ein, zum Beispiel https://www.stadtwerke.de."
# The loader's own cures speak of YAML.
_MESSAGES = {
    "publisher.name": "Bitte geben Sie den Namen Ihres Unternehmens ein.",
    "publisher.email": "Bitte geben Sie eine E-Mail-Adresse ein, etwa waerme@stadtwerke.de.",
    "colour": "Bitte wählen Sie eine Farbe oder geben Sie ihren Code ein, zum Beispiel #14546e.",
    "as_of": "Bitte geben Sie ein gültiges Datum ein, zum Beispiel 01.10.2024.",
    **dict.fromkeys(("publisher.website", "base_url", "genesis_url"), _WEB_ADDRESS),
}
_IMAGE_TYPES = {".svg": "image/svg+xml", ".png": "image/png", ".jpg": "image/jpeg"}


@blueprint.route("/", methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    files = workspace().files
    stored = settings.settings_file(workspace().folder, files)
    if request.method == "GET":
        try:
            form = Form(_shown(stored), [stored, *settings.upload_files(files)])
        except ContentError:
            notify("Die Einstellungen lassen sich nicht lesen. Beheben Sie das im Text.", "warning")
            return redirect(url_for("files.edit", name=stored.name))
    else:
        form = Form.posted()
        typed, uploads = read_form(form, _TYPED)
        _read_following_pages(form, typed)
        with form.catching():
            if form.ok:
                changes = [form.change(stored.name, settings.edited_settings(stored, typed))]
                changes += [form.change(upload.name, upload.data) for upload in uploads]
                if form.save("Einstellungen", changes):
                    return redirect(url_for(".index"), 303)
        ask_for_uploads_again(form)
    values = {"form": form, "logo": _logo_address(), "site": state().project.site}
    return render_template("settings/index.html", title="Einstellungen", **values), form.status


@blueprint.post("/startdatei")
def launcher() -> ResponseReturnValue:
    if not current_app.config["START_COMMAND"]:
        abort(404)
    leave_launcher()
    return redirect(url_for(".index"), 303)


def _shown(stored: StoredFile) -> dict[str, object]:
    values = settings.stated_settings(stored)
    following = str(values[_FOLLOWING] or "").lower()
    choice = {"": "same", settings.PLAIN_PAPER: "plain"}.get(following, "own")
    return {**values, "following": choice, "following.shown": choice}


def _read_following_pages(form: Form, typed: dict[str, str]) -> None:
    """Turn the choice of paper for the following pages into settings. An upload is a choice too."""
    choice = "own" if _FOLLOWING in typed else form.text("following")
    if choice != "own":
        typed |= {"letterhead.following.top": "", "letterhead.following.bottom": ""}
    if choice == form.text("following.shown") or _FOLLOWING in typed:
        return
    if choice == "own":
        form.errors.setdefault(_FOLLOWING, "Bitte wählen Sie die Datei für die Folgeseiten aus.")
    else:
        typed[_FOLLOWING] = settings.PLAIN_PAPER if choice == "plain" else ""


def leave_launcher() -> None:
    path = write_launcher(workspace().folder, current_app.config["START_COMMAND"])
    notify(f"Beim nächsten Mal doppelklicken Sie im Projektordner auf „{path.name}“.", "info")


def read_form(form: Form, names: Iterable[str]) -> tuple[dict[str, str], list[settings.Upload]]:
    """Return the settings and the uploads. Whatever is faulty gets its message in the form."""
    typed = {name: form.text(name) for name in names}
    for name, error in settings.invalid_settings(typed).items():
        form.errors[name] = _MESSAGES.get(name, str(error))
    uploads = []
    for name in settings.UPLOADS:
        if chosen := request.files.get(name):
            try:
                uploads.append(settings.checked_upload(name, chosen.read()))
                typed[name] = uploads[-1].name.removeprefix("content/")
            except ContentError as error:
                form.errors[name] = str(error)
        elif form.checked(f"remove.{name}"):
            typed[name] = ""
    return typed, uploads


def ask_for_uploads_again(form: Form) -> None:
    """Say that a chosen file is gone, as a browser lets no page fill in a file field."""
    for name in settings.UPLOADS:
        if request.files.get(name):
            form.errors.setdefault(name, "Bitte wählen Sie die Datei noch einmal aus.")


def _logo_address() -> str:
    """Return the logo for an <img>, in which an SVG can run no script."""
    logo = state().project.site.logo
    return (
        f"data:{_IMAGE_TYPES[logo.suffix]};base64,{b64encode(logo.data).decode()}" if logo else ""
    )
