"""Who gets in."""

import pytest

from site_builder.services.workspace import Workspace
from site_builder.workbench.access import Access
from site_builder.workbench.app import create_app
from tests.support.workbench import client_for

WRITE = "/verlauf/1/rueckgaengig"


@pytest.mark.parametrize(
    "address",
    [
        "/",
        "/?token=",
        "/?token=fälsch",
        "/tarife/",
        "/static/workbench.js",
        "/nichts",
        "/vorschau/",
    ],
)
def test_without_the_token_a_german_page_says_how_to_get_in(folder, address):
    response = client_for(folder, let_in=False).get(address)
    assert response.status_code == 403
    assert "So kommen Sie hinein" in response.text
    assert "Musterstadt" not in response.text
    assert "Set-Cookie" not in response.headers


def test_the_token_is_swapped_for_a_cookie_and_leaves_the_address(folder):
    client = client_for(folder, let_in=False)
    response = client.get(f"/?token={client.access.token}")
    cookie = response.headers["Set-Cookie"]
    assert response.location == "/"
    assert "HttpOnly" in cookie and "SameSite=Strict" in cookie
    assert client.access.token not in cookie
    assert client.get("/").status_code == 200


def test_two_workbenches_share_no_cookie_name(folder):
    names = set()
    for access in (Access(8001), Access(8002)):
        app = create_app(Workspace(folder), access)
        names |= {access.cookie_name, app.config["SESSION_COOKIE_NAME"]}
    assert len(names) == 4


@pytest.mark.parametrize("host", ["other.example:8123", "127.0.0.1:8124", "127.0.0.1"])
def test_another_host_is_refused_even_with_the_token(client, host):
    response = client.get(f"/?token={client.access.token}", headers={"Host": host})
    assert response.status_code == 403


@pytest.mark.parametrize(
    "origin", [None, "null", "http://127.0.0.1:8124", "http://127.0.0.1", "https://127.0.0.1:8123"]
)
def test_a_write_needs_our_origin_with_its_port(client, origin):
    assert client.post(WRITE).status_code != 403
    del client.environ_base["HTTP_ORIGIN"]
    assert client.post(WRITE, headers={"Origin": origin} if origin else {}).status_code == 403


@pytest.mark.parametrize("address", ["/", "/nichts"])
def test_no_page_may_be_framed(client, address):
    headers = client.get(address).headers
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
    assert headers["X-Frame-Options"] == "DENY"


def test_the_key_of_the_preview_opens_nothing_else(folder):
    client = client_for(folder, let_in=False)
    key = client.access.preview_key
    page = client.get(f"/vorschau/{key}/plus/")
    assert "105,84" in page.text
    assert page.headers["Content-Security-Policy"].startswith("sandbox ")
    assert "allow-same-origin" not in page.headers["Content-Security-Policy"]
    assert client.get(f"/vorschau/{key}x/plus/").status_code == 403
    assert client.get(f"/?token={key}").status_code == 403
    assert client.post(f"/vorschau/{key}/plus/").status_code == 403


def test_a_projects_templates_and_styles_do_not_reach_the_workbench(folder):
    for name in ("templates/layout.html", "static/workbench.css", "static/site.css"):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text("ersetzt")
    client = client_for(folder)
    for address in ("/", "/static/workbench.css", "/theme/site.css"):
        response = client.get(address)
        assert response.status_code == 200 and response.text != "ersetzt"
