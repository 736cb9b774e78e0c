"""Puts the workbench together."""

import secrets
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date
from io import BytesIO
from threading import Timer
from typing import IO, Any

from flask import Flask, Request, redirect, request, send_from_directory, url_for
from werkzeug import Response
from werkzeug.routing import BaseConverter, ValidationError

from site_builder import language
from site_builder.model.notation import NotationError, read_date
from site_builder.rendering.folders import BUILT_IN
from site_builder.services.publishing import PublicSite
from site_builder.services.workspace import Workspace
from site_builder.workbench import errors, guards, templating
from site_builder.workbench.access import Access
from site_builder.workbench.screens import BLUEPRINTS

UPLOAD_BYTES = 50_000_000
# The registry of Windows may call a script plain text, which a browser would then not run.
_TYPES = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml", "woff2": "font/woff2"}
_PAUSE_SECONDS = 1
_NEED_NO_PROJECT = ("setup", "help", "static", "theme")


class _Request(Request):
    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:
        """Keep uploads in memory, so that a key never reaches a temporary file."""
        return BytesIO()


class _Workbench(Flask):
    request_class = _Request

    def __call__(self, environ: Any, start_response: Any) -> Iterable[bytes]:
        with language.using(language.GERMAN):
            return super().__call__(environ, start_response)

    def send_static_file(self, filename: str) -> Response:  # type: ignore[override]
        return _static_file(str(self.static_folder), filename)


class _DayConverter(BaseConverter):
    regex = r"\d{4}-\d\d-\d\d"

    def to_python(self, value: str) -> date:
        try:
            return read_date(value)
        except NotationError:
            raise ValidationError from None


def create_app(workspace: Workspace, access: Access, start_command: Sequence[str] = ()) -> Flask:
    """Return the application. `start_command` is what a launcher would run."""
    workspace.files.recover()
    app = _Workbench(__name__)
    app.extensions.update(workspace=workspace, access=access, public_site=PublicSite(workspace))
    app.config.update(
        SECRET_KEY=secrets.token_bytes(32),
        SESSION_COOKIE_NAME=f"{access.cookie_name}-notices",
        SESSION_COOKIE_SAMESITE="Strict",
        MAX_CONTENT_LENGTH=UPLOAD_BYTES,
        MAX_FORM_MEMORY_SIZE=UPLOAD_BYTES,
        START_COMMAND=tuple(start_command),
        MAX_FORM_PARTS=20_000,
    )
    app.url_map.converters["day"] = _DayConverter
    app.before_request(guards.check_request)
    app.after_request(guards.add_headers)

    @app.before_request
    def offer_setup() -> Response | None:
        screen = (request.endpoint or "").partition(".")[0]
        if screen in _NEED_NO_PROJECT or workspace.has_project():
            return None
        return redirect(url_for("setup.index"), 303)

    @app.after_request
    def prepare_overview(response: Response) -> Response:
        """After a save, recompute the tariffs while the clerk reads the page that follows it."""
        if request.method == "POST" and response.status_code in (302, 303) and not app.testing:
            timer = Timer(_PAUSE_SECONDS, _compute_overview, [workspace])
            timer.daemon = True
            timer.start()
        return response

    @app.get("/theme/<path:filename>")
    def theme(filename: str) -> Response:
        """Serve the built-in fonts and styles of the site, never a project's own."""
        return _static_file(str(BUILT_IN / "static"), filename)

    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
    templating.set_up(app)
    errors.set_up(app)
    return app


def _compute_overview(workspace: Workspace) -> None:
    with suppress(Exception), language.using(language.GERMAN):  # the screen will report it
        workspace.overview()


def _static_file(folder: str, filename: str) -> Response:
    return send_from_directory(folder, filename, mimetype=_TYPES.get(filename.rpartition(".")[2]))
