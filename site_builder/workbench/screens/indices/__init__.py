"""The screen Indexwerte."""

from flask import Blueprint
from flask.typing import RouteCallable

from site_builder.workbench.screens.indices import description, imports, values

blueprint = Blueprint("indices", __name__, url_prefix="/indexwerte")

_PAGES: dict[str, RouteCallable] = {
    "/": imports.index,
    "/einlesen/<key>": imports.review_download,
    "/neu": description.new,
    "/index/<index_id>/": values.show,
    "/index/<index_id>/wert": values.change,
    "/index/<index_id>/angaben": description.edit,
}
for _rule, _view in _PAGES.items():
    blueprint.add_url_rule(_rule, view_func=_view, methods=["GET", "POST"])
blueprint.add_url_rule("/index/<index_id>/gilt-noch", view_func=values.confirm, methods=["POST"])
