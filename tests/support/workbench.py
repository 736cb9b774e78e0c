"""The workbench under test: through Flask's test client, or on a real port in Chromium."""

from contextlib import contextmanager

from bs4 import BeautifulSoup
from flask.testing import FlaskClient

from site_builder.services.workspace import Workspace
from site_builder.workbench.access import Access
from site_builder.workbench.app import create_app
from site_builder.workbench.server import running
from tests.support.node_tools import axe_script


class Client(FlaskClient):
    def page(self, address):
        """Get a page that must exist, as BeautifulSoup."""
        response = self.get(address, follow_redirects=True)
        assert response.status_code == 200, response.text
        return soup(response)

    def submit(self, form, changes=(), address=None):
        """Send a <form> from `page` as a browser would, with `changes` typed in, and follow on."""
        data = {**form_values(form), **dict(changes)}
        data = {name: value for name, value in data.items() if value is not None}
        return self.post(address or form["action"], data=data, follow_redirects=True)


def client_for(folder, today=None, let_in=True):
    """Start a workbench on the folder. A second call is like a restart."""
    access = Access(8123)
    app = create_app(Workspace(folder, today), access)
    app.config.update(TESTING=True, SERVER_NAME=f"127.0.0.1:{access.port}")
    app.test_client_class = Client
    client = app.test_client()
    client.access = access
    if let_in:
        client.get(f"/?token={access.token}")
        client.environ_base["HTTP_ORIGIN"] = access.origin
    return client


def soup(response):
    return BeautifulSoup(response.text, "html.parser")


def form_values(form):
    values = {}
    for field in form.select("input[name], textarea[name], select[name]"):
        if field.name == "textarea":
            values[field["name"]] = field.text.removeprefix("\n").replace("\n", "\r\n")
        elif field.name == "select":
            chosen = field.select_one("[selected]") or field.option
            values[field["name"]] = chosen["value"]
        elif field.get("type") not in ("checkbox", "radio", "file") or field.has_attr("checked"):
            values[field["name"]] = field.get("value", "")
    return values


@contextmanager
def browser_page(browser, folder, today=None, width=1280):
    """Yield a page that has been let in. Its addresses may be relative. Script errors fail."""
    with running(folder, today=today) as access:
        size = {"width": width, "height": 900}
        context = browser.new_context(base_url=access.origin, viewport=size, locale="de-DE")
        context.set_default_timeout(20_000)
        page, errors = context.new_page(), []
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.goto(access.start_address)
        try:
            yield page
        finally:
            context.close()
        assert errors == []


def accessibility_faults(page):
    """List what axe-core finds, and whether the page is wider than the window."""
    page.evaluate(axe_script().read_text("utf-8"))
    found = page.evaluate("axe.run({iframes: false})")["violations"]
    faults = [f"{rule['id']}: {node['html']}" for rule in found for node in rule["nodes"]]
    too_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return faults + ["the page scrolls sideways"] * too_wide
