"""The screen Tarife."""

from flask import Blueprint, render_template

blueprint = Blueprint("tariffs", __name__, url_prefix="/tarife")


@blueprint.get("/")
def index() -> str:
    return render_template("layout.html", title="Tarife")


@blueprint.get("/neu")
def new() -> str:
    return index()


@blueprint.get("/<tariff_id>/")
def edit(tariff_id: str) -> str:
    return index()
