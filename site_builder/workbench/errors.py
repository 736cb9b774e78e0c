"""German pages for whatever a screen does not handle itself."""

from collections.abc import Sequence

from flask import Flask, current_app, render_template
from werkzeug.exceptions import HTTPException

from site_builder.model.problems import ContentError, Problem
from site_builder.services.saving import ConflictError, ForbiddenFileError
from site_builder.workbench.forms import problem_of

Page = tuple[str, int]


def set_up(app: Flask) -> None:
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(ContentError, _content_error)
    app.register_error_handler(OSError, _system_error)
    app.register_error_handler(Exception, _own_error)


def _page(status: int, title: str, text: str = "", problems: Sequence[Problem] = ()) -> Page:
    return render_template("error.html", title=title, text=text, problems=problems), status


def _http_error(error: HTTPException) -> Page:
    if error.code == 404:
        text = "Vielleicht wurde der Eintrag inzwischen umbenannt oder gelöscht."
        return _page(404, "Diese Seite gibt es nicht", text)
    if error.code == 413:
        megabytes = current_app.config["MAX_CONTENT_LENGTH"] // 1_000_000
        text = f"Die Werkbank nimmt höchstens {megabytes} MB an. Es wurde nichts gespeichert."
        return _page(413, "Die Datei ist zu groß", text)
    text = "Es wurde nichts gespeichert. Bitte öffnen Sie die Seite noch einmal über das Menü."
    return _page(error.code or 400, "Diese Anfrage ist so nicht möglich", text)


def _content_error(error: ContentError) -> Page:
    if isinstance(error, ForbiddenFileError):
        return _page(404, "Diese Datei lässt sich hier nicht öffnen", problems=error.problems)
    status = 409 if isinstance(error, ConflictError) else 422
    return _page(status, "Das geht so noch nicht", problems=error.problems)


def _system_error(error: OSError) -> Page:
    return _page(500, "Eine Datei ist nicht zugänglich", problems=[problem_of(error)])


def _own_error(error: Exception) -> Page:
    if current_app.testing:
        raise error
    current_app.logger.error("The workbench has failed.", exc_info=error)
    text = (
        "Das ist ein Fehler des Programms, nicht Ihrer. Was Sie gespeichert haben, bleibt "
        "erhalten. Bitte melden Sie den Fehler mit dem Text aus dem Startfenster der Werkbank."
    )
    return _page(500, "Etwas ist schiefgegangen", text)
