"""Filling in the workbench's forms without a browser."""

from io import BytesIO

from tests.support.workbench import soup


def form_with(page, field):
    return page.select_one(f'main [name="{field}"]').find_parent("form")


def send(client, page, field, changes=()):
    """Send the form that has this field. `page` is an address or a response."""
    page = client.page(page) if isinstance(page, str) else soup(page)
    return client.submit(form_with(page, field), changes)


def confirm(client, response, changes=()):
    """Press the button under a review of index values."""
    button = soup(response).select_one("button[name=geprueft]")
    assert button, text(response)
    return client.submit(button.find_parent("form"), {"geprueft": button["value"], **dict(changes)})


def upload(data, name):
    return BytesIO(data if isinstance(data, bytes) else data.encode()), name


def text(response):
    return " ".join(soup(response).main.get_text(" ").split())
