"""The screen Hilfe."""

from flask import Blueprint, render_template

blueprint = Blueprint("help", __name__, url_prefix="/hilfe")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Hilfe")
