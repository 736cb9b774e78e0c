"""The screen Einstellungen."""

from flask import Blueprint, render_template

blueprint = Blueprint("settings", __name__, url_prefix="/einstellungen")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Einstellungen")
