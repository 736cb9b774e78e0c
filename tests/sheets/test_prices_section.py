"""What the price tables say."""

from tests.support.calculator_reader import redo_worked_lines
from tests.support.projects import write_project
from tests.support.sheets import printed_sheets, text_of


def sheet_text(folder, prices, sheet="2025-01-01:", more=""):
    tariff = f"name: Probe\nfrom: 2024-01-01\n{more}\nsheets:\n  {sheet}\nprices:\n"
    tariff += "".join(f"  {line}\n" for line in prices)
    html = printed_sheets(write_project(folder, {"tariffs/probe.yaml": tariff}))[-1][1]
    redo_worked_lines(html)
    return text_of(html)


def test_a_fixed_price_keeps_its_places_and_a_tie_rounds_up(tmp_path):
    text = sheet_text(tmp_path, ["A: {unit: EUR/a, net: 12.50}", "B: {unit: EUR/a, net: 1.50}"])
    assert "12,50 14,88 €/Jahr" in text
    assert "1,50 1,79 €/Jahr" in text


def test_a_price_per_mwh_is_also_shown_per_kwh(tmp_path):
    text = sheet_text(tmp_path, ["AP: {unit: EUR/MWh, net: 105.84}"])
    assert "10,584 12,59 ct/kWh 105,84 125,95 €/MWh" in text


def test_bands_say_bis_and_ueber(tmp_path):
    bands = "{a: {up_to: 15 kW, net: 50}, b: {up_to: 50 kW, net: 40}, c: {net: 30}}"
    text = sheet_text(tmp_path, [f"GP: {{unit: EUR/kW/a, banding: zones, variants: {bands}}}"])
    assert "bis 15 kW 50 59,50" in text
    assert "über 15 kW bis 50 kW 40 47,60" in text
    assert "über 50 kW 30 35,70" in text


def test_the_total_converts_units_and_leaves_out_what_is_not_billed(tmp_path):
    prices = ["AP: {unit: ct/kWh, net: 10.20}", "EP: {unit: EUR/MWh, net: 8.45}"]
    text = sheet_text(tmp_path, [*prices, "OK: {unit: ct/kWh, net: 1, billed: optional}"])
    assert "(10,20 + 0,845) × 1,19 = 11,045 × 1,19 = 13,14355 → 13,14 ct/kWh" in text


def test_the_total_taxes_each_price_at_its_own_rate(tmp_path):
    text = sheet_text(tmp_path, ["A: {unit: ct/kWh, net: 10}", "B: {unit: ct/kWh, net: 2, vat: 7}"])
    assert "10 × 1,19 + 2 × 1,07 = 14,04 ct/kWh" in text


def test_each_season_has_its_own_total(tmp_path):
    seasons = "{w: {name: Winter, season: 10..3, net: 12}, s: {name: Sommer, season: 4..9, net: 8}}"
    text = sheet_text(
        tmp_path, [f"AP: {{unit: ct/kWh, variants: {seasons}}}", "U: {unit: ct/kWh, net: 1}"]
    )
    assert "Gesamtpreis je kWh, Winter AP + U 13 15,47" in text
    assert "Gesamtpreis je kWh, Sommer AP + U 9 10,71" in text


def test_a_year_across_a_change_of_vat_is_shared_out_by_days(tmp_path):
    prices = [
        "GP: {unit: EUR/a, net: 366}",
        "AP: {unit: ct/kWh, net: 10}",
        "U: {unit: ct/kWh, net: 1}",
    ]
    text = sheet_text(tmp_path, prices, "2024-01-01: {until: 2024-12-31}", "layout: annual")
    assert "366 × 91/366 = 91,00 €" in text
    assert "91,00 × 1,07 = 97,37 €" in text and "275,00 × 1,19 = 327,25 €" in text
    assert "97,37 + 327,25 = 424,62 €" in text
    assert "Januar bis März 2024 11 11,77" in text
    assert "April bis Dezember 2024 11 13,09" in text


def test_the_last_day_of_a_year_keeps_its_year(tmp_path):
    text = sheet_text(tmp_path, ["GP: {unit: EUR/a, net: 1}"], more="until: 2025-12-31")
    assert "1. Januar 2025 bis 31. Dezember 2025" in text


def test_a_change_names_its_causes_and_the_fuel_share(tmp_path):
    write_project(tmp_path, {
        "indices/gas.yaml": "name: Gas\nvalues: {2025: 100, 2026: 130}",
        "indices/lohn.yaml": "name: Lohn\nvalues: {2025: 20, 2026: 19}",
    })  # fmt: skip
    symbols = "{G: {index: gas, at: 0, role: fuel}, L: {index: lohn, at: 0}}"
    clause = f"AP: {{unit: ct/kWh, formula: 10 * (0.6 * G/100 + 0.4 * L/20), symbols: {symbols}}}"
    text = sheet_text(tmp_path, [clause], "2025-01-01:\n  2026-01-01:")
    assert "steigt von 11,90 auf 13,80 ct/kWh brutto (+16,0 %); wichtigste Ursache: Gas." in text
    assert "Gas (Brennstoff) +1,80 +2,14 Lohn −0,20 −0,24 Änderung insgesamt +1,60 +1,90" in text
    assert "Anteil der Brennstoffkosten an der Änderung: 112,5 % (1,80 ÷ 1,60)." in text
    assert "Gewicht der Brennstoffkosten in der Formel: 60 %." in text


def test_a_fixed_price_names_no_end_beyond_a_change_of_vat(tmp_path):
    price = "GP: {unit: EUR/a, net: 300, changes: {2024-07-01: {net: 400}}}"
    text = sheet_text(tmp_path, [price], "2024-01-01:")
    assert "ab 1. Januar 2024 7 % USt. 300 321,00" in text
    assert "Umsatzsteuer 7 % Preise" in text


def test_a_change_within_the_validity_gives_a_second_total(tmp_path):
    prices = ["AP: {unit: ct/kWh, net: 10, changes: {2025-07-01: {net: 12}}}"]
    text = sheet_text(tmp_path, [*prices, "U: {unit: ct/kWh, net: 1}"])
    assert "Januar bis Juni 2025 11 13,09 ct/kWh ab 1. Juli 2025 13 15,47" in text


def test_a_price_that_ends_says_so(tmp_path):
    text = sheet_text(tmp_path, ["B: {unit: ct/kWh, net: -1, until: 2025-02-15}"])
    assert "gültig ab 01.01.2024 bis 15.02.2025" in text


def test_a_sheet_that_states_the_coming_vat_rate_outlasts_its_start(tmp_path):
    text = sheet_text(tmp_path, ["GP: {unit: EUR/a, net: 1}"], "2024-01-01: {vat: 19}")
    assert "Gültig ab 1. Januar 2024" in text


def test_fuel_as_the_only_cause_is_100_percent_however_small_the_change(tmp_path):
    write_project(tmp_path, {"indices/gas.yaml": "values: {2025: 100.05, 2026: 100.21}"})
    clause = "AP: {unit: ct/kWh, formula: G/10, symbols: {G: {index: gas, at: 0, role: fuel}}}"
    text = sheet_text(tmp_path, [clause], "2025-01-01:\n  2026-01-01:")
    assert "an der Änderung: 100 %" in text


def test_variants_that_change_for_different_reasons_are_explained_apart(tmp_path):
    change = "{2024-04-01: {variants: {b: {net: 220}}}}"
    price = (
        f"GP: {{unit: EUR/a, variants: {{a: {{net: 100}}, b: {{net: 200}}}}, changes: {change}}}"
    )
    text = sheet_text(tmp_path, [price], "2024-01-01:\n  2024-04-01:")
    assert "GP, a Der Preis steigt von 107,00 auf 119,00" in text
    assert "GP, b Der Preis steigt von 214,00 auf 261,80" in text


def test_the_first_link_of_a_chain_invents_no_cause(tmp_path):
    write_project(tmp_path, {"indices/gas.yaml": "values: {2025: 150, 2026: 120}"})
    symbols = "{F: {formula: 0.2 + 0.8 * G/100}, G: {index: gas, at: 0, role: fuel}}"
    change = f"{{2026-01-01: {{formula: previous(AP) * F/previous(F), symbols: {symbols}}}}}"
    price = f"AP: {{unit: ct/kWh, net: 14, adjusts: [01-01], changes: {change}}}"
    text = sheet_text(tmp_path, [price], "2025-01-01:\n  2026-01-01:")
    assert "Formel insgesamt −2,40 −2,86 Änderung insgesamt" in text


def test_a_price_per_gigajoule_is_also_shown_per_kwh(tmp_path):
    text = sheet_text(tmp_path, ["AP: {unit: EUR/GJ, formula: 25.00 * 1.1}"])
    assert "9,90 11,78 ct/kWh 27,50 32,73 €/GJ" in text
    assert "27,50 × 0,36 = 9,90 ct/kWh" in text


def test_percentages_enter_the_total_and_bear_no_vat_of_their_own(tmp_path):
    prices = [
        "AP: {name: Arbeitspreis, unit: ct/kWh, net: 10.00}",
        "U: {name: Umlage, unit: ct/kWh, net: 2.00}",
        "F: {name: Faktor, unit: '%', scales: AP, net: 90}",
        "K: {name: Abgabe, unit: '%', of: [AP, U], net: 1.125}",
    ]
    text = sheet_text(tmp_path, prices)
    assert "Aufschlag auf „Arbeitspreis“ und „Umlage“ 1,125 1,125 %" in text
    assert "10,00 × (90 − 100) ÷ 100 = −1,00 ct/kWh" in text
    assert "(9,00 + 2,00) × 1,125 ÷ 100 = 0,12375 ct/kWh" in text
    assert "11,12375 13,24 ct/kWh" in text  # × 1,19 = 13,2372625
    assert "enthalten 19 % Umsatzsteuer" in text and "ohne USt." not in text


def test_a_percentage_that_changes_is_accounted_for_in_the_total(tmp_path):
    percent = "K: {name: Abgabe, unit: '%', of: AP, net: 2, changes: {2026-01-01: {net: 5}}}"
    sheets = "2025-01-01:\n  2026-01-01:"
    text = sheet_text(tmp_path, ["AP: {unit: ct/kWh, net: 10.00}", percent], sheets)
    assert "steigt von 12,14 auf 12,50 ct/kWh brutto" in text and "Abgabe +0,30 +0,36" in text
    assert "Geändert: Abgabe (5 % statt 2 %)." in text


def test_steps_replacing_prices_and_the_last_days_vat_are_stated(tmp_path):
    prices = [
        "GP: {name: Grundpreis, unit: EUR/kW/a, net: 40, per_started: 1 kW}",
        "S: {unit: EUR/a, net: 900, instead_of: GP}",
    ]
    text = sheet_text(tmp_path, prices, more="vat_for_period: last-day")
    assert "angefangene kW zählen voll" in text
    assert "anstelle von „Grundpreis“ · nur wenn vereinbart" in text
    assert "Steuersatz seines letzten Tages" in text


def test_a_yearly_gross_price_is_shared_out_from_its_gross(tmp_path):
    text = sheet_text(
        tmp_path, ["GP: {unit: EUR/a, gross: 366}"], "2024-01-01: {until: 2024-12-31}"
    )
    assert "366 × 91/366 = 91,00 €" in text and "91,00 + 275,00 = 366,00 €" in text
    assert "Summe 316,14 366,00" in text  # 91 ÷ 1,07 + 275 ÷ 1,19
