"""Built sites and ways to read them, and a project that is as awkward as content can be."""

from datetime import date, timedelta
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup

from tests.support.certificates import identity
from tests.support.projects import run, write_project
from tests.support.releases import APRIL, GAS, HEAT, TARIFF, edit, release, sample_project

NAME = 'Wärme <Nord> & "Süd" {{ 7*7 }}'
LONG = "Fernwärmeversorgungsanlagenbereitstellungsentgeltberechnungsgrundlage"


def built(project, *options, out=None):
    out = out or project / "public"
    outcome = run(project, "build", "--no-pdf", "--jobs", 1, "--out", out, *options)
    assert outcome.status == 0, outcome.err
    return out


def parsed(path, all_days=False):
    """Read a page, given as its file or its folder, by default without the parts for later days."""
    file = path / "index.html" if path.is_dir() else path
    page = BeautifulSoup(file.read_text("utf-8"), "html.parser")
    for later in () if all_days else page.select("[data-from][hidden], [data-shown-with][hidden]"):
        later.extract()
    return page


def words(element):
    return " ".join(element.get_text(" ").split())


def rows(element):
    return [[words(cell) for cell in row.select("th, td")] for row in element.select("tbody tr")]


def pages(site):
    """Return all HTML pages, without the fragments."""
    return sorted(path for path in site.rglob("*.html") if path.name != "fragment.html")


def files_holding(site, text):
    files = (path for path in site.rglob("*") if path.is_file())
    return [
        path.relative_to(site).as_posix() for path in files if text.encode() in path.read_bytes()
    ]


def dead_links(site):
    """Return the links that are dead, or that work only under one address or on a server."""
    documents = {path: parsed(path, all_days=True) for path in pages(site)}
    ids = {
        path: {element["id"] for element in page.select("[id]")} for path, page in documents.items()
    }
    dead = []
    for path, page in documents.items():
        for element in page.select("[href], [src]"):
            address = element.get("href", element.get("src"))
            parts = urlsplit(address)
            if parts.scheme:
                continue
            target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
            found = target.is_file() and target.is_relative_to(site)
            if not found or (parts.fragment and parts.fragment not in ids.get(target, ())):
                dead.append(f"{path.relative_to(site)}: {address}")
    return dead


def daily_quotes(first, count, indent="  "):
    """Make daily quotes that count up from 30.0007, so that each is unique."""
    days = (first + timedelta(n) for n in range(count))
    return "".join(f"{indent}{day}: {30 + n % 40}.{n:03}7\n" for n, day in enumerate(days))


def corrected_project(folder):
    """Make a project with a release and a signed correction, whose source files are deleted."""
    project = sample_project(folder)
    edit(project, "content/site.yaml", "publisher", "base_url: https://example.org/\npublisher")
    release(project, APRIL)
    edit(project, HEAT, "109.0", "113.0")
    key = identity().key_file(folder.parent)
    release(project, APRIL, "--correct", "Januarwert <falsch>", "--key", key)
    for file in (TARIFF, HEAT, GAS):
        (project / file).unlink()
    return project


def awkward_project(folder):
    """Write markup in names, long words, 40 variants, ten terms and 2,000 quotes."""
    name = f"'{NAME} {LONG}'"
    terms = " + ".join(f"0.1 * X{n}/X{n}_0" for n in range(10))
    symbols = "".join(
        f"      X{n}: {{index: x, mean: -{n + 3}..-1, name: {name}, role: fuel}}\n"
        f"      X{n}_0: 101.2345\n"
        for n in range(10)
    )
    variants = "".join(
        f"      v{n}: {{name: '{NAME} {LONG} {n}', net: {n + 1}2345.67}}\n" for n in range(40)
    )
    months = "".join(
        f"  {2022 + n // 12}-{n % 12 + 1:02}: {100 + n * n % 17}.4\n" for n in range(36)
    )
    tariff = f"""name: {name}
title: {name}
layout: sheet
notice: {name}
description: {name}
clause: {name}
places: [{name}, München]
network: {{losses_mwh: 1234567, primary_energy_factor: 0.00, renewable_percent: 0}}
prices:
  AP:
    name: {name}
    description: {name}
    unit: EUR/MWh
    adjusts: [01-01, 07-01]
    formula: AP_0 * ({terms}) + Q / (X0 + X1 + X2 + X3 + X4 + X5 + X6 + X7 + X8 + X9)
    symbols:
      AP_0: {{value: 91.23, show: {LONG}}}
      Q: {{index: quotes, mean: -60..-1}}
{symbols}
  MP:
    name: {name}
    unit: EUR/a
    variants:
{variants}
  FP:
    name: {name}
    unit: EUR/a
    net: 123456.78
    changes: {{2024-09-01: {{net: 234567.89}}}}
  XP: {{name: {name}, unit: {name}, net: 5.00}}
sheets: {{2024-01-01: , 2024-07-01: , 2025-01-01: }}
"""
    source = f"source: {{publisher: {name}, table: {name}, url: 'https://example.org/{LONG}'}}\n"
    small = "prices: {AP: {unit: ct/kWh, net: 9.00}}\nsheets: {2024-01-01: }\n"
    files = {
        "site.yaml": f"publisher: {{name: {name}, street: {name}, email: {'w' * 50}@example.org}}\n"
        f"title: {name}\nnotice: {name}\ncolour: '#ffd400'\nas_of: 2024-10-15\n",
        "tariffs/t.yaml": tariff,
        "indices/x.yaml": f"name: {name}\nbase: 2020\n{source}values:\n{months}",
        "indices/quotes.yaml": f"name: {name}\nvalues:\n{daily_quotes(date(2019, 1, 1), 2192)}",
        "pages/agb.md": f"# {NAME} {LONG}\n\n| {LONG} | b |\n|---|---|\n| {NAME} | {LONG} |\n",
        **{
            f"tariffs/n{n}.yaml": f"name: Netz {n}\nplaces: [Ort {n}]\n{small}"
            for n in range(5, 12)
        },
    }
    return write_project(folder, files)
