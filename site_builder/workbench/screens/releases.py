"""The screen Freigeben."""

from datetime import date

from flask import Blueprint, render_template

blueprint = Blueprint("releases", __name__, url_prefix="/freigeben")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Freigeben")


@blueprint.get("/<tariff_id>/<day:stand>/")
def show(tariff_id: str, stand: date) -> str:
    return index()
