"""What a year or a period costs."""

import pytest

YEAR = "--on 2025-01-01"
BANDS = """
    prices:
      GP:
        unit: EUR/kW/a
        banding: %s
        variants: {a: {up_to: 15 kW, net: 40}, b: {up_to: 50 kW, net: 30}}
"""
METERS = "prices: {MP: {unit: EUR/a, %s}}"
SIZES = "variants: {s: {up_to: 2.5 m3/h, net: 50}, l: {up_to: 10 m3/h, net: 90}}"


def lines(outcome):
    return [line["net"] for line in outcome.json["lines"]]


@pytest.mark.parametrize(
    ("banding", "kw", "expected"),
    [
        ("whole", "15", ["600.00"]),
        ("whole", "15,5", ["465.00"]),
        ("whole", "50", ["1500.00"]),
        ("zones", "15", ["600.00"]),
        ("zones", "15,5", ["600.00", "15.00"]),
        ("zones\n        minimum: 20 kW", "5", ["600.00", "150.00"]),
        ("whole\n        minimum: 20 kW", "5", ["600.00"]),
    ],
)
def test_band_edges(trial, banding, kw, expected):
    assert lines(trial(BANDS % banding).cost(f"{YEAR} --kwh 0 --kw {kw}")) == expected


def test_a_flat_zone_is_charged_in_full_once_reached(trial):
    made = trial((BANDS % "zones").replace("net: 30", "net: 25, unit: EUR/month"))
    assert lines(made.cost(f"{YEAR} --kwh 0 --kw 15")) == ["600.00"]
    assert lines(made.cost(f"{YEAR} --kwh 0 --kw 15,01")) == ["600.00", "300.00"]


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        (f"{YEAR} --kwh 1", 1, "Give it with --kw"),
        (f"{YEAR} --kwh 1 --kw 50,01", 1, "beyond the last band of GP"),
        (f"{YEAR} --kwh 1 --kw 1 --choose GP=b", 1, "bands apply by quantity"),
        (f"{YEAR} --kwh 1 --kw 1 --choose GPP", 1, "Did you mean 'GP'?"),
        ("--from 2023-12-31 --until 2024-12-31 --kwh 1 --kw 1", 1, "begins on 2024-01-01"),
        ("--on 2026-01-01 --kwh 1 --kw 1", 1, "ends on 2025-12-31"),
        (f"{YEAR} --kwh 27.000 --kw 1", 2, "Write 27000 for thousands"),
        (f"{YEAR} --kwh -1 --kw 1", 2, "negative"),
        ("--from 2025-01-01 --kwh 1", 2, "together with --until"),
        ("--from 2025-02-01 --until 2025-01-01 --kwh 1", 2, "before --from"),
    ],
)
def test_refusals(trial, options, status, words):
    outcome = trial(BANDS % "zones" + "    from: 2024-01-01\n    until: 2025-12-31").cost(options)
    assert (outcome.status, outcome.out) == (status, "")
    assert words in outcome.err


@pytest.mark.parametrize(
    "meters", [SIZES, f"banding: whole, {SIZES}", "variants: {l: {net: 90}, s: {net: 50}}"]
)
def test_the_smallest_meter_unless_one_is_chosen(trial, meters):
    made = trial(METERS % meters)
    assumed, chosen = made.cost(f"{YEAR} --kwh 0"), made.cost(f"{YEAR} --kwh 0 --choose MP=l")
    assert (lines(assumed), lines(chosen), chosen.err) == (["50.00"], ["90.00"], "")
    assert "the smallest is taken: s" in assumed.err


def test_optional_and_informing_prices(trial):
    made = trial("""
        prices:
          AP: {unit: ct/kWh, net: 10}
          SUM: {unit: ct/kWh, formula: AP, billed: false}
          BKZ: {unit: €/kW, net: 100, vat: reduced}
          FEE: {unit: EUR, net: 5, vat: none, changes: {2025-07-01: {net: 6}}}
          WW: {unit: EUR/m3, net: 8, changes: {2025-10-20: {net: 9}}}
    """)
    year = "--from 2025-01-01 --until 2025-12-31 --kwh 1000"
    assert lines(made.cost(year)) == ["100.00"]
    # 73 of 365 days are a fifth of the water.
    all_in = made.cost(f"{year} --kw 7 --m3 50 --choose BKZ --choose FEE")
    assert lines(all_in) == ["100.00", "700.00", "5.00", "320.00", "90.00"]
    assert all_in.json["vat_by_rate"] == {"19": "96.90", "7": "49.00", "0": "0.00"}


def test_a_billed_price_needs_a_quantity(trial):
    made = trial("prices: {P: {unit: EUR/Fuder/a, net: 4, billed: true}}")
    assert "no quantity for its unit" in made.cost(f"{YEAR} --kwh 0").err


def test_a_change_of_vat_splits_heat_by_season_and_the_rest_by_time(trial):
    made = trial("prices: {AP: {unit: ct/kWh, net: 10}, GP: {unit: EUR/a, net: 366}}")
    outcome = made.cost("--from 2024-01-01 --until 2024-12-31 --kwh 20000")
    assert lines(outcome) == ["900.00", "1100.00", "91.00", "275.00"]
    # 991 × 7 % + 1375 × 19 %
    totals = [outcome.json[key] for key in ("net", "vat", "gross", "gross_ct_per_kwh")]
    assert totals == ["2366.00", "330.62", "2696.62", "13.48"]


def test_a_tariffs_own_shares_and_part_months(trial):
    made = trial("""
        seasonal_shares: [3,1, 2,8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 4,1]
        prices: {AP: {unit: EUR/kWh, net: 1, changes: {2025-01-11: {net: 2}}}}
    """)
    assert lines(made.cost("--from 2025-01-01 --until 2025-02-28 --kwh 59")) == ["10.00", "98.00"]
    assert "no consumption" in made.cost("--from 2025-06-01 --until 2025-06-30 --kwh 1").err


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("unit: EUR/a", "1257.95"),  # 31/366 + 15/365
        ("unit: EUR/a, pro_rata: days/365", "1260.27"),
        ("unit: EUR/a, pro_rata: months", "1236.56"),  # (1 + 15/31)/12
        ("unit: EUR/month", "14838.71"),
    ],
)
def test_pro_rata(trial, keys, expected):
    made = trial(f"prices: {{GP: {{net: 10000, {keys}}}}}")
    outcome = made.cost("--from 2024-12-01 --until 2025-01-15 --kwh 0")
    assert (lines(outcome), outcome.json["gross_ct_per_kwh"]) == ([expected], None)


@pytest.mark.parametrize(
    ("banding", "kwh", "expected"),
    [
        ("whole", 4500, ["450.00"]),
        ("whole", 4501, ["225.05"]),
        ("zones", 5000, ["450.00", "25.00"]),
    ],
)
def test_limits_shrink_with_the_seasonal_share(trial, banding, kwh, expected):
    variants = "variants: {a: {up_to: 10 MWh, net: 10}, b: {net: 5}}"
    made = trial(f"prices: {{AP: {{unit: ct/kWh, banding: {banding}, {variants}}}}}")
    assert lines(made.cost(f"--from 2025-01-01 --until 2025-03-31 --kwh {kwh}")) == expected


def test_seasons_in_part_of_a_year(trial):
    variants = "variants: {w: {season: 10..3, net: 10}, s: {season: 4..9, net: 5}}"
    made = trial(f"prices: {{AP: {{unit: ct/kWh, {variants}}}}}")
    assert lines(made.cost("--from 2025-03-01 --until 2025-04-30 --kwh 2100")) == [
        "130.00",
        "40.00",
    ]
    assert lines(made.cost("--from 2025-01-01 --until 2025-01-31 --kwh 100")) == ["10.00"]


@pytest.mark.parametrize(
    ("until", "expected"), [("2024-12-31", ["450.00", "1100.00"]), ("2024-06-30", ["1000.00"])]
)
def test_a_sheet_is_one_year_at_its_own_vat(trial, until, expected):
    made = trial(
        "prices: {AP: {unit: ct/kWh, net: 10, changes: {2024-04-01: {net: 20}}}}\n"
        f"sheets: {{2024-01-01: {{until: {until}, vat: 19}}}}"
    )
    outcome = made.cost("--sheet 2024-01-01 --kwh 10000")
    assert (lines(outcome), list(outcome.json["vat_by_rate"])) == (expected, ["19"])
