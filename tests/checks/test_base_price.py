import pytest

from tests.checks.sample import CLAUSE, findings, names, only, price, symbols

SOUND = "(0.6 * G/G_0 + 0.4 * W/W_0)"
SHORT = "(0.6 * G/G_0 + 0.3 * W/W_0)"
EP = "EP: {formula: 0.02 * G}"


def mismatches(folder, formula, *stated, edits=()):
    found = findings(folder, (CLAUSE, formula), symbols(*stated), *edits)
    assert all(finding["severity"] == "warning" for finding in found), found
    return [finding["message"] for finding in found if finding["name"] == "base-price-mismatch"]


@pytest.mark.parametrize(
    ("template", "stated"),
    [
        ("AP_0 * {}", []),
        ("{} * AP_0", []),
        ("AP_0 * {} + EP", [EP]),
        ("AP_0 * {} + 0.8 * EP_0 * G/G_0 - 2", ["EP_0: 3.00"]),
        ("406,70 × [{}]", []),
        ("Basis * {}", ["Basis: 80"]),
        ("AP_0 * F", ["F: {formula: '{}'}"]),
        ("B + EP", ["B: {formula: 'AP_0 * {}'}", EP]),
        ("round(AP_0 * round({}; 4); 2)", []),
        ("min(AP_0 * {}; 1.5 * AP_0)", []),
        ("AP_0 * max(0.5; min(1.5; {}))", []),
        ("if(G > 120; AP_0 * {}; AP_0)", []),
        ("AP_0 * {} * (1 - R)", ["R: 0.05"]),
        ("AP_0 * {} * 1.01^(YEAR - 2024)", []),
        ("(AP_0 * {} + EP) / 10", [EP]),
    ],
)
def test_weights_are_found_in_any_surrounding(tmp_path, template, stated):
    def judged(weights):
        lines = [line.replace("{}", weights) for line in stated]
        return mismatches(tmp_path, template.replace("{}", weights), *lines)

    assert judged(SOUND) == []
    (message,) = judged(SHORT)
    assert "gives 0.9 times its base price" in message


@pytest.mark.parametrize(
    ("template", "sound", "faulty", "times"),
    [
        ("AP_0 * (0.2 + 0.8 * ({} * G/G_0 + 0.5 * W/W_0))", "0.5", "0.4", "0.92"),
        ("AP_0 * 0.6 * G/G_0 + AP_0 * {} * W/W_0", "0.4", "0.5", "1.1"),
        ("AP_0 * (60% * G/G_0 + {}% * W/W_0)", "40", "4", "0.64"),
        ("AP_0 * (60 * G/G_0 + {} * W/W_0) / 100", "40", "30", "0.9"),
        ("AP_0 * ({} + 0.6 * (G - G_0)/G_0)", "1", "0.4", "0.4"),
        ("AP_0 * (0.6 * G/143.1 + {} * W/100)", "0.4", "4", "4.6"),
        ("AP_0 * {}", SOUND, "0.6 * G/G_0 + 0.4 * W/W_0", "0.6"),
    ],
)
def test_other_ways_to_write_weights(tmp_path, template, sound, faulty, times):
    assert mismatches(tmp_path, template.format(sound)) == []
    (message,) = mismatches(tmp_path, template.format(faulty))
    assert f"gives {times} times" in message


@pytest.mark.parametrize(
    ("formula", "stated"),
    [
        ("(G + W) / UF + 1.00", ["UF: 0.98"]),
        ("1.05 * ((G + W) / UF + 1.00)", ["UF: 0.98"]),
        ("1.1875 * (1.7429 + 0.34 * G/10 + 2.7347)", []),
        ("1.435 + 0.2 * S", ["S: {formula: 0.5 + 0.4 * (43.4315 * G / 136.1)}"]),
        ("AP_0 + 1.2 * (G - G_0) + 5 * (W/W_0 - 1)", []),
        ("AP_0 * (0.5 + 0.3 * W/W_0 + 0.002 * G)", []),
        (f"min(AP_0 * {SOUND}; 1.2 * AP_0 * W/W_0)", []),
        ("AP_0 * (0.6 * G/B + 0.4)", ["B: {formula: 102.9 * 0.9572, round: 1}"]),
        ("AP_0 * (0.6 + 0.4 / (G/G_0 - 1))", []),
    ],
)
def test_clauses_without_a_wrong_base_price_are_left_alone(tmp_path, formula, stated):
    assert mismatches(tmp_path, formula, *stated) == []


def test_swapped_base_values(tmp_path):
    edits = [("G_0: 100.0", "G_0: 50.0")]
    (message,) = mismatches(tmp_path, "AP_0 * (0.6 * G/W_0 + 0.4 * W/G_0)", edits=edits)
    assert "gives 1.1 times" in message  # 0.6 × 50/100 + 0.4 × 100/50


def test_base_price_in_another_unit(tmp_path):
    in_cents = ("AP_0: 100.00", "AP_0: {value: 10.00, unit: ct/kWh}")
    found = only("base-price-mismatch", tmp_path, in_cents)
    assert (
        "0.1 times its base price: AP_0 is in ct/kWh, and the price in EUR/MWh" in found["message"]
    )
    assert found["text"].startswith("formula:")
    assert names(tmp_path, in_cents, (CLAUSE, f"10 * {CLAUSE}")) == []
    assert names(tmp_path, (CLAUSE, f"{CLAUSE} * 10")) == []


@pytest.mark.parametrize(("weight", "expected"), [("0.7", []), ("0.6", ["base-price-mismatch"])])
def test_chain_on_previous_values(tmp_path, weight, expected):
    chained = price(
        "MP: {unit: EUR/a, adjusts: [01-01], net: 50, symbols: {L: {index: heat, at: 0}}, changes: "
        f"{{2025-01-01: {{formula: 'previous(MP) * (0.3 + {weight} * L/previous(L))'}}}}}}"
    )
    assert names(tmp_path, chained) == expected


def test_a_clause_that_is_on_no_sheet_yet(tmp_path):
    change = f"    changes:\n      2025-09-01: {{formula: AP_0 * {SHORT}}}\n  GP:\n"
    found = only("base-price-mismatch", tmp_path, ("  GP:\n", change))
    assert found["text"].startswith("2025-09-01") and found["sheet"] is None


def test_variants_and_sheets_share_one_finding(tmp_path):
    variants = "    variants: {a: {symbols: {AP_0: 90}}, b: {symbols: {AP_0: 80}}}\n  GP:\n"
    edits = [(SOUND, SHORT), ("  GP:\n", variants), ("sheets:\n", "sheets:\n  2025-03-01:\n")]
    found = only("base-price-mismatch", tmp_path, *edits)
    assert (found["tariff"], found["sheet"]) == ("nord", None)
