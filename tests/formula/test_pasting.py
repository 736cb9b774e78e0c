import pytest

from site_builder.formula.parser import parse
from site_builder.formula.pasting import base_values, left_side, names_of, printed_names, tidied


@pytest.mark.parametrize(
    ("pasted", "meant"),
    [
        ("AP = AP₀ × (0,4 ·\r\nG/G₀\u00a0+ 0,6).", "AP_0 * (0.4 * G/G_0 + 0.6)"),
        ("AP neu = AP0 (0,4 G/G0 + 0,6)", "AP0 * (0.4 * G/G0 + 0.6)"),
        ("GP(t) = GP 0 x {0,5 + 50 % L : L\n0}", "GP_0 * [0.5 + 50% * L/L_0]"),
        ("𝐴𝑃 = 𝐴𝑃_0 \uf0b4 Lo\u00adhn", "AP_0 * Lohn"),
        ("0,07 CO₂/CO₂,₀", "0.07 * CO_2/CO_2_0"),
        ("0,38 * EG(HG)/EG(HG)0", "0.38 * EG_HG/EG_HG_0"),
        ("US(W)KAN = MP(1)₀ * CO_2/CO_{2,0}", "MP_1_0 * CO_2/CO_2_0"),
        ("0,34 × ( 0,1 × EEX 6/3/3 )", "0.34 * (0.1 * EEX_6_3_3)"),
        ("(a + b)(c - d)", "(a + b) * (c - d)"),
        ("x * 0,225 * CO2 + 2 * x", "x * 0.225 * CO2 + 2 * x"),
        ("if(a = 1; max(b; 0); previous(AP))", "if(a = 1; max(b; 0); previous(AP))"),
        ("0,6 * L(Mai 21-Okt. 21)/L0 (Jan.11) + W₀(März 2020)", "0.6 * L/L0 + W_0"),
        (
            r"$$P = P_0 \cdot \left(0{,}4 + \frac{K_{(Mai.21)}}{K_0(Mai.11)}\right)$$",
            "P_0 * (0.4 + K/K_0)",
        ),
        (r"{GP}_0\times\frac{\text{Lohn}}{B(N)_{0}}", "GP_0 * Lohn/B_N_0"),
        (r"\frac{a + b}{c \cdot d}", "(a + b)/(c * d)"),
        (r"a / \frac{b}{c} + \frac{d}{e}^{2}", "a/(b/c) + (d/e)^(2)"),
        (
            r"\frac{a}{\frac{b}{c}} - \frac{a}{2b} + \frac{a}{b(c-d)}",
            "a/(b/c) - a/(2 * b) + a/(b * (c - d))",
        ),
        ("1 200,50 * EEX6", "1200.50 * EEX6"),
    ],
)
def test_a_pasted_clause_means_what_it_prints(pasted, meant):
    assert parse(tidied(pasted)) == parse(meant)
    assert tidied(tidied(pasted)) == tidied(pasted)


def test_the_names_of_an_unfinished_formula():
    assert names_of("AP = AP₀ × (max(G/G₀; YEAR) + 0,4 × G") == ["AP_0", "G", "G_0"]


def test_the_left_side_names_the_price():
    assert [left_side(text) for text in ("APₙₑᵤ = 1", "AP_neu= 1", "if(a = 1")] == ["AP", "AP", ""]


def test_a_respelled_name_is_printed_as_in_the_contract():
    assert printed_names("EG(HG)/EG(HG)0") == {"EG_HG": "EG(HG)", "EG_HG_0": "EG(HG)₀"}


def test_a_base_value_is_found_by_its_quotient():
    assert base_values("G_neu / G₀ + L1/L0 + A/B + C/120") == {"G_0": "G_neu", "L0": "L1"}
