"""Each printed line follows from the one before, and the last is the price."""

from fractions import Fraction

import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from site_builder.model.problems import ContentError
from tests.support import ROOT
from tests.support.calculator_reader import redo_worked_lines
from tests.support.cookbook import recipes
from tests.support.projects import write_project
from tests.support.sheets import printed_sheets, text_of
from tests.support.tariffs import Trial


def redo_project(folder):
    steps = 0
    for sheet, html in printed_sheets(folder):
        results, checked = redo_worked_lines(html)
        steps += checked
        for value in sheet.figures.all_values():
            if value.calculation:
                assert {value.net.value, *(row.gross.value for row in value.rows)} <= set(results)
    return steps


def one_clause(folder, formula, symbols="{}", more=""):
    tariff = (
        f"name: Probe\nsheets: {{2025-01-01: }}\nprices:\n  AP:\n    unit: ct/kWh\n"
        f"    formula: '{formula}'\n    symbols: {symbols}\n    {more}\n"
    )
    write_project(folder, {"tariffs/probe.yaml": tariff})
    return printed_sheets(folder)[0][1]


def test_every_line_of_the_example_can_be_redone():
    assert redo_project(ROOT) > 200


@pytest.mark.parametrize("name", recipes())
def test_every_line_of_a_recipe_can_be_redone(tmp_path, name):
    redo_project(write_project(tmp_path, recipes()[name]))


@pytest.mark.parametrize(
    ("right", "slip"),
    [
        ("0,1673", "0,1674"),
        ("0,7892", "0,7893"),
        ("125,95</", "125,94</"),
        (">41,20</span>", ">41,30</span>"),
    ],
)
def test_the_reader_notices_a_slip(right, slip):
    html = next(html for sheet, html in printed_sheets(ROOT) if "105,84" in html)
    spoiled = html.replace(right, slip).replace(right.replace("</", " <"), slip.replace("</", " <"))
    with pytest.raises(AssertionError):
        redo_worked_lines(spoiled)


def test_lines_keep_their_brackets_and_signs(tmp_path):
    symbols = "{AP_0: 10, G: 3, G_0: 2, A: 2, B: -1.2}"
    html = one_clause(tmp_path, "AP_0 * (0.4 + 0.6 * G/G_0) - (A - B)", symbols)
    text = text_of(html)
    assert "AP = 10 × (0,4 + 0,6 × 3/2) − (2 − (−1,2))" in text
    assert "= 10 × (0,4 + 0,9) − 3,2" in text
    assert redo_worked_lines(html)[0] == [Fraction("9.80"), Fraction("11.66")]


def test_an_exact_tie_is_printed_in_full(tmp_path):
    assert "AP = 4,875 → 4,88 ct/kWh" in text_of(one_clause(tmp_path, "4.50 * (130 / 120)"))


def test_a_shortened_value_is_marked_and_has_enough_places(tmp_path):
    text = text_of(one_clause(tmp_path, "5000 * (0.5 + 0.5 * 1/7)"))
    assert "AP ≈ 5000 × (0,5 + 0,0714286)" in text
    assert "→ 2.857,14 ct/kWh" in text


def test_a_tie_that_no_decimal_reaches_is_worked_in_fractions(tmp_path):
    html = one_clause(
        tmp_path,
        "0.015 * (1/6 + 1/6) * 3 + 3 * (1/3 + 1)",
        more="round: {net: {places: 3, mode: down}}",
    )
    assert "AP = 0,015 × (1/3) × 3 + 3 × (4/3)" in text_of(html)
    assert redo_worked_lines(html)[0][0] == Fraction("4.015")


def test_a_branch_says_whether_its_condition_holds(tmp_path):
    text = text_of(one_clause(tmp_path, "if(G > 100; G - 90; H)", "{G: 120, H: 1}"))
    assert "wenn(120 > 100; 120 − 90; H)" in text
    assert "Bedingung erfüllt, netto AP = 30,00 ct/kWh" in text
    assert "H Wird für diesen Preis nicht gebraucht" in text


NUMBERS = st.sampled_from(["0.4", "3", "7", "1.1875", "120", "98.48", "0.000182", "5%"])
LEAVES = st.one_of(NUMBERS, st.sampled_from(["A", "B", "C", "V", "S"]))


def _compound(parts):
    shapes = ["{} + {}", "{} - {}", "{} * {}", "{}/{}", "({} + {})", "[{} - {}]", "-({} * {})"]
    shapes += ["max({}; {})", "if({0} > {1}; {1}; A)", "({} + {})^2", "round({} + {}; 2)"]
    shapes += ["trunc({} * {}; 1)", "abs({} - {})", "{} * ({})"]
    return st.builds(str.format, st.sampled_from(shapes), parts, parts)


RULES = st.sampled_from(["2", "4", "[3, 2]", "{places: 2, mode: down}", "{step: 0.05, mode: up}"])
ROUNDS = st.dictionaries(st.sampled_from(["ratios", "terms", "factor", "net", "gross"]), RULES)


@settings(
    max_examples=150, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(st.recursive(LEAVES, _compound, max_leaves=9), ROUNDS, st.booleans())
def test_every_line_of_any_formula_can_be_redone(tmp_path, formula, rounds, from_exact):
    rules = rounds | ({"gross_from": "exact"} if from_exact else {})
    more = "round: {" + ", ".join(f"{key}: {rule}" for key, rule in rules.items()) + "}"
    more += "\n    variants: {a: {symbols: {V: 2.5}}, b: {symbols: {V: 11}}}"
    symbols = "{A: 41.20, B: -1.2, C: 0.3, S: {formula: A/7 + V}}"
    try:
        one_clause(tmp_path, formula, symbols, more)
    except ContentError as error:
        assume("which is 0" not in str(error) and "passes the limit" not in str(error))
        raise
    assert redo_project(tmp_path) > 0


def derivation_text(folder, formula, **indices):
    symbols = "{G: {index: g, mean: -1}}" if indices else "{G: 120}"
    price = f"{{unit: EUR/MWh, adjusts: [01-01], formula: '{formula}', symbols: {symbols}}}"
    Trial(folder, f"prices: {{AP: {price}}}\nsheets: {{2025-01-01: }}", **indices)
    ((_, html),) = printed_sheets(folder)
    return text_of(html)


def test_nested_conditions_are_numbered_as_they_are_read(tmp_path):
    text = derivation_text(tmp_path, "if(G > 130; 90; if(G > 110; 80; 70)) + 1")
    assert "1. Bedingung nicht erfüllt, 2. Bedingung erfüllt" in text


def test_one_quote_is_no_mean(tmp_path):
    text = derivation_text(tmp_path, "G * 2", g="values: {2024-12-16: 41.5}")
    assert "Einziger Tageswert für Dezember 2024" in text and "Tageswerten" not in text


def test_a_divisor_that_is_no_base_value_is_not_called_one(tmp_path):
    text = derivation_text(tmp_path, "3 + YEAR/G")
    assert "Fester Wert" in text and "Basiswert" not in text
