"""The screen Verlauf: each save, what it changed, and its undo."""

from itertools import islice

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from site_builder.services.save_history import Save
from site_builder.services.saving import ConflictError
from site_builder.workbench.current import workspace
from site_builder.workbench.forms import announce_save

blueprint = Blueprint("saves", __name__, url_prefix="/verlauf")

_PER_PAGE = 50


@blueprint.get("/")
def index() -> str:
    before = request.args.get("vor", type=int)
    saves = list(islice(workspace().files.history.newest_first(before), _PER_PAGE + 1))
    older = saves[_PER_PAGE - 1].number if len(saves) > _PER_PAGE else None
    return render_template(
        "saves/index.html", title="Verlauf", saves=saves[:_PER_PAGE], older=older
    )


@blueprint.get("/<int:number>/")
def show(number: int) -> str:
    save = _save(number)
    versions = workspace().files.history.versions(number)
    return render_template("saves/show.html", title=save.label, save=save, versions=versions)


@blueprint.post("/<int:number>/rueckgaengig")
def undo(number: int) -> ResponseReturnValue:
    save = _save(number)
    try:
        announce_save(workspace().files.undo(number))
    except ConflictError as error:
        title = "Das lässt sich nicht mehr einzeln rückgängig machen"
        page = render_template("saves/conflict.html", title=title, save=save, error=error)
        return page, 409
    return redirect(url_for(".index"), 303)


def _save(number: int) -> Save:
    return workspace().files.history.get(number) or abort(404)
