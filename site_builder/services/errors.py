"""Errors that a front end may want to show apart from faulty content."""

from site_builder.model.problems import NOWHERE, ContentError, Problem


class RequestError(ContentError):
    """The arguments of a service are wrong, whatever the project holds."""


def bad_request(message: str, cure: str = "", needs: str = "") -> RequestError:
    return RequestError([Problem(NOWHERE, message, cure, needs=needs)])
