"""The screen Übersicht."""

from flask import Blueprint, render_template

blueprint = Blueprint("overview", __name__, url_prefix="")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Übersicht")
