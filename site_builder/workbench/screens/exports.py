"""The downloads of a public notice and of the table for the comparison site."""

from datetime import date
from io import BytesIO

from flask import Blueprint, abort, render_template, request, send_file
from flask.typing import ResponseReturnValue

from site_builder.model.addresses import slug
from site_builder.services import comparison as comparisons
from site_builder.services import notice as notices
from site_builder.workbench.current import state
from site_builder.workbench.forms import Form, notify

blueprint = Blueprint("exports", __name__, url_prefix="/export")


@blueprint.get("/bekanntmachung/<tariff_id>/<day:stand>/")
def notice(tariff_id: str, stand: date) -> ResponseReturnValue:
    project, suffix = state().content.usable(), _asked_suffix(notices.SUFFIXES)
    prepared = notices.prepare_notice(project, tariff_id, stand)
    if suffix:
        data, warnings = notices.notice_file(project, prepared, suffix)
        for warning in warnings:  # A download has no page, so the next one shows them.
            notify(f"Bekanntmachung: {warning}", "warning")
        mark = "ENTWURF-" if prepared.document.draft else ""
        return _download(data, f"{mark}bekanntmachung-{slug(tariff_id)}-{stand}{suffix}")
    return render_template(
        "exports/notice.html", title="Bekanntmachung", notice=prepared, tariff_id=tariff_id
    )


@blueprint.get("/preisvergleich/")
def comparison() -> ResponseReturnValue:
    project, suffix = state().content.usable(), _asked_suffix(comparisons.SUFFIXES)
    form, table = Form({"tag": request.args.get("tag", state().today)}), None
    preferred = request.args.getlist("tarif")
    with form.catching():
        if day := form.day("tag", required=True):
            table = comparisons.compare_networks(project, day, preferred)
    if table and suffix:
        return _download(table.file(suffix), f"preisvergleich-{table.on}{suffix}")
    return render_template(
        "exports/comparison.html",
        title="Angaben für den Preisvergleich",
        form=form,
        table=table,
    ), form.status


def _asked_suffix(suffixes: tuple[str, ...]) -> str:
    """Return the suffix of the file that is asked for, or nothing if the screen is."""
    if "format" not in request.args:
        return ""
    suffix = f".{request.args['format']}"
    return suffix if suffix in suffixes else abort(404)


def _download(data: bytes, name: str) -> ResponseReturnValue:
    return send_file(BytesIO(data), as_attachment=True, download_name=name)
