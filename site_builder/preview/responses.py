"""Answers a request with a file of the site, a redirect or an error page."""

import mimetypes
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from html import escape
from http import HTTPStatus
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote

from site_builder.language import current_language
from site_builder.model.file_names import is_ignored
from site_builder.model.problems import ContentError, Problem
from site_builder.preview.live_site import LiveSite, problems_of
from site_builder.preview.snapshot import Snapshot
from site_builder.publishing.ownership import is_plain_path
from site_builder.rendering.folders import BUILT_IN
from site_builder.rendering.theme import Theme

Report = Callable[[Iterable[Problem]], None]
# No address of a site has a tilde, so these cannot clash with one.
SCRIPT, VERSIONS = "/~preview/reload.js", "/~preview/versions"
_HTML = "text/html; charset=utf-8"
# Python's own table: the system's differs by machine, and on Windows often gets scripts wrong.
_TYPES = mimetypes.MimeTypes().types_map[True] | {
    **{".js": "text/javascript", ".mjs": "text/javascript", ".webp": "image/webp"},
    **{".woff2": "font/woff2", ".woff": "font/woff", ".ttf": "font/ttf", ".otf": "font/otf"},
    **{".xml": "application/xml", ".atom": "application/atom+xml"},
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


@dataclass(frozen=True)
class Response:
    status: HTTPStatus
    body: bytes = b""
    content_type: str = _HTML
    location: str = ""


def respond(site: LiveSite, address: str) -> Response:
    """Answer a URL's path. It is looked up among the site's paths, never on the disk."""
    if address == SCRIPT:
        script = Path(__file__).with_name("reload.js")
        return Response(HTTPStatus.OK, script.read_bytes(), _content_type(SCRIPT))
    snapshot = site.snapshot
    response = file_response(snapshot, address, site.report_once)
    if response.content_type != _HTML or response.location:
        return response
    failed = "" if response.status is HTTPStatus.OK else " data-failed"
    tag = f'<script src="{SCRIPT}" data-version="{snapshot.version}"{failed} defer></script>\n'
    return replace(response, body=_insert_after(response.body, rb"(?=</head>)|\Z", tag.encode()))


def file_response(snapshot: Snapshot, address: str, report: Report) -> Response:
    """Like `respond`, but without the script that reloads a page."""
    try:
        return _site_response(snapshot, address, report)
    except Exception as error:
        report(problems := problems_of(error))
        page = _built_in_page(snapshot, address, "preview-error.html", problems=problems)
        plain = "\n".join(map(str, problems))
        return Response(HTTPStatus.INTERNAL_SERVER_ERROR, page or _plain_page(plain))


def _site_response(snapshot: Snapshot, address: str, report: Report) -> Response:
    path = unquote(address).removeprefix("/") + ("index.html" if address.endswith("/") else "")
    if is_plain_path(path) and not is_ignored(path):
        if file := snapshot.file(path):
            body, content_type = file.data, _content_type(path)
            report(file.warnings)
            report(problem for problems in file.left_out.values() for problem in problems)
            if file.left_out and content_type == _HTML:
                note = _built_in_page(
                    snapshot, address, "preview-left-out.html", tariffs=file.left_out
                )
                body = _insert_after(body, rb"<main[^>]*>|\Z", note)
            return Response(HTTPStatus.OK, body, content_type)
        if snapshot.file(f"{path}/index.html"):
            return Response(HTTPStatus.FOUND, location=f"{address}/")
    page = _built_in_page(snapshot, address, "preview-missing.html")
    return Response(HTTPStatus.NOT_FOUND, page or _plain_page("Diese Seite gibt es nicht."))


def _content_type(path: str) -> str:
    kind = _TYPES.get(PurePosixPath(path).suffix.lower(), "application/octet-stream")
    return f"{kind}; charset=utf-8" if kind.startswith("text/") else kind


def _insert_after(page: bytes, after: bytes, addition: bytes) -> bytes:
    return re.sub(after, lambda match: match[0] + addition, page, count=1, flags=re.IGNORECASE)


@cache
def _built_in_theme() -> Theme:
    return Theme(BUILT_IN)


def _built_in_page(snapshot: Snapshot, address: str, template: str, **values: Any) -> bytes:
    """Render a page without the project's templates, as they may be what is broken."""
    with suppress(ContentError):
        context = replace(snapshot.context, theme=_built_in_theme())
        return context.html(
            address.removeprefix("/"), template, message_language=current_language(), **values
        )
    return b""


def _plain_page(text: str) -> bytes:
    """Return a page that needs no template, for when even a built-in one is broken."""
    return f"<!DOCTYPE html><title>Vorschau</title><pre>{escape(text)}</pre>".encode()
