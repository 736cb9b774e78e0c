"""previous(X) goes on from the released figure, wherever prices are computed."""

import shutil

import pytest

from tests.support.archives import build_on, data, withdraw
from tests.support.projects import run, write_project
from tests.support.releases import edit, findings, release

TARIFF, INDEX = "content/tariffs/kette.yaml", "content/indices/lohn.yaml"
FIRST, SECOND = "2025-01-01", "2026-01-01"
# By hand: 200.00 × 110/100 = 220.00 is released. The index for 2024 is then revised to 115, which
# would give 230.00. With 120 for 2025, the chain gives 220.00 × 1.2 = 264.00, and not 276.00.
FILES = {
    "tariffs/kette.yaml": f"""
        name: Kette
        from: 2024-01-01
        prices:
          GP:
            unit: EUR/a
            net: 200.00
            changes:
              {FIRST}:
                adjusts: [01-01]
                formula: previous(GP) * L/100
                symbols: {{L: {{index: lohn, mean: previous year}}}}
        sheets:
          {FIRST}:
          {SECOND}: {{expect: {{GP: {{net: 264.00}}}}}}
    """,
    "indices/lohn.yaml": "values:\n  2023: 100\n  2024: 110\n  2025: 120\n",
}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = write_project(tmp_path_factory.mktemp("chain"), FILES)
    release(folder, FIRST, tariff="kette")
    edit(folder, INDEX, "110", "115")
    return folder


@pytest.fixture
def chain(original, tmp_path):
    return shutil.copytree(original, tmp_path / "p")


def net(folder, day=SECOND):
    return run(folder, "prices", "kette", "--on", day, "--json").json["prices"][0]["net"]


def without_expectation(folder):
    edit(folder, TARIFF, "{expect: {GP: {net: 264.00}}}", "")


def test_every_command(chain):
    assert net(chain) == "264.00"
    for option in ("--on", "--sheet"):
        assert (
            run(chain, "cost", "kette", option, SECOND, "--kwh", 1, "--json").json["net"]
            == "264.00"
        )
    assert "220,00" in run(chain, "explain", "kette", "GP", "--on", SECOND).out
    assert findings(chain, "expect-mismatch") == []
    build_on(chain, SECOND)
    assert data(chain, "kette")["prices"][0]["net"] == "264.00"
    (chain / "new.csv").write_text("Jahr;Wert\n2023;100\n2024;115\n2025;125\n", "utf-8")
    imported = run(chain, "index", "import", chain / "new.csv", "--into", "lohn", "--dry-run")
    assert "264.00 -> 275.00" in imported.out, imported.err
    assert "264,00" in release(chain, SECOND, tariff="kette").out


def test_a_draft_and_its_review(chain):
    edit(chain, TARIFF, "{expect", "{draft: true, expect")
    build_on(chain, FIRST, "--drafts")
    review = (chain / f"preview/kette/{SECOND}/review.html").read_text("utf-8")
    assert "264,00" in review and "276" not in review


def test_a_correction_and_a_withdrawal_reach_a_cached_build(chain):
    without_expectation(chain)

    def published():
        build_on(chain, SECOND)
        return data(chain, "kette")["prices"][0]["net"]

    assert published() == "264.00"
    release(chain, FIRST, "--correct", "Index berichtigt.", tariff="kette")
    edit(chain, INDEX, "115", "105")
    assert published() == net(chain) == "276.00"
    withdraw(chain, FIRST, tariff="kette")
    assert published() == net(chain) == "252.00"


def test_the_values_behind_the_release_are_no_longer_needed(chain):
    edit(chain, INDEX, "  2024: 115\n", "")
    assert net(chain) == "264.00"


def test_a_price_that_changed_after_the_release_is_the_one_that_was_paid(chain):
    later = "      2025-07-01: {net: 100}\n      2026-01-01: {formula: previous(GP) * L/100}\n"
    edit(chain, TARIFF, "sheets:", later + "sheets:")
    assert net(chain) == "120.00"


def test_an_adjustment_without_a_release_lies_between(chain):
    edit(chain, INDEX, "2025: 120", "2025: 120\n  2026: 150")
    assert net(chain, "2027-01-01") == "396.00"


def test_the_previous_index_value_is_the_released_one_too(chain):
    edit(chain, TARIFF, "L/100", "L/previous(L)")
    assert net(chain) == "240.00"  # 220.00 × 120/110, and not × 120/115
    edit(chain, INDEX, "values:", "base: 2021\nvalues:")
    assert net(chain) == "229.57"  # 110 is not on this base, so 220.00 × 120/115


def test_a_correction_does_not_build_on_the_version_that_it_replaces(tmp_path):
    folder = write_project(tmp_path, FILES)
    edit(
        folder,
        TARIFF,
        f"  {FIRST}:\n  {SECOND}: {{expect: {{GP: {{net: 264.00}}}}}}",
        f"  {FIRST}: {{until: 2026-12-31}}",
    )
    release(folder, FIRST, tariff="kette")
    edit(folder, INDEX, "110", "115")
    assert "276,00" in release(folder, FIRST, "--correct", "Index berichtigt.", tariff="kette").out
