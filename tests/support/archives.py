"""A tariff with fixed prices, to release, change, withdraw and rename."""

import json
from xml.etree import ElementTree

from tests.support.projects import SITE, run, write_project
from tests.support.releases import release
from tests.support.site import parsed, words

FILE = "content/tariffs/west.yaml"
MARCH, JULY = "2025-03-01", "2025-07-01"
# With 19 % VAT, 8.00 is 9.52 and 9.00 is 10.71.
TARIFF = f"""name: Netz West
prices:
  AP:
    name: Arbeitspreis
    unit: ct/kWh
    net: 8.00
sheets:
  {MARCH}:
"""


def released_project(folder):
    site = SITE + "base_url: https://example.org/\n"
    write_project(folder, {"site.yaml": site, "tariffs/west.yaml": TARIFF})
    release(folder, MARCH, tariff="west")
    return folder


def raise_price(folder, sheet=None, net="9.00", file=FILE):
    """From July. `sheet` is the text of that day's entry, if there is to be one."""
    text = (folder / file).read_text("utf-8")
    text = text.replace("net: 8.00", f"net: 8.00\n    changes: {{{JULY}: {{net: {net}}}}}")
    (folder / file).write_text(
        text + (f"  {JULY}: {sheet}\n" if sheet is not None else ""), "utf-8"
    )


def withdraw(folder, stand, reason="Falscher Stichtag <b>.", tariff="west"):
    outcome = run(folder, "withdraw", tariff, stand, "--reason", reason, "--yes")
    assert outcome.status == 0, outcome.err
    return outcome


def build_on(folder, today, *options):
    outcome = run(folder, "build", "--no-pdf", "--jobs", 1, "--today", today, *options)
    assert outcome.status == 0, outcome.err
    return outcome


def text(folder, address=""):
    return words(parsed(folder / "public" / address))


def data(folder, address):
    return json.loads((folder / "public" / address / "prices.json").read_text("utf-8"))


def feed(folder, address="west"):
    """The id, title and summary of each entry, newest first."""
    entries = ElementTree.parse(folder / "public" / address / "feed.xml").iterfind("{*}entry")
    names = ("id", "title", "summary")
    return [{n: " ".join(entry.findtext(f"{{*}}{n}").split()) for n in names} for entry in entries]
