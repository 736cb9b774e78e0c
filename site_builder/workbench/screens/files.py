"""The screen Dateien."""

from flask import Blueprint, render_template

blueprint = Blueprint("files", __name__, url_prefix="/dateien")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Dateien")


@blueprint.get("/<path:name>")
def edit(name: str) -> str:
    return index()
