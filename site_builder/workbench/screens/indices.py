"""The screen Indexwerte."""

from flask import Blueprint, render_template

blueprint = Blueprint("indices", __name__, url_prefix="/indexwerte")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Indexwerte")
