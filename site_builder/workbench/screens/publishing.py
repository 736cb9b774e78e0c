"""The screen Veröffentlichen."""

from flask import Blueprint, render_template

blueprint = Blueprint("publishing", __name__, url_prefix="/veroeffentlichen")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Veröffentlichen")
