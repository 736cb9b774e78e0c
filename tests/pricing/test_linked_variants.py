"""Variants and bands that come and go, or belong together."""

from tests.support.projects import run, write_project


def billed(folder, prices, *arguments):
    write_project(folder, {"tariffs/t.yaml": "name: T\nfrom: 2024-01-01\nprices:\n" + prices})
    when = () if "--from" in arguments else ("--on", "2025-01-01")
    lines = run(folder, "cost", "t", "--kwh", 1000, "--json", *when, *arguments).json["lines"]
    return [(line["id"], line["variant"], line["net"]) for line in lines]


def test_prices_with_the_same_variant_ids_follow_one_another(tmp_path):
    prices = (
        "  AP: {unit: ct/kWh, variants: {heiz: {net: 10}, bau: {net: 12}}}\n"
        "  EP: {unit: ct/kWh, variants: {heiz: {net: 2}, bau: {net: 1}}}\n"
    )
    assert billed(tmp_path, prices) == [("AP", "heiz", "100.00"), ("EP", "heiz", "20.00")]
    chosen = billed(tmp_path, prices, "--choose", "EP=bau")
    assert chosen == [("AP", "bau", "120.00"), ("EP", "bau", "10.00")]


def test_a_choice_holds_for_the_periods_that_have_variants(tmp_path):
    change = "{2025-01-01: {variants: {a: {net: 24}, b: {net: 48}}}}"
    prices = f"  MP: {{unit: EUR/a, net: 12, pro_rata: months, changes: {change}}}"
    period = ("--from", "2024-07-01", "--until", "2025-06-30", "--choose", "MP=b")
    assert billed(tmp_path, prices, *period) == [("MP", None, "6.00"), ("MP", "b", "24.00")]


def test_a_change_adds_a_band_in_the_middle(tmp_path):
    prices = (
        "  GP:\n    unit: EUR/a\n    banding: whole\n"
        "    variants: {a: {up_to: 15 kW, net: 100}, c: {net: 300}}\n"
        "    changes: {2025-01-01: {variants: {b: {up_to: 50 kW, net: 200}}}}\n"
    )
    assert billed(tmp_path, prices, "--kw", 20) == [("GP", "b", "200.00")]


def test_a_price_per_meter_and_year_is_billed_yearly(tmp_path):
    assert billed(tmp_path, "  MP: {unit: €/Zähler und Monat, net: 5}") == [("MP", None, "60.00")]


def test_a_change_to_one_variant_does_not_split_anothers_line(tmp_path):
    changes = "{2025-04-01: {variants: {b: {net: 220}}}, 2025-07-01: {variants: {b: {net: 240}}}}"
    prices = (
        "  MP:\n    unit: EUR/a\n    pro_rata: months\n"
        f"    variants: {{a: {{net: 100.02}}, b: {{net: 200}}}}\n    changes: {changes}\n"
    )
    year = ("--from", "2025-01-01", "--until", "2025-12-31")
    # In parts, a quarter of 100.02 would round up each time.
    assert billed(tmp_path, prices, *year, "--choose", "MP=a") == [("MP", "a", "100.02")]
    parts = billed(tmp_path, prices, *year, "--choose", "MP=b")
    assert [net for *_, net in parts] == ["50.00", "55.00", "120.00"]


def test_the_meter_stays_the_same_when_another_becomes_the_cheapest(tmp_path):
    prices = (
        "  MP:\n    unit: EUR/a\n    pro_rata: months\n"
        "    variants: {a: {net: 100}, b: {net: 200}}\n"
        "    changes: {2025-07-01: {variants: {b: {net: 80}}}}\n"
    )
    lines = billed(tmp_path, prices, "--from", "2025-01-01", "--until", "2025-12-31")
    assert lines == [("MP", "a", "50.00"), ("MP", "a", "50.00")]
