"""Formulas are read as a contract means them, and survive being printed."""

import operator
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from site_builder.formula.evaluation import evaluate
from site_builder.formula.parser import parse
from site_builder.formula.printer import to_text
from site_builder.formula.rounding import rounded_tree
from site_builder.model.notation import NotationError
from site_builder.model.rounding import Rounding, RoundingRules

VALUES = {"A": Fraction(2), "B": Fraction("-1.2"), "G_0": Fraction(3)}
seeded = settings(derandomize=True, deadline=None, max_examples=300)


def value_of(tree):
    return evaluate(tree, lambda name: VALUES[name.key]).value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("4.50 * (130 / 120)", "4.875"),
        ("10 - (A - B)", "6.8"),
        ("10 - A - B", "9.2"),
        ("12 / A / G_0", "2"),
        ("12 / A * G_0", "18"),
        ("-A^2", "-4"),
        ("A^G_0^A", "512"),
        ("A^-2", "0.25"),
        ("A * -B", "2.4"),
        ("AP = 1.234,5 − 50 % × [G₀ ÷ A]", "1233.75"),
        ("=MAX(1,5; A; B)", "2"),
        ("min(A; B) + abs(B)", "0"),
        ("round(-1,005; 2)", "-1.01"),
        ("trunc(-1,009; 2)", "-1"),
        ("if(A >= 2; 1; 1/0)", "1"),
        ("if(A ≠ 2; UNKNOWN; 7)", "7"),
    ],
)
def test_value(text, value):
    assert value_of(parse(text)) == Fraction(value)


@pytest.mark.parametrize(
    ("text", "rule", "value"),
    [
        ("10 * A/G_0", "ratios", "7"),
        ("A/3 * 10", "ratios", "7"),
        ("2/G_0 * 3", "ratios", "2"),
        ("10 * (A/G_0 + A/G_0)", "terms", "14"),
        ("10 * (A/G_0 + A/G_0)", "factor", "13"),
        ("10 * [0.55 * (0.26 + 0.26) - 0.04]", "terms", "3"),
        ("0.26 + 0.26", "terms", "0.52"),
        ("(0.26 * 2)", "factor", "0.52"),
        ("abs(0.26 + 0.26)", "terms", "0.52"),
        ("abs((0.26 + 0.26))", "terms", "0.6"),
    ],
)
def test_what_a_rule_of_one_place_rounds(text, rule, value):
    assert value_of(rounded_tree(text, RoundingRules(**{rule: (Rounding(1),)}))) == Fraction(value)


# Each is (text, value, rank): the value is worked out beside the text, without the parser.
SUM, PRODUCT, ATOM = range(3)
OPERATORS = [
    ("+", operator.add, SUM),
    ("−", operator.sub, SUM),
    ("×", operator.mul, PRODUCT),
    ("/", operator.truediv, PRODUCT),
]
leaves = st.sampled_from([(name, value, ATOM) for name, value in VALUES.items()]) | st.integers(
    0, 9999
).map(lambda n: (f"{n // 100},{n % 100:02}", Fraction(n, 100), ATOM))


def bracketed(part, least_rank):
    return part[0] if part[2] >= least_rank else f"({part[0]})"


def combined(left, operation, right):
    sign, function, rank = operation
    if sign == "/" and not right[1]:
        return left
    text = f"{bracketed(left, rank)} {sign} {bracketed(right, rank + 1)}"
    return text, function(left[1], right[1]), rank


def larger(parts):
    return st.one_of(
        st.builds(combined, parts, st.sampled_from(OPERATORS), parts),
        parts.map(lambda p: (f"-{bracketed(p, ATOM)}", -p[1], PRODUCT)),
        parts.map(lambda p: (f"[{p[0]}]^-1", 1 / p[1], PRODUCT) if p[1] else p),
        st.builds(lambda a, b: (f"min({a[0]}; {b[0]})", min(a[1], b[1]), ATOM), parts, parts),
        st.builds(
            lambda a, b: (
                f"if({a[0]} < 0; {b[0]}; 5%)",
                b[1] if a[1] < 0 else Fraction(1, 20),
                ATOM,
            ),
            parts,
            parts,
        ),
    )


@seeded
@given(st.recursive(leaves, larger, max_leaves=8))
def test_printing_and_parsing_again_keeps_the_value(formula):
    text, value, _ = formula
    tree = parse(text)
    assert value_of(tree) == value
    assert parse(to_text(tree)) == tree


@seeded
@given(st.text("0123,.;AB₀ +-*/^%()[]<=", max_size=12))
def test_any_text_is_read_or_refused_with_a_cure(text):
    try:
        tree = parse(text)
    except NotationError as error:
        assert error.cure
    else:
        assert parse(to_text(tree)) == tree
