"""The screen Seiten."""

from flask import Blueprint, render_template

blueprint = Blueprint("pages", __name__, url_prefix="/seiten")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Seiten")
