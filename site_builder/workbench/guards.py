"""Decides who gets in, and tells the browser what a page may do."""

from flask import make_response, redirect, render_template, request
from werkzeug import Response

from site_builder.workbench.access import matches
from site_builder.workbench.current import access

_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Frame-Options": "DENY",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    # With "no-referrer", a browser would send `Origin: null` with our own forms.
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def check_request() -> Response | None:
    """Return the answer to a request that must not reach a screen."""
    host = request.headers.get("Host", "").lower()
    if host not in access().hosts:
        return _refusal()
    reading = request.method in ("GET", "HEAD")
    if reading and request.endpoint == "preview.file":
        key = (request.view_args or {}).get("key")
        return None if matches(key, access().preview_key) else _refusal()
    if reading and matches(request.args.get("token"), access().token):
        response = redirect(request.path if request.url_rule else "/", 303)
        response.set_cookie(access().cookie_name, access().cookie, httponly=True, samesite="Strict")
        return response
    if not matches(request.cookies.get(access().cookie_name), access().cookie):
        return _refusal()
    if not reading and request.headers.get("Origin") != f"http://{host}":
        return _refusal()
    return None


def add_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    return response


def _refusal() -> Response:
    response = make_response(render_template("forbidden.html"), 403)
    # The stylesheet is refused as well, so the page has its own.
    response.headers["Content-Security-Policy"] = f"{_POLICY}; style-src 'unsafe-inline'"
    return response
