"""The screen Preisblätter."""

from datetime import date

from flask import Blueprint, render_template

blueprint = Blueprint("sheets", __name__, url_prefix="/preisblaetter")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Preisblätter")


@blueprint.post("/entwuerfe")
def create_drafts() -> str:
    return index()


@blueprint.get("/<tariff_id>/<day:stand>/")
def show(tariff_id: str, stand: date) -> str:
    return index()
