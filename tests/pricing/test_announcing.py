"""A change that belongs to a draft stays off the sheets before it."""

import pytest

from site_builder.releasing.attachment import attached_calculation
from tests.support.archives import build_on, data, text, withdraw
from tests.support.projects import SITE, write_project
from tests.support.releases import findings, release
from tests.support.site import files_holding

FIRST, DRAFT = "2024-05-01", "2024-11-01"
SECRETS = ("437,13", "437.13", "520,18", "520.18", "43713")  # net and gross


def project(folder, day=DRAFT, change="", first="", later="{draft: true}", site=""):
    tariff = f"""
        name: Netz
        prices:
          AP: {{unit: ct/kWh, net: 9.00}}
          GP: {{unit: EUR/a, net: 400.00, changes: {{{day}: {{net: 437.13, {change}}}}}}}
        sheets: {{{FIRST}: {first}, {DRAFT}: {later}}}
    """
    return write_project(folder, {"site.yaml": SITE + site, "tariffs/t.yaml": tariff})


def leaks(folder):
    build_on(folder, "2024-06-01")
    return [file for secret in SECRETS for file in files_holding(folder / "public", secret)]


@pytest.mark.parametrize(
    ("settings", "until", "is_finding"),
    [
        ({}, "2024-10-31", True),
        ({"day": "2024-12-01"}, "2024-11-30", True),
        ({"first": "{until: 2025-04-30}"}, "2024-10-31", True),
        ({"change": "announce: false"}, "2024-10-31", False),
        ({"day": "2024-08-01", "change": "announce: false"}, "2024-07-31", False),
    ],
)
def test_held_back(tmp_path, settings, until, is_finding):
    folder = project(tmp_path, **settings)
    assert leaks(folder) == [] and data(folder, f"t/{FIRST}")["valid_until"] == until
    found = findings(folder, "change-held-back")
    assert len(found) == is_finding and all(f["line"] == 4 and DRAFT in f["message"] for f in found)


@pytest.mark.parametrize(
    "settings", [{"change": "announce: true"}, {"day": "2024-10-31"}, {"later": ""}]
)
def test_announced(tmp_path, settings):
    folder = project(tmp_path, **settings)
    assert f"t/{FIRST}/index.html" in leaks(folder) and findings(folder, "change-held-back") == []


def test_announce_speaks_for_its_own_change_only(tmp_path):
    changes = "2024-06-01: {net: 410.00, announce: true}, 2024-11-01"
    folder = project(tmp_path, day=changes, first="{until: 2025-04-30}")
    assert leaks(folder) == [] and "410,00" in text(folder, f"t/{FIRST}")


@pytest.mark.parametrize("first", ["", "{until: 2025-04-30}"])
def test_a_release_holds_it_back_from_pdf_and_attachment(tmp_path, first):
    folder = project(tmp_path, first=first, later="", site="released_only: true\n")
    assert "change-held-back" in release(folder, FIRST, tariff="t").err
    pdf = (folder / f"content/releases/t/{FIRST}/v1/sheet.pdf").read_bytes()
    assert [str(v.net) for v in attached_calculation(pdf).figures.all_values()] == [
        "9.00",
        "400.00",
    ]
    assert leaks(folder) == [] and not list((folder / "public").rglob("*.yaml"))
    assert findings(folder, "release-input-changed") == []


def test_a_release_is_no_draft_and_a_withdrawn_sheet_is_one(tmp_path):
    folder = project(tmp_path)
    release(folder, DRAFT, tariff="t")
    assert f"t/{FIRST}/index.html" in leaks(folder)
    withdraw(folder, DRAFT, tariff="t")
    assert f"t/{FIRST}/index.html" not in leaks(folder)
