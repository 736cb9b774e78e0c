"""The site with its drafts, as `serve` shows it.

Its pages hold what users wrote, so the browser is told to treat them as a foreign site. They then
send no cookie, and a key in their address lets them read the preview and nothing else.
"""

from urllib.parse import quote

from flask import Blueprint, redirect, url_for
from werkzeug import Response

from site_builder.preview.responses import file_response
from site_builder.workbench.current import access, workspace

blueprint = Blueprint("preview", __name__, url_prefix="/vorschau")

_SANDBOX = (
    "sandbox allow-scripts allow-downloads allow-popups allow-popups-to-escape-sandbox; "
    "default-src 'self' data:; style-src 'self' 'unsafe-inline'; form-action 'none'; "
)


def preview_url(path: str = "index.html") -> str:
    """Return the address of a page or PDF, given its path from `rendering.addresses`."""
    return url_for("preview.file", key=access().preview_key, path=path)


@blueprint.get("/")
def index() -> Response:
    return redirect(preview_url())


@blueprint.get("/<key>/<path:path>")
def file(key: str, path: str) -> Response:
    found = file_response(workspace().preview(), quote(f"/{path}"), lambda problems: None)
    if found.location:
        return redirect(preview_url(f"{path}/"))
    # A browser shows no PDF in a sandbox, and gives a PDF no rights anyway.
    sandbox = "" if found.content_type == "application/pdf" else _SANDBOX
    headers = {
        "Content-Security-Policy": f"{sandbox}frame-ancestors 'self'",
        "X-Frame-Options": "SAMEORIGIN",
        "Referrer-Policy": "no-referrer",
        # To a sandboxed page, its own fonts and styles are foreign.
        "Access-Control-Allow-Origin": "null",
        "Cross-Origin-Resource-Policy": "cross-origin",
    }
    return Response(found.body, found.status, headers, content_type=found.content_type)
