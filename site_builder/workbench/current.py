"""What the current request works on."""

from flask import current_app, g

from site_builder.services.publishing import PublicSite
from site_builder.services.workspace import ProjectState, Workspace
from site_builder.workbench.access import Access


def workspace() -> Workspace:
    found: Workspace = current_app.extensions["workspace"]
    return found


def public_site() -> PublicSite:
    found: PublicSite = current_app.extensions["public_site"]
    return found


def access() -> Access:
    found: Access = current_app.extensions["access"]
    return found


def state() -> ProjectState:
    """Return the project, loaded once for the request. After a save, use `workspace().load()`."""
    if "state" not in g:
        g.state = workspace().load()
    found: ProjectState = g.state
    return found
