"""`check` names each input of a released sheet that has changed, and nothing else."""

import shutil

import pytest

from tests.support.projects import run
from tests.support.releases import GAS, HEAT, TARIFF, edit, findings

NAME = "release-input-changed"


def told(folder):
    return [
        (f"{finding['file']}:{finding['line']}", finding["message"].partition(" released, ")[2])
        for finding in findings(folder, NAME)
    ]


@pytest.mark.parametrize(
    ("file", "old", "new", "line", "words"),
    [
        (HEAT, "111.0", "115.0", 7, "2024-02 of the index 'heat' has changed from 111.0 to 115.0"),
        (HEAT, "  2024-02: 111.0\n", "", 1, "'heat' has been removed; it was 111.0"),
        (HEAT, "values:", "values:\n  2024-01..2024-02: 110.2", 6, "from 110.0 to 110.2"),
        (GAS, "30.863", "31.000", 6, "2024-02-15 of the index 'gas' has changed from 30.863 to 31"),
        (GAS, "  2024-08-01", "  2024-02-20: 33\n  2024-08-01", 7, "from 30.000 to 31.000"),
        (TARIFF, "G_0: 25", "G_0: 26", 16, "G_0 has changed from 25 to 26"),
        (TARIFF, "0.5 * W", "0.6 * W", 10, "G/G_0)' to 'AP_0 * (0.6 * W/W_0"),
        (TARIFF, "terms: 4", "terms: 3", 9, "from 4 places (half-up) to 3 places (half-up)"),
        (TARIFF, "role: market", "round: 0", 13, "rounding of W has changed from not set to 0"),
        (TARIFF, "-3..-2", "-2", 13, "W has changed from 110.0 (2024-01..2024-02 of the index"),
        (TARIFF, "{index: heat, mean: -3..-2, role: market}", "112", 13, "from 110.0 to 112"),
        (TARIFF, "prices:", "vat: 7\nprices:", 3, "VAT rate has changed from 19 % to 7 %"),
        (TARIFF, "04-01:", "04-01: {vat: 16}", 22, "VAT rate has changed from 19 % to 16 %"),
        (TARIFF, "04-01:", "04-01: {until: 2024-05-31}", 22, "from not set to 2024-05-31"),
        (TARIFF, "200.00", "210.00", 20, "the price GP has changed from 200.00 to 210.00"),
        (TARIFF, "EUR/a", "EUR/month", 19, "the unit of GP has changed from EUR/a to EUR/month"),
        (TARIFF, "200.00", "200.00\n    billed: optional", 21, "from true to optional"),
        (TARIFF, "200.00", "200.00\n    from: 2024-05-01", 17, "removed; it was 200.00"),
        (TARIFF, "sheets:", "  VP: {unit: EUR/a, net: 9.00}\nsheets:", 21, "not stated to 9.00"),
    ],
)
def test_a_change_is_named_once_with_its_line(released, file, old, new, line, words):
    edit(released, file, old, new)
    ((where, message),) = told(released)
    assert words in message
    assert where == f"{file}:{line}"
    assert run(released, "check").status == 0


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        (HEAT, "  2024-07", "  2024-03: 112.0\n  2024-07"),
        (HEAT, "values:", "# geprüft\nvalues:\n  2024-01..2024-02: 110"),
        (HEAT, "2024-09-15", "2024-10-02"),
        (HEAT, "111.0", "111,00"),
        (HEAT, "121.0", "122.0"),
        (TARIFF, "0.5 * W/W_0", "0,5×W / W_0"),
        (TARIFF, "name: Grundpreis", "name: Leistungspreis  # neu"),
        (TARIFF, "200.00", "200.00\n    changes: {2025-01-01: {net: 220.00}}"),
    ],
)
def test_what_moves_no_figure_is_passed_over(released, file, old, new):
    edit(released, file, old, new)
    assert told(released) == []


def test_all_changes_are_named_even_if_they_cancel_or_nothing_can_be_computed(released):
    edit(released, HEAT, "109.0", "108.0")
    edit(released, HEAT, "111.0", "112.0")
    assert [where for where, _ in told(released)] == [f"{HEAT}:6", f"{HEAT}:7"]
    edit(released, GAS, "  2024-02-01: 29.137\n  2024-02-15: 30.863\n", "")
    edit(released, TARIFF, "G_0: 25", "G_0: 26")
    assert [where for where, _ in told(released)] == [
        f"{GAS}:1",
        f"{HEAT}:6",
        f"{HEAT}:7",
        f"{TARIFF}:16",
    ]


def test_the_finding_says_what_the_price_would_be_and_can_be_waived(released):
    edit(released, HEAT, "111.0", "115.0")
    assert "AP 116.00 instead of 115.00" in findings(released, NAME)[0]["cure"]
    edit(released, TARIFF, "04-01:", f"04-01: {{waive: {{{NAME}: Der erste Wert gilt.}}}}")
    assert findings(released, NAME)[0]["waived"] == "Der erste Wert gilt."


def test_only_the_latest_version_counts(corrected):
    assert told(corrected) == []


def test_a_sheet_or_tariff_that_is_gone_is_still_published(released):
    edit(released, TARIFF, "  2024-04-01:\n", "")
    assert "no longer listed" in findings(released, NAME)[0]["message"]
    shutil.rmtree(released / "content/tariffs")
    assert findings(released, NAME)[0]["file"] == TARIFF
