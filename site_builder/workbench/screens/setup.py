"""The screen Einrichten."""

from flask import Blueprint, render_template

blueprint = Blueprint("setup", __name__, url_prefix="/einrichten")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Einrichten")
