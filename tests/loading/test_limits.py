"""Past a limit comes a refusal; at the limits, the stack still holds."""

import pytest

from site_builder.model import limits
from site_builder.pricing.causes import price_change
from tests.support.hostile import GROWING, PAST_A_LIMIT
from tests.support.projects import run, write_project
from tests.support.tariffs import Trial


def prices(folder, files):
    write_project(folder, {name: text.encode() for name, text in files.items()})
    return run(folder, "prices", "t", "--on", "2025-01-01", "--json")


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_past_a_limit_comes_a_short_refusal(name, tmp_path):
    outcome = prices(tmp_path, PAST_A_LIMIT[name]())
    assert outcome.status == 1
    assert outcome.err.startswith("content/")
    assert any(word in outcome.err for word in ("limit", "more than 30 digits", "from 0 to 12"))
    assert max(map(len, outcome.err.splitlines())) < 500


def test_a_flood_of_problems_is_cut_short(tmp_path):
    messages = prices(tmp_path, GROWING["unknown keys"][1](500)).err.splitlines()
    assert len(messages) == limits.PROBLEMS_PER_FILE + 1


def test_prices_may_build_on_one_another_without_limit(tmp_path):
    rows = prices(tmp_path, GROWING["prices, each from the one before"][1](1200)).json["prices"]
    assert rows[0]["net"] == "1201.00"


@pytest.mark.parametrize("nesting", ["(0 + 1 * {}/1)", "max(0; 0 + 1 * {}/1)"])
def test_deepest_symbols_with_deepest_formulas(nesting, tmp_path):
    formula = "INNER"
    for _ in range(limits.FORMULA_DEPTH):
        formula = nesting.format(formula)
    last = limits.REFERENCE_DEPTH - 2
    symbols = "".join(
        f"  S{n + 1}: {{formula: {formula.replace('INNER', f'S{n}')}}}\n" for n in range(last)
    )
    stages = [6] * limits.ROUNDING_STAGES
    trial = Trial(
        tmp_path,
        f"round: {{terms: {stages}, factor: {stages}, ratios: {stages}}}\n"
        f"prices: {{AP: {{unit: EUR, formula: S{last}}}}}\n"
        "symbols:\n  A: {by_year: {2024: 1, 2025: 2}}\n  B: {by_year: {2024: 1, 2025: 3}}\n"
        f"  S0: {{formula: A + B}}\n{symbols}",
    )
    old, new = (trial.values(f"{year}-07-01")["AP"] for year in (2024, 2025))
    assert (str(old.net), str(new.net)) == ("2.00", "5.00")
    assert sum(cause.net.value for cause in price_change(old, new).causes) == 3
