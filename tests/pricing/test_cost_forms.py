"""Units, steps, percentages and replacing prices on a bill. Figures are worked out by hand."""

import pytest

from tests.support.projects import run

YEAR = "--on 2025-01-01"
PERIOD = "--from 2025-01-01 --until 2025-12-31"


def lines(outcome):
    return [(line["id"], line["net"]) for line in outcome.json["lines"]]


@pytest.mark.parametrize(
    ("unit", "net"),
    [
        ("EUR/GJ", "432.00"),  # 10 000 kWh are 36 GJ
        ("€ je Gigajoule", "432.00"),
        ("EUR/m2/a", "1026.00"),
        ("€/m²a", "1026.00"),
        ("Euro je qm Wohnfläche und Jahr", "1026.00"),
        ("€/(m²·Monat)", "12312.00"),
        ("ct/m² mtl.", "123.12"),
        ("€/WE/Jahr", "36.00"),
        ("EUR pro Wohnung p. a.", "36.00"),
        ("€ je Wohneinheit monatlich", "432.00"),
        ("€/kW Anschlussleistung p.a.", "147.60"),
        ("EUR/100 l/h/a", "51.60"),
        ("€ je angefangene 10 kW und Jahr", "24.00"),
        ("€ je angefangenes kW und Monat", "1872.00"),
    ],
)
def test_usual_spellings_are_billed(trial, unit, net):
    made = trial(f"prices: {{P: {{unit: '{unit}', net: 12.00}}}}")
    outcome = made.cost(f"{YEAR} --kwh 10000 --kw 12,3 --flow 430 --m2 85,5 --dwellings 3")
    assert (outcome.json["net"], outcome.json["notes"]) == (net, [])


@pytest.mark.parametrize(("unit", "flag"), [("EUR/m2/a", "--m2"), ("EUR/WE/a", "--dwellings")])
def test_a_missing_quantity_is_asked_for(trial, unit, flag):
    outcome = trial(f"prices: {{P: {{unit: {unit}, net: 1}}}}").cost(f"{YEAR} --kwh 0")
    assert outcome.status == 1 and flag in outcome.err


def test_bands_in_gigajoules_and_square_metres(trial):
    made = trial("""
        prices:
          AP: {unit: EUR/GJ, banding: zones, variants: {a: {up_to: 18 GJ, net: 30}, b: {net: 20}}}
          GP: {unit: EUR/m²/a, net: 4, minimum: 50 m²}
    """)
    outcome = made.cost(f"{YEAR} --kwh 10000 --m2 42")
    assert lines(outcome) == [("AP", "540.00"), ("AP", "360.00"), ("GP", "200.00")]


@pytest.mark.parametrize(
    "unit", ["€/kW", "Euro je l/h", "€/m²", "€/Zähler", "Rp./kWh", "'%'", "EUR/m3"]
)
def test_a_price_that_drops_out_is_named(trial, unit):
    made = trial(f"prices: {{AP: {{unit: ct/kWh, net: 10}}, X: {{unit: {unit}, net: 5}}}}")
    outcome = made.cost(f"{YEAR} --kwh 1000 --kw 10 --flow 100 --m2 50")
    assert outcome.json["net"] == "100.00"
    assert [note for note in outcome.json["notes"] if note.startswith("X is left out")]
    assert "[price-left-out]" in run(made.folder, "check").err


@pytest.mark.parametrize(
    "keys",
    ["unit: EUR", "unit: € je Mahnung", "unit: €/kW, billed: optional", "unit: x, billed: false"],
)
def test_a_fee_or_a_stated_choice_drops_out_without_a_word(trial, keys):
    made = trial(f"prices: {{AP: {{unit: ct/kWh, net: 10}}, X: {{{keys}, net: 5}}}}")
    assert made.cost(f"{YEAR} --kwh 1000").json["notes"] == []
    assert "price-left-out" not in run(made.folder, "check").err


def test_a_zone_without_a_period_is_named_once_it_is_reached(trial):
    zones = "{a: {up_to: 10 kW, unit: EUR/a, net: 400}, b: {unit: €/kW, net: 30}}"
    made = trial(f"prices: {{GP: {{banding: zones, variants: {zones}}}}}")
    assert made.cost(f"{YEAR} --kwh 0 --kw 10").json["notes"] == []
    assert "GP is left out" in made.cost(f"{YEAR} --kwh 0 --kw 11").json["notes"][0]


@pytest.mark.parametrize("options", ["", "--choose AP"])
def test_francs_make_no_bill_in_euros(trial, options):
    outcome = trial("prices: {AP: {unit: CHF/MWh, net: 95}}").cost(f"{YEAR} --kwh 1000 {options}")
    assert (outcome.status, outcome.out) == (1, "") and "CHF/MWh" in outcome.err


@pytest.mark.parametrize(
    ("keys", "kw", "net"),
    [
        ("net: 10, per_started: 1 kW", "12", "120.00"),
        ("net: 10, per_started: 1 kW", "12,001", "130.00"),
        ("net: 10, per_started: 5 kW", "12", "150.00"),
        ("net: 10, per_started: 0.5 kW, minimum: 7 kW", "3,2", "70.00"),
        (
            "per_started: 5 kW, banding: whole, "
            "variants: {a: {up_to: 12 kW, net: 10}, b: {net: 8}}",
            "11",
            "120.00",
        ),
        (
            "banding: zones, variants: {a: {up_to: 12 kW, unit: EUR/a, net: 400}, "
            "b: {net: 10, per_started: 5 kW}}",
            "13",
            "450.00",
        ),
    ],
)
def test_started_steps(trial, keys, kw, net):
    made = trial(f"prices: {{GP: {{unit: EUR/kW/a, {keys}}}}}")
    assert made.cost(f"{YEAR} --kwh 0 --kw {kw}").json["net"] == net


def test_it_is_the_periods_heat_that_is_rounded_up(trial):
    made = trial("prices: {AP: {unit: EUR/MWh, net: 100, per_started: 1 MWh}}")
    assert made.cost("--from 2025-01-01 --until 2025-01-31 --kwh 2001").json["net"] == "300.00"


BASE = """
    prices:
      AP: {unit: ct/kWh, net: 10}
      GP: {unit: EUR/month, net: 50}
"""


def test_a_percentage_counts_only_for_its_days(trial):
    made = trial(BASE + '      R: {unit: "%", of: [AP, GP], net: -10, until: 2025-03-31}')
    outcome = made.cost(f"{PERIOD} --kwh 20000")
    # The first quarter has 45 % of the heat: 900 + 150.
    assert lines(outcome) == [("AP", "2000.00"), ("GP", "600.00"), ("R", "-105.00")]
    line = outcome.json["lines"][2]
    assert (line["quantity"], line["from"], line["until"]) == (
        "1050.00",
        "2025-01-01",
        "2025-03-31",
    )


def test_a_percentage_in_its_season(trial):
    made = trial(BASE + '      R: {unit: "%", of: AP, net: -50, season: 6..8}')
    assert lines(made.cost(f"{YEAR} --kwh 20000"))[2] == ("R", "-40.00")  # 4 % of the heat


def test_a_percentage_bears_the_vat_of_its_lines(trial):
    made = trial("""
        prices:
          AP: {unit: ct/kWh, net: 10}
          MP: {unit: EUR/month, net: 10, vat: standard}
          K: {unit: "%", of: [AP, MP], net: 2}
    """)
    outcome = made.cost("--from 2024-01-01 --until 2024-12-31 --kwh 20000")
    own = [
        (line["net"], line["vat_percent"]) for line in outcome.json["lines"] if line["id"] == "K"
    ]
    assert own == [("18.00", "7"), ("24.40", "19")]  # of 900, and of 1100 + 120
    assert outcome.json["vat_by_rate"] == {"7": "64.26", "19": "236.44"}


def test_a_percentage_of_a_percentage(trial):
    more = """\
      K: {unit: "%", of: [AP, R], net: 2, from: 2025-04-01}
      R: {unit: "%", of: [AP], net: -10, until: 2025-05-31}
"""
    # R: 10 % of 57 % of 2000. K: 2 % of 1100, less the 24 that R takes off April and May.
    assert lines(trial(BASE + more).cost(f"{PERIOD} --kwh 20000"))[2:] == [
        ("K", "21.52"),
        ("R", "-114.00"),
    ]


FACTOR = (
    '      F: {unit: "%", scales: [GP], variants: {a: {net: 85}, b: {net: 100}, c: {net: 120}}}\n'
)


def test_a_factor_is_neutral_unless_one_is_chosen(trial):
    made = trial(BASE + FACTOR)
    assumed, chosen = made.cost(f"{YEAR} --kwh 0"), made.cost(f"{YEAR} --kwh 0 --choose F=c")
    assert (assumed.json["net"], chosen.json["net"]) == ("600.00", "720.00")
    assert "nearest to 100 % is taken: b" in assumed.err
    assert chosen.json["lines"][1]["scaled_percent"] == "120"


def test_a_line_is_multiplied_before_it_is_rounded(trial):
    made = trial('prices: {GP: {unit: EUR/kW/a, net: 10.01}, F: {unit: "%", scales: GP, net: 50}}')
    assert made.cost(f"{YEAR} --kwh 0 --kw 0,5").json["net"] == "2.50"  # 2.5025, not half of 5.01


def test_a_factor_that_begins_later_splits_the_line(trial):
    made = trial(BASE + '      F: {unit: "%", scales: [GP], net: 80, from: 2025-10-01}')
    found = made.cost(f"{PERIOD} --kwh 0").json["lines"][1:]
    assert [(line["until"], line["net"]) for line in found] == [
        ("2025-09-30", "450.00"),
        ("2025-12-31", "120.00"),
    ]


REPLACING = """
    prices:
      GP: {unit: EUR/kW/a, net: 40, pro_rata: months}
      A: {unit: EUR/month, net: 70, instead_of: GP%s}
      B: {unit: EUR/month, net: 80, instead_of: GP}
      K: {unit: "%%", of: GP, net: 1}
"""


def test_a_replacing_price_takes_the_others_place_in_percentages_too(trial):
    made = trial(REPLACING % "")
    assert lines(made.cost(f"{YEAR} --kwh 0 --kw 10")) == [("GP", "400.00"), ("K", "4.00")]
    assert lines(made.cost(f"{YEAR} --kwh 0 --choose A")) == [("A", "840.00"), ("K", "8.40")]
    assert "both replace GP" in made.cost(f"{YEAR} --kwh 0 --choose A --choose B").err


def test_a_price_is_replaced_only_while_the_other_applies(trial):
    made = trial(REPLACING % ", from: 2025-07-01")
    assert lines(made.cost(f"{PERIOD} --kwh 0 --kw 10"))[0] == ("GP", "400.00")
    chosen = made.cost(f"{PERIOD} --kwh 0 --kw 10 --choose A")
    assert lines(chosen) == [("GP", "200.00"), ("A", "420.00"), ("K", "6.20")]
    assert chosen.json["lines"][0]["until"] == "2025-06-30"


def test_twelve_months_at_an_agreed_gross_price(trial):
    made = trial("prices: {GP: {unit: EUR/month, gross: 45.00}}")
    bill = made.cost(f"{YEAR} --kwh 0").json
    assert (bill["net"], bill["vat"], bill["gross"]) == ("453.78", "86.22", "540.00")
    across = made.cost("--from 2024-01-01 --until 2024-12-31 --kwh 0").json
    assert [line["net"] for line in across["lines"]] == ["126.17", "340.34"]  # of 135 and 405
    assert across["gross"] == "540.00"


def test_the_last_days_rate_holds_for_each_price_by_its_own_kind(trial):
    made = trial("""
        vat_for_period: last-day
        prices:
          AP: {unit: ct/kWh, net: 10, until: 2022-06-30}
          GP: {unit: EUR/a, net: 365}
          MP: {unit: EUR/a, net: 100, vat: standard}
        sheets: {2022-01-01: {until: 2022-12-31}}
    """)
    for when in ("--from 2022-01-01 --until 2022-12-31", "--sheet 2022-01-01"):
        found = made.cost(f"{when} --kwh 12000").json["lines"]
        assert [(line["net"], line["vat_percent"]) for line in found] == [
            ("700.00", "7"),  # 583⅓ per mille of the heat
            ("365.00", "7"),
            ("100.00", "19"),
        ]
    assert list(made.cost("--on 2022-01-01 --kwh 1").json["vat_by_rate"]) == ["19"]
    assert "vat-not-statutory" not in run(made.folder, "check").err


def test_no_vat_is_added_to_a_percentage_that_names_no_prices(trial):
    (value,) = trial('prices: {Z: {unit: "%", net: 1.5}}').values("2025-01-01").values()
    assert (str(value.net), str(value.gross)) == ("1.5", "1.5")
