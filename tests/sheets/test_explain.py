"""`explain`."""

import pytest

from tests.support import ROOT
from tests.support.projects import run


def test_a_clause_is_shown_with_its_symbols_and_lines():
    text = run(ROOT, "explain", "plus", "GP", "--on", "2024-10-01").out
    assert "115,4 (2021 = 100)" in " ".join(text.split())
    assert "Mittelwert Januar 2024 bis Juni 2024" in text
    assert "GP = 42,91 × (0,6892 + 0,6320)" in text
    assert "→ 67,46 €/kW/Jahr" in text


def test_one_variant_of_a_fixed_price():
    text = run(ROOT, "explain", "plus", "VP.dn20", "--on", "2024-10-01").out
    assert "30,68 × 1,19 = 36,5092 → 36,51" in text
    assert "110,44" not in text


@pytest.mark.parametrize(
    ("tariff", "price", "day", "words"),
    [
        ("pluss", "AP", "2024-10-01", "Did you mean 'plus'?"),
        ("plus", "ap", "2024-10-01", "Did you mean 'AP'?"),
        ("plus", "VP.dn21", "2024-10-01", "Did you mean 'dn20'?"),
        ("jan", "AP", "2021-01-01", "does not apply on 2021-01-01"),
    ],
)
def test_a_wrong_question_gets_a_cure(tariff, price, day, words):
    outcome = run(ROOT, "explain", tariff, price, "--on", day)
    assert outcome.status == 1
    assert words in outcome.err
