"""The screen Verlauf."""

from flask import Blueprint, redirect, render_template, url_for
from werkzeug import Response

from site_builder.workbench.current import workspace
from site_builder.workbench.forms import announce_save

blueprint = Blueprint("saves", __name__, url_prefix="/verlauf")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Verlauf")


@blueprint.post("/<int:number>/rueckgaengig")
def undo(number: int) -> Response:
    announce_save(workspace().files.undo(number))
    return redirect(url_for(".index"), 303)
