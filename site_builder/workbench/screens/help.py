"""The help, which shows the Handbuch. Its pages keep their file names, so that its links work."""

import re

from flask import Blueprint, abort, render_template, send_from_directory
from flask.typing import ResponseReturnValue
from markdown import markdown
from markupsafe import Markup
from werkzeug.security import safe_join

from site_builder.services.shipped import HANDBOOK

blueprint = Blueprint("help", __name__, url_prefix="/hilfe")

_FIRST_PAGE = "README.md"
_TITLE = re.compile(r"\s*# (.+)")
# The rest of the manual is not shipped.
_LINK_OUT_OF_HANDBOOK = re.compile(r'<a href="\.\./[^"]*">(.*?)</a>', re.S)


@blueprint.get("/")
def index() -> ResponseReturnValue:
    return page(_FIRST_PAGE)


@blueprint.get("/<path:name>")
def page(name: str) -> ResponseReturnValue:
    if not name.endswith(".md"):
        return send_from_directory(HANDBOOK, name)
    if not safe_join(str(HANDBOOK), name) or not (HANDBOOK / name).is_file():
        abort(404)
    text = (HANDBOOK / name).read_text("utf-8")
    title = _TITLE.match(text)
    html = markdown(
        text[title.end() :] if title else text,
        extensions=["tables", "fenced_code", "sane_lists", "toc"],
        extension_configs={"toc": {"slugify": _anchor}},
    )
    return render_template(
        "help/page.html",
        title=title[1] if title else "Hilfe",
        html=Markup(_LINK_OUT_OF_HANDBOOK.sub(r"\1", html)),
        is_first=name == _FIRST_PAGE,
    )


def _anchor(heading: str, separator: str) -> str:
    """Name a heading as GitHub does, umlauts included, so that one link works in both places."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", separator)
