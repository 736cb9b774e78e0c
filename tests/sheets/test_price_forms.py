"""What sheets, reviews and archives make of percentages, agreed gross prices and postponements."""

from dataclasses import replace
from fractions import Fraction

import pytest

from site_builder.loading.project import load_project
from site_builder.model.amounts import Amount
from site_builder.pricing.pricer import Pricer
from site_builder.releasing.changed_inputs import changed_inputs
from site_builder.releasing.recomputing import recompute
from site_builder.releasing.stored import from_json, to_json
from site_builder.sheets.document import Sheet
from site_builder.sheets.review import review
from tests.support.calculator_reader import redo_worked_lines
from tests.support.projects import edit, run, write_project
from tests.support.sheets import printed_sheets, text_of

INDEX = 'unit: "%"\nvalues: {2024-10: 2, 2024-11: 2, 2024-12: 3, 2025-03: 4, 2025-09: 5}'


def sheets_of(folder, price, sheets="2025-01-01: ", more=""):
    tariff = f"name: T\nfrom: 2024-01-01\nprices:\n  P: {{name: Preis, {price}}}\n{more}"
    files = {"tariffs/t.yaml": f"{tariff}sheets: {{{sheets}}}\n", "indices/i.yaml": INDEX}
    return printed_sheets(write_project(folder, files))


def changes(folder, sheet):
    project = load_project(folder)
    found = changed_inputs(Pricer(project.tariff("t"), project.indices), sheet.figures)
    return [fault.message.partition(" released, ")[2] for fault in found]


CT = "unit: ct/kWh, adjusts: [01-01], formula:"
MEAN = "{index: i, mean: -3..-1}"


@pytest.mark.parametrize(
    ("price", "net", "printed"),
    [
        (f"{CT} 8 * (1 - z), symbols: {{z: 12,5 %}}", "7.00", "(1 − 12,5 %)"),
        (f"{CT} 8 * (1 - z%), symbols: {{z: 12.50%}}", "7.00", "(1 − 12,50 %)"),
        (f"{CT} 8 * (1 - z %), symbols: {{z: 12.5}}", "7.00", "(1 − z %)"),
        (f"{CT} 8 * (1 + z), symbols: {{z: {{value: -25 %, unit: '%'}}}}", "6.00", "(−25 %)"),
        (f"{CT} 8 * (-z% + 1), symbols: {{z: 25}}", "6.00", "−25 %"),
        (f"{CT} 30 * (1 + z%), symbols: {{z: {MEAN}}}", "30.70", "2,3333 %"),
        (f"{CT} 8 * y%, symbols: {{y: {{formula: 100/3}}}}", "2.67", "33,3333 %"),
        (f"{CT} z, symbols: {{z: 50 %}}", "0.50", "50 %"),
        (f"{CT} if(z > 50 %; y%; 2), symbols: {{z: 40 %, y: 7}}", "2.00", "40 % > 50 %"),
        (
            f"{CT} 10 * z/previous(z), symbols: {{z: {{by_year: {{2024: 20 %, 2025: 0.25}}}}}}",
            "12.50",
            "25 %",
        ),
        (
            f"{CT} 8 * z%, variants: {{a: {{symbols: {{z: 50 %}}}}, b: {{symbols: {{z: 25}}}}}}",
            "4.00",
            "8 × 25 %",
        ),
        ("unit: EUR/month, gross: 20.00, also: EUR/a", "16.81", "20,00 ÷ 1,19 ≈ 16,8067 → 16,81"),
        ("unit: EUR/a, gross: 100.00, also: EUR/month", "84.03", "100,00 ÷ 12 ≈ 8,3333 → 8,33"),
        (
            "unit: EUR/month, gross: 20.00, also: {unit: EUR/a, round: {net_from: exact}}",
            "16.81",
            "≈ 16,8067 × 12",
        ),
        (
            "unit: EUR/MWh, net: 98.76, also: {unit: ct/kWh, round: {net: 1, gross: 3}}",
            "98.76",
            "98,76 ÷ 10 = 9,876 → 9,9",
        ),
        (
            "unit: EUR/month, formula: 10/7, also: {unit: EUR/a, round: {net_from: exact}}",
            "1.43",
            "netto in €/Jahr, vom ungerundeten Wert",
        ),
    ],
)
def test_each_form_can_be_redone_stored_and_verified(tmp_path, price, net, printed):
    ((sheet, html),) = sheets_of(tmp_path, price)
    values = sheet.figures.all_values()
    assert str(values[0].net) == net
    assert printed in text_of(html)
    results, _ = redo_worked_lines(html)
    shown = {
        Fraction(net),
        *(figure.value for r in values[0].rows[1:] for figure in (r.net, r.gross)),
    }
    assert shown - {Fraction("98.76")} <= set(results)  # a fixed net price is no result
    assert from_json(Sheet, to_json(sheet)) == sheet
    assert [(r.faults, tuple(r.rows)) for r in recompute(sheet.figures)] == [
        ([], value.rows) for value in values
    ]
    assert changes(tmp_path, sheet) == []


def test_verifying_notices_a_net_price_that_does_not_follow_from_the_agreed_gross(tmp_path):
    ((sheet, _),) = sheets_of(tmp_path, "unit: EUR/a, gross: 119.00")
    (period,) = sheet.figures.stretches
    row = replace(period.values[0].rows[0], net=Amount.parse("100.01"))
    forged = replace(period, values=(replace(period.values[0], rows=(row,)),))
    (result,) = recompute(replace(sheet.figures, stretches=(forged,)))
    assert result.faults == ["the net price in 'EUR/a' is stated as 100.01, but is 100.00"]


def test_a_sheet_says_which_price_is_agreed_gross(tmp_path):
    ((_, html),) = sheets_of(tmp_path, "unit: EUR/a, gross: 119.00")
    assert "Preis: Vereinbart ist der Bruttopreis." in text_of(html)
    assert "netto × 1,19" not in text_of(html)


LATE = (
    "unit: ct/kWh, adjusts: [01-01, 04-01, 10-01], formula: I, symbols: {I: {index: i, mean: -1}}"
)
POSTPONED = "postponed: {2025-04-01: 2025-06-01}\n"
MOVED = "Preis: Die zum 1. April 2025 vorgesehene Anpassung %s auf den 1. Juni 2025 verschoben."


def test_the_sheets_on_both_sides_of_a_postponement_say_so(tmp_path):
    sheets = sheets_of(tmp_path, LATE, "2025-01-01: , 2025-06-01: , 2025-10-01: ", POSTPONED)
    before, after, next_one = (text_of(html) for _, html in sheets)
    assert (
        f"{MOVED % 'wird'} Der bisherige Nettopreis gilt über den 1. April 2025 hinaus." in before
    )
    assert f"{MOVED % 'wurde'} Gerechnet wird mit den Werten, die für den 1. April 2025" in after
    assert "vorgesehene" not in next_one


def test_the_sheets_on_both_sides_of_a_waived_adjustment_say_so(tmp_path):
    sheets = sheets_of(
        tmp_path, LATE, "2025-01-01: , 2025-10-01: ", "postponed: {2025-04-01: never}\n"
    )
    before, after = (text_of(html) for _, html in sheets)
    assert "1. April 2025 vorgesehene Anpassung entfällt. Der bisherige Nettopreis gilt" in before
    assert "1. April 2025 vorgesehene Anpassung ist entfallen." in after
    assert "bisherige Nettopreis" not in after


def test_a_fixed_price_that_waits_for_its_formula_says_so(tmp_path):
    price = (
        "unit: ct/kWh, adjusts: [04-01], net: 9, changes: {2025-04-01: {formula: previous(P) + 1}}"
    )
    assert MOVED % "wird" in text_of(sheets_of(tmp_path, price, more=POSTPONED)[0][1])


def test_a_sheet_does_not_claim_that_a_price_holds_if_a_symbol_moves_it(tmp_path):
    price = LATE.replace(
        "I, symbols: {",
        "I + U, symbols: {U: {index: i, mean: -1, adjusts: [01-01, 04-01], postponed: {}}, ",
    )
    for _, html in sheets_of(tmp_path, price, "2025-01-01: , 2025-04-01: ", POSTPONED):
        assert MOVED % "wird" in text_of(html) and "bisherige Nettopreis" not in text_of(html)


@pytest.mark.parametrize(
    ("price", "old", "new", "named", "reviewed"),
    [
        (
            "unit: EUR/a, net: 100.00",
            "net: 100.00",
            "gross: 119.00",
            "from 100.00 to 119.00 gross",
            "als Bruttopreis",
        ),
        (
            "unit: EUR/a, gross: 119.00",
            "119.00",
            "119.01",
            "from 119.00 gross to 119.01 gross",
            "119,01",
        ),
        (
            f"{CT} 8 * z, symbols: {{z: 12.5 %}}",
            "12.5 %",
            "15 %",
            "z has changed from 12.5 % to 15 %",
            "+2,5",
        ),
        (
            "unit: EUR/MWh, net: 98.76, also: ct/kWh",
            "ct/kWh",
            "{unit: ct/kWh, round: {gross: 3}}",
            "P in ct/kWh has changed from not set to gross 3 places",
            "brutto in ct/kWh auf 3 Stellen",
        ),
        (
            LATE,
            "sheets:",
            f"{POSTPONED}sheets:",
            "P on 2025-04-01 has changed from 'on time' to 'postponed to 2025-06-01'",
            "1. Juni 2025 verschoben",
        ),
    ],
)
def test_an_edit_is_named_against_the_archive_and_in_the_review(
    tmp_path, price, old, new, named, reviewed
):
    ((sheet, _),) = sheets_of(tmp_path, price)
    edit(tmp_path / "content/tariffs/t.yaml", old, new)
    (message,) = changes(tmp_path, sheet)
    assert named in message
    assert reviewed in repr(review(printed_sheets(tmp_path)[0][0], sheet))


def test_a_postponement_after_the_release_is_reported_and_leaves_no_day_uncovered(tmp_path):
    def names():
        found = run(tmp_path, "check", "--json", "--today", "2025-04-15").json["findings"]
        return {finding["name"] for finding in found} & {
            "uncovered-change",
            "release-input-changed",
        }

    sheets_of(tmp_path, LATE)
    assert run(tmp_path, "release", "t", "2025-01-01", "--unsigned", "--yes").status == 0
    edit(tmp_path / "content/tariffs/t.yaml", "sheets:", f"{POSTPONED}sheets:")
    assert names() == {"release-input-changed"}
    edit(tmp_path / "content/tariffs/t.yaml", "2025-01-01: }", "2025-01-01: , 2025-04-01: }")
    assert names() == set()
