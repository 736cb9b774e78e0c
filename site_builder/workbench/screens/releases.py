"""The screen Freigeben: releasing, correcting, withdrawing, and a key to practise with."""

from contextlib import suppress
from datetime import date
from io import BytesIO
from pathlib import Path, PureWindowsPath
from threading import Lock
from urllib.parse import quote

from flask import Blueprint, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from site_builder.model.problems import ContentError, Problem, printable
from site_builder.releasing.tariffs import tariff_releases
from site_builder.releasing.version import Version
from site_builder.rendering import addresses
from site_builder.services import release_desk
from site_builder.services.release import PreparedRelease, clerk_name, prepare_release, release
from site_builder.services.saving import hash_of
from site_builder.services.signing_key import KeyChoice, make_test_key
from site_builder.services.withdraw import prepare_withdrawal, withdraw
from site_builder.sheets import german
from site_builder.workbench.current import state, workspace
from site_builder.workbench.forms import Form, notify
from site_builder.workbench.screens.sheets import Listing, find_sheet, listings

blueprint = Blueprint("releases", __name__, url_prefix="/freigeben")

# The second request of a double click waits here, and then finds the work done.
_ARCHIVE_LOCK = Lock()
_REASON_TO_COME = "…"
_CHANGED = (
    "Der Tarif, ein Indexwert oder die Einstellungen wurden geändert, seit Sie diese Seite "
    "geöffnet haben. Es wurde nichts freigegeben. Bitte prüfen Sie die Preise noch einmal."
)


@blueprint.get("/")
def index() -> str:
    return render_template("releases/index.html", title="Freigeben", listings=listings())


@blueprint.route("/<tariff_id>/<day:stand>/", methods=["GET", "POST"])
def show(tariff_id: str, stand: date) -> ResponseReturnValue:
    with _ARCHIVE_LOCK:
        listing, sheet = find_sheet(tariff_id, stand)
        tariff = state().project.tariffs.get(tariff_id)
        if sheet.status != "released" and tariff and stand in tariff.sheets:
            return _release_page(listing, stand, sheet.version, correcting=False)
    if request.method == "POST":
        return _already_released(tariff_id, stand)
    return render_template(
        "releases/released.html",
        title=f"{listing.name}, Stand {german.short_day(stand)}",
        listing=listing,
        sheet=sheet,
        versions=_versions(tariff_id, stand),
        can_correct=bool(tariff and stand in tariff.sheets),
        drafts=[(one, s) for one in listings() for s in one.sheets if s.status == "draft"],
    )


@blueprint.route("/<tariff_id>/<day:stand>/berichtigen", methods=["GET", "POST"])
def correct(tariff_id: str, stand: date) -> ResponseReturnValue:
    with _ARCHIVE_LOCK:
        listing, sheet = find_sheet(tariff_id, stand)
        if sheet.status != "released":
            return _continue_to(tariff_id, stand)
        return _release_page(listing, stand, sheet.version, correcting=True)


def _release_page(
    listing: Listing, stand: date, latest: int, correcting: bool
) -> ResponseReturnValue:
    project, posted = state().project, request.method == "POST"
    if posted and request.form.get("fassung") != str(latest + 1):
        return _already_released(listing.id, stand)
    fingerprint = release_desk.release_fingerprint(project, listing.id)
    form = _posted_form() if posted else _remembered_form()
    changed = posted and form.text("geprueft") != fingerprint
    if posted and not changed:
        with form.catching():
            if _release(form, listing.id, stand, correcting):
                return _continue_to(listing.id, stand)
    prepared: PreparedRelease | None = None
    problems: tuple[Problem, ...] = ()
    try:
        reason = _REASON_TO_COME if correcting else None
        prepared = prepare_release(listing.id, stand, reason=reason, by="-", project=project)
    except ContentError as error:
        problems = error.problems
    if release_desk.may_hold_login(form.text("timestamp_url")):
        form.values["timestamp_url"] = ""
    return render_template(
        "releases/release.html",
        title="Preisblatt berichtigen" if correcting else "Preisblatt freigeben",
        listing=listing,
        stand=stand,
        version=latest + 1,
        correcting=correcting,
        proposal=prepared and prepared.proposal,
        problems=problems,
        fingerprint=fingerprint,
        changed=_CHANGED if changed else "",
        form=form,
    ), 409 if changed else form.status


def _remembered_form() -> Form:
    values = {"way": "file", **release_desk.remembered_choices(workspace().folder)}
    with suppress(ContentError):
        values.setdefault("by", clerk_name(None))
    if values["way"] == "unsigned":  # this is a decision each time
        values["way"] = "file"
    return Form(values)


def _posted_form() -> Form:
    """Return the typing without the secrets, so that no template can reach them."""
    form = Form.posted()
    for name in ("passphrase", "passphrase_again", "pin", "timestamp_password"):
        form.values.pop(name, None)
    return form


def _release(form: Form, tariff_id: str, stand: date, correcting: bool) -> bool:
    by = form.text("by", required=True)
    reason = form.text("reason", required=True) if correcting else None
    key = _key_choice(form)
    if key is None or not form.ok:
        return False
    prepared = prepare_release(tariff_id, stand, reason=reason, by=by, project=state().project)
    warnings = [*prepared.misprints(), *(one.message for one in prepared.pdf_warnings())]
    accepted = hash_of(repr(warnings).encode())
    if warnings and form.text("trotzdem") != accepted:
        form.values |= {"pdf_warnings": "\n".join(warnings), "pdf_warnings_key": accepted}
        form.errors["trotzdem"] = "Bitte lesen Sie die Hinweise zum PDF."
        return False
    release(prepared, key, request.form.get("passphrase" if key.key else "pin", ""))
    release_desk.remember_choices(workspace().folder, form.values)
    notify("Die Berichtigung ist freigegeben." if correcting else "Das Preisblatt ist freigegeben.")
    return True


def _key_choice(form: Form) -> KeyChoice | None:
    way = form.text("way")
    if way == "unsigned":
        return KeyChoice(unsigned=True)
    timestamp_url, long_term = _timestamp_url(form), form.checked("long_term")
    if long_term and not timestamp_url:
        form.errors["timestamp_url"] = "Langzeitdaten gibt es nur mit einem Zeitstempeldienst."
    if way == "card":
        # The Explorer of Windows copies a path with quotes around it.
        module = form.text("pkcs11_module", required=True).strip('"')
        token, label = form.text("token", required=True), form.text("key_label") or None
        if not request.form.get("pin"):
            form.errors["pin"] = "Bitte geben Sie die PIN ein."
        if not form.ok:
            return None
        return KeyChoice(None, Path(module), token, label, False, timestamp_url, long_term)
    if not ((upload := request.files.get("key")) and upload.filename):
        form.errors["key"] = "Bitte wählen Sie Ihre Schlüsseldatei."
    if not (upload and form.ok):
        return None
    name = Path(printable(PureWindowsPath(upload.filename or "").name))
    return KeyChoice(
        name, timestamp_url=timestamp_url, long_term=long_term, key_content=upload.read()
    )


def _timestamp_url(form: Form) -> str | None:
    address, user = form.text("timestamp_url"), form.text("timestamp_user")
    if address and user:
        password = request.form.get("timestamp_password", "")
        return address.replace("://", f"://{quote(user, '')}:{quote(password, '')}@", 1)
    return address or None


def _already_released(tariff_id: str, stand: date) -> ResponseReturnValue:
    notify("Diese Fassung ist schon freigegeben. Sie wurde kein zweites Mal freigegeben.", "info")
    return _continue_to(tariff_id, stand)


def _continue_to(tariff_id: str, stand: date) -> ResponseReturnValue:
    url = url_for(".show", tariff_id=tariff_id, stand=stand)
    # The page's script would follow a redirect itself, and use up the notice.
    return ("", 204, {"X-Continue": url}) if "X-In-Place" in request.headers else redirect(url, 303)


def _versions(tariff_id: str, stand: date) -> list[Version]:
    return tariff_releases(state().project, tariff_id).get(stand) or abort(404)


@blueprint.get("/<tariff_id>/<day:stand>/fassung-<int:number>.pdf")
def pdf(tariff_id: str, stand: date, number: int) -> ResponseReturnValue:
    find_sheet(tariff_id, stand)
    numbered = {version.manifest.version: version for version in _versions(tariff_id, stand)}
    data = (numbered.get(number) or abort(404)).pdf()
    name = addresses.pdf_name(tariff_id, stand)
    name = name if number == 1 else name.replace(".pdf", f"-fassung-{number}.pdf")
    return send_file(BytesIO(data), "application/pdf", as_attachment=True, download_name=name)


@blueprint.route("/<tariff_id>/<day:stand>/zurueckziehen", methods=["GET", "POST"])
def take_back(tariff_id: str, stand: date) -> ResponseReturnValue:
    with _ARCHIVE_LOCK:
        listing, sheet = find_sheet(tariff_id, stand)
        if sheet.status != "released":
            return redirect(url_for("sheets.show", tariff_id=tariff_id, stand=stand), 303)
        form = _posted_form() if request.method == "POST" else _remembered_form()
        changed = request.method == "POST" and form.text("fassung") != str(sheet.version)
        if request.method == "POST" and not changed:
            reason, by = form.text("reason", required=True), form.text("by", required=True)
            with form.catching():
                if form.ok:
                    project = state().project
                    withdraw(
                        prepare_withdrawal(tariff_id, stand, reason=reason, by=by, project=project)
                    )
                    notify("Das Preisblatt ist zurückgezogen. Erstellen Sie jetzt die Website neu.")
                    return redirect(url_for("publishing.index"), 303)
    return render_template(
        "releases/withdraw.html",
        title="Preisblatt zurückziehen",
        listing=listing,
        sheet=sheet,
        later=[one for one in listing.sheets if one.stand > stand and one.status == "released"],
        changed=changed,
        form=form,
    ), 409 if changed else form.status


@blueprint.route("/testschluessel", methods=["GET", "POST"])
def practice_key() -> ResponseReturnValue:
    form = Form({"holder": state().project.site.publisher.name[:40]})
    if request.method == "POST":
        form, passphrase = _posted_form(), request.form.get("passphrase", "")
        holder = form.text("holder", required=True)
        if not passphrase:
            form.errors["passphrase"] = "Bitte denken Sie sich ein Passwort aus."
        elif passphrase != request.form.get("passphrase_again"):
            form.errors["passphrase_again"] = "Die beiden Passwörter sind nicht gleich."
        with form.catching():
            if form.ok:
                key = BytesIO(make_test_key(holder, passphrase)[0])
                return send_file(key, "application/x-pkcs12", True, "testschluessel.p12")
    return render_template(
        "releases/practice_key.html", title="Testschlüssel", form=form
    ), form.status
