"""What the site says when several ways of stating a price meet in one tariff."""

import pytest

from tests.support.projects import edit, write_project
from tests.support.releases import APRIL, TARIFF, release, sample_project
from tests.support.site import built, parsed, rows, words

WORK = "  AP: {name: Arbeitspreis, unit: ct/kWh, net: 10.00}\n"
GROSS = "  AP: {name: Arbeitspreis, unit: ct/kWh, gross: 20.00}\n"
DISCOUNT = '  R: {name: Rabatt, unit: "%", net: -10, of: [AP]}\n'


def site_of(folder, prices, sheets="{2025-01-01: }", today="2025-02-01"):
    write_project(folder, {"tariffs/t.yaml": f"name: T\nsheets: {sheets}\nprices:\n{prices}"})
    return built(folder, "--today", today)


@pytest.mark.parametrize(
    ("prices", "vat"),
    [
        (GROSS + DISCOUNT, None),
        # VAT rises from 7 to 19 % on 10.00 less 10 %: 9.00 × 0.12.
        (
            GROSS + "  U: {unit: ct/kWh, net: 10.00}\n" + DISCOUNT.replace("[AP]", "[AP, U]"),
            "+1,08",
        ),
        (GROSS + "  R: {name: Rabatt, unit: ct/kWh, gross: -2.00}\n", None),
    ],
)
def test_new_vat_does_not_shrink_a_discount_on_an_agreed_gross_price(tmp_path, prices, vat):
    site = site_of(tmp_path, prices, "{2024-01-01: , 2024-04-01: }")
    account = parsed(site / "t/2024-04-01").select_one("#aenderung table")
    gross = {row[0]: row[-1] for row in rows(account)}
    assert gross["Rabatt"] == "0,00" and gross.get("Umsatzsteuer") == vat


def test_a_total_for_part_of_a_sheet_names_its_period(tmp_path):
    levy = "  U: {name: Umlage, unit: ct/kWh, net: 1.00, until: 2025-06-30}\n"
    site = site_of(tmp_path, WORK + levy, "{2025-01-01: {until: 2025-12-31}}")
    table = rows(parsed(site / "t/2025-01-01").select_one("#preise"))
    assert ["Januar bis Juni 2025", "11,00", "13,09", "ct/kWh"] in table


def test_the_start_page_says_which_percentage_the_total_includes(tmp_path):
    base = '  GP: {unit: EUR/a, net: 100}\n  Z: {name: Zuschlag, unit: "%", net: 5, of: [GP]}\n'
    page = parsed(site_of(tmp_path, WORK + DISCOUNT + base))
    included = [words(name) for name in page.select("dt") if "schon berücksichtigt" in words(name)]
    assert [name.split()[0] for name in included] == ["Rabatt"]


def test_a_gross_price_that_stays_is_not_announced_as_new(tmp_path):
    zones = "{a: {up_to: 10 kW, unit: EUR/a, gross: 357.00}, b: {net: 20.00}}"
    base = f"  GP: {{unit: EUR/kW/a, banding: zones, variants: {zones}}}\n"
    site = site_of(tmp_path, WORK + base, "{2024-01-01: }", "2024-02-01")
    board = words(parsed(site / "t").select_one("#preise"))
    assert "ab 01.04.2024: 23,80" in board and ": 357,00" not in board


def test_several_left_out_prices_take_the_plural(tmp_path):
    prices = "".join(f"  {name}: {{unit: €/kW, net: 2}}\n" for name in "AB")
    assert "„A“ und „B“ fehlen würden." in words(parsed(site_of(tmp_path, WORK + prices) / "t"))


def test_a_deleted_tariff_does_not_seem_to_have_ended_on_its_first_day(tmp_path):
    release(sample_project(tmp_path), APRIL, "--pdf-engine", "typst")
    (tmp_path / TARIFF).unlink()
    site = built(tmp_path, "--today", "2024-07-01")
    assert [words(parsed(page).select_one(".validity")) for page in (site, site / "nord")] == [
        "Nicht mehr gültig Preise vom 01.04.2024",
        "Nicht mehr gültig Preise vom 1. April 2024",
    ]


@pytest.mark.parametrize("released", [False, True])
def test_the_tariff_page_follows_todays_postponements(tmp_path, released):
    def board():
        site = built(tmp_path, "--today", "2024-09-01")
        return words(parsed(site / "nord").select_one("#preise"))

    tariff = sample_project(tmp_path) / TARIFF
    edit(tariff, "  2024-10-01: {draft: true}\n", "")
    edit(tariff, "prices:", "postponed: {2024-10-01: never}\nprices:")
    if released:
        release(tmp_path, APRIL, "--pdf-engine", "typst")
    assert "Arbeitspreis: Die zum 1. Oktober 2024 vorgesehene Anpassung entfällt." in board()
    edit(tariff, "never", "2024-12-01")
    assert "wird auf den 1. Dezember 2024 verschoben" in board()
    edit(tariff, "postponed: {2024-10-01: 2024-12-01}\n", "")
    assert "Anpassung" not in board()


def test_the_total_outside_a_season_names_its_months(tmp_path):
    levy = "  U: {unit: ct/kWh, net: 1.00}\n  W: {unit: ct/kWh, net: 2.00, season: 10..3}\n"
    board = words(parsed(site_of(tmp_path, WORK + levy) / "t").select_one("#preise"))
    assert "Oktober bis März 15,47" in board and "April bis September 13,09" in board


def test_vat_by_the_last_day_is_explained_wherever_the_rate_is_named(tmp_path):
    prices = WORK + "vat_for_period: last-day\n"
    site = site_of(tmp_path, prices, "{2023-07-01: {until: 2024-06-30}}", "2023-08-01")
    for page in ("t/2023-07-01", "t/index.html", "t/embed.html"):
        assert "Steuersatz seines letzten Tages" in words(parsed(site / page)), page
