"""LibreOffice computes each workbook from its formulas alone, and must arrive at our prices."""

import random
import re

import pytest

from site_builder.rendering.workbook.overview import ALL_AGREE, SOME_DIFFER
from site_builder.sheets import german
from tests.support import ROOT
from tests.support.cookbook import recipes
from tests.support.projects import write_project
from tests.support.random_tariffs import linked_tariff, yearly_tariff
from tests.support.workbooks import (
    opened,
    recalculated,
    rewritten,
    table,
    texts,
    with_input,
    workbooks,
)

pytestmark = pytest.mark.slow

MODES = ("half-up", "half-even", "down", "up")
SHEET = "sheets: {2024-01-01: }\n"
MONTHS = "".join(f"  {2023 + n // 12}-{n % 12 + 1:02}: {100 + n}.{n * 7 % 10}\n" for n in range(24))
INDEX = f"name: Index\nvalues:\n{MONTHS}"
# Every value that the tests change is there only once.
LINKED = """name: Verkettet
from: 2024-01-01
prices:
  AP:
    unit: EUR/MWh
    also: ct/kWh
    adjusts: [01-01, 04-01, 07-01]
    round: {means: 2, ratios: 4}
    formula: AP_0 * (0.4 + 0.6 * X/X_0) + if(X > 150; Z; 0)
    symbols: {AP_0: 81.37, X: {index: x, mean: -3..-1}, X_0: 98.5, Z: 2.25}
  CP: {unit: ct/kWh, adjusts: [01-01, 04-01, 07-01], formula: 0.1 * AP}
  KP:
    unit: EUR/a
    also: EUR/month
    net: 120.00
    changes:
      2024-04-01:
        adjusts: [04-01, 07-01]
        formula: previous(KP) * W/previous(W)
    symbols:
      W:
        index: x
        mean: -12..-1
        adjusts: [01-01, 04-01, 07-01]
        weights: [170, 150, 130, 80, 40, 40/3, 40/3, 40/3, 30, 80, 125, 160]
  MP: {unit: EUR/a, also: EUR/month, gross: 54.00}
  KA: {unit: "%", of: [AP], net: 1.5}
sheets: {2024-01-01: {until: 2024-09-30}}
"""
CHANGES = {
    "index value": ("Indexwerte", "113.1", "127.3"),
    "later index value": ("Indexwerte", "116.2", "131.9"),
    "base price": ("Eingaben", "81.37", "90.05"),
    "start of a chain": ("Eingaben", "120.00", "121.00"),
    "agreed gross": ("Eingaben", "54.00", "55.00"),
    "percentage": ("Eingaben", "1.5", "3.5"),
}


def _rounding(rng):
    mode = rng.choice(MODES)
    places = f"{{places: {rng.randrange(5)}, mode: {mode}}}"
    step = f"{{step: {rng.choice(['0.05', '0.12', '0.5'])}, mode: {mode}}}"
    return rng.choice([places, places, step, f"[5, {places}]"])


def _expression(rng, depth):
    if not depth:
        return rng.choice(["A", "B", "X", "X/B", "A%", "2.5%", "0.125", "(YEAR - 2020)"])
    a, b, c = (_expression(rng, depth - 1) for _ in range(3))
    comparison = rng.choice(["<", "<=", ">", ">=", "=", "<>"])
    return rng.choice(
        [
            *(f"({a} + {b} - {c})", f"{a} * {b}", f"({a})/(1 + abs({b}))", f"({a} - ({b} - {c}))"),
            *(f"min({a}; {b}; {c})", f"max({a}; {b})", f"round({a}; 2)", f"trunc({a}; 1)"),
            *(f"(-(min(abs({a}); 9))^2)", f"({a}) * 1.02^(2020 - YEAR)"),
            f"if({a} {comparison} {rng.choice([a, b])}; {b}; {c})",
        ]
    )


def _random_clauses(seed):
    rng, prices = random.Random(seed), ""
    for number in range(15):
        rules = rng.sample(["means", "ratios", "terms", "factor", "net", "gross"], 3)
        rounding = ", ".join(f"{rule}: {_rounding(rng)}" for rule in rules)
        formula = f"A + B + X/100 + {_expression(rng, rng.randrange(1, 3))}"
        prices += f"""  P{number}:
    {rng.choice(["unit: EUR/GJ", "unit: EUR/MWh"])}
    also: ct/kWh
    adjusts: 01-01
    round: {{{rounding}, gross_from: {rng.choice(["rounded", "exact"])}}}
    formula: {formula}
    symbols:
      A: {rng.randrange(1, 900) / 100:.2f}
      B: {rng.choice(["80", "12.5", "97.3"])}
      X: {{index: x, mean: -{rng.randrange(2, 13)}..-1}}
"""
    return f"name: Zufall\nprices:\n{prices}{SHEET}"


def _ties(seed):
    """Results that lie exactly on the edge of a rounding or comparison, from cents to millions."""
    rng, prices = random.Random(seed), ""
    for number in range(64):
        mode, whole = MODES[number % 4], rng.randrange(10 ** (number // 4 % 8 + 1))
        edge = f"{whole}.{rng.randrange(100):02}{'50' if mode.startswith('half') else '00'}"
        formula = rng.choice(
            [
                "A/B * B",
                "(A + 70000.1 + B) - 70000.1 - B",
                "-A * 0.1 * B/B * 10",
                "if(A * 0.1 + A * 0.2 = A * 0.3; A; B)",
            ]
        )
        prices += (
            f"  P{number}: {{unit: EUR, round: {{net: {{places: 2, mode: {mode}}}}}, "
            f"formula: {formula}, symbols: {{A: {edge}, B: {rng.randrange(11, 999) / 10}}}}}\n"
        )
    return f"name: Kanten\nprices:\n{prices}{SHEET}"


def _long_formulas():
    formulas = {
        "SUMME": "+".join(["A*B"] * 900),
        "VIELE": f"max({';'.join(f'A+{n}' for n in range(400))})",
        "TIEF": "if(A>0;" + "round(1.1*" * 12 + "A" + ";3)" * 12 + ";B)",
        "RIESIG": f"if(A>0;B;{'*'.join(['99999999999999'] * 100)})",
        "ZWEIG": f"if(A>0;B;({'+'.join(['1/(A-A)'] * 200)}))",
    }
    prices = "".join(
        f"  {name}: {{unit: EUR, formula: '{formula}', symbols: {{A: 1.25, B: 3.1}}}}\n"
        for name, formula in formulas.items()
    )
    return f"name: Lang\nprices:\n{prices}{SHEET}"


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """The figures and our workbook of each sheet, by name."""

    def of(tariff=None, files=None):
        files = files or {"tariffs/t.yaml": tariff, "indices/x.yaml": INDEX}
        return workbooks(write_project(tmp_path_factory.mktemp("project"), files))

    projects = {
        "example": workbooks(ROOT),
        "archive": workbooks(ROOT / "tests/fixtures/archive-1"),
        "linked": of(LINKED),
        "long": of(_long_formulas()),
        "ties": of(_ties(0)),
        **{f"recipe {name}": of(files=files) for name, files in recipes().items()},
        **{f"clauses {seed}": of(_random_clauses(seed)) for seed in range(4)},
        **{f"percentages {seed}": of(linked_tariff(seed)) for seed in range(3)},
        **{f"yearly {seed}": of(yearly_tariff(seed)) for seed in range(2)},
    }
    for name, (_, old, new) in CHANGES.items():
        files = {"tariffs/t.yaml": LINKED, "indices/x.yaml": INDEX}
        assert sum(text.count(f": {old}") for text in files.values()) == 1
        projects[name] = of(files={n: t.replace(f": {old}", f": {new}") for n, t in files.items()})
    assert [name for name, sheets in projects.items() if not sheets] == []
    return {(name, n): book for name, found in projects.items() for n, book in enumerate(found)}


@pytest.fixture(scope="module")
def computed(books, tmp_path_factory):
    """All workbooks as Calc computes them. Starting it takes seconds, so it runs once."""
    files = {key: data for key, (_, data) in books.items() if key[0] not in CHANGES}
    linked = files["linked", 0]
    for name, (sheet, old, new) in CHANGES.items():
        files[name] = with_input(linked, sheet, float(old), float(new))
    files["other branch"] = with_input(linked, "Indexwerte", 110.0, 400)
    files["wrong formula"] = rewritten(linked, rb"0\.6\*", b"0.7*")
    files["unguarded"] = rewritten(files["ties", 0], rb"(\(ROUND\(C\d+),\d+\)", rb"\1,20)")
    return recalculated(files, tmp_path_factory.mktemp("calc"))


def _prices(book):
    """The unit and the computed net and gross figure of each line of `Preise`."""
    return [(row[2], row[3], row[6]) for row in table(book, "Preise") if _is_number(row[4])]


def _is_number(value):
    return isinstance(value, int | float)


def _same(lines, expected):
    def close(figure):
        return pytest.approx(figure, rel=1e-14, abs=1e-12) if _is_number(figure) else figure

    return lines == [tuple(map(close, line)) for line in expected]


def test_calc_arrives_at_the_prices_of_every_sheet(books, computed):
    for key in books.keys() & computed.keys():
        expected = [
            (
                german.unit(row.unit),
                float(row.net.value),
                None if value.is_percentage else float(row.gross.value),
            )
            for value in books[key][0].all_values()
            for row in value.rows
        ]
        assert _same(_prices(computed[key])[: len(expected)], expected), key


def test_calc_arrives_at_every_stored_result_and_finds_no_difference(books, computed):
    for key in books.keys() & computed.keys():
        ours, theirs = opened(books[key][1]), computed[key]
        assert ALL_AGREE in texts(ours) and ALL_AGREE in texts(theirs), key
        assert _same(_prices(theirs), _prices(ours)), key
        for stored, row in zip(table(ours, "Rechnung"), table(theirs, "Rechnung"), strict=True):
            if _is_number(stored[2]):
                assert row[2] == pytest.approx(stored[2], rel=1e-12, abs=1e-9), (key, row)


@pytest.mark.parametrize("name", CHANGES)
def test_a_changed_input_gives_the_prices_of_a_tariff_with_that_input(books, computed, name):
    before, after = (_prices(opened(books[key, 0][1])) for key in ("linked", name))
    assert before != after
    assert _same(_prices(computed[name]), after)
    assert SOME_DIFFER in texts(computed[name])


def test_a_branch_without_its_value_gives_no_price(computed):
    first = next(row for row in table(computed["other branch"], "Preise") if _is_number(row[4]))
    assert (first[3], first[8]) == ("#N/A", "Wert fehlt")
    assert SOME_DIFFER in texts(computed["other branch"])


@pytest.mark.parametrize(
    ("spoiled", "source"), [("wrong formula", "linked"), ("unguarded", "ties")]
)
def test_a_spoiled_formula_is_found(books, computed, spoiled, source):
    assert not _same(_prices(computed[spoiled]), _prices(opened(books[source, 0][1])))
    assert SOME_DIFFER in texts(computed[spoiled])


def test_long_formulas_stay_within_the_limits_of_excel(books):
    rows = table(opened(books["long", 0][1], formulas=True), "Rechnung")
    assert any(row[0] == "Zwischenergebnis" for row in rows)
    for formula in (row[2] for row in rows if row[2]):
        depths = [
            formula.count("(", 0, m.end()) - formula.count(")", 0, m.end())
            for m in re.finditer(r"\(", formula)
        ]
        assert len(formula) <= 8192 and max(depths, default=0) <= 64 and formula.count(",") < 255
